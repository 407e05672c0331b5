"""The concept questions of lab 7."""

from relkit.i18n import N_
from relkit.workbook import Option, Question

QUESTIONS = [
    Question(
        "two_batches",
        N_(
            "In the three reports, someone divides the survivors of batch 3 at 1000 hours by "
            "those of batch 2 at 300 hours. What does the ratio tell?"
        ),
        [
            Option(
                N_("The chance that a sensor aged 300 hours reaches 1000 hours."),
                N_("Double the size of batch 3, and the ratio doubles. Can it be a probability?"),
            ),
            Option(
                N_("Which batch is better."),
                N_("The batches differ in size and in age, and the ratio mixes both in."),
            ),
            Option(
                N_("Nothing."),
                N_("N(t₂)/N(t₁) is a share only if the same units are counted at both times."),
                right=True,
            ),
        ],
    ),
    Question(
        "kind_of_failure",
        N_(
            "Over months a sensor drifts out of tolerance. Nobody notices until the yearly "
            "calibration. What kind of failure is this?"
        ),
        [
            Option(
                N_("Sudden and hidden."),
                N_("It was found suddenly. But did the readings jump, or creep?"),
            ),
            Option(
                N_("Gradual and hidden."),
                N_(
                    "A parameter crept past its limit, and only a test showed it. Records date "
                    "hidden failures too late, so they flatter the equipment."
                ),
                right=True,
            ),
            Option(
                N_("Gradual and overt."),
                N_("An overt failure shows in normal work, without a special test."),
            ),
        ],
    ),
    Question(
        "caused_failure",
        N_(
            "A pump's bearing seizes, and the overload burns out its motor. The motor's failure is:"
        ),
        [
            Option(
                N_("Dependent."),
                N_(
                    "Another failure caused it. Log the event as one failure of the pump, and "
                    "cure the bearing: a better motor would not have kept the pump running."
                ),
                right=True,
            ),
            Option(
                N_("Independent."),
                N_("Would the motor have burnt out with a sound bearing?"),
            ),
            Option(
                N_("Intermittent."),
                N_("An intermittent failure clears by itself. A burnt winding does not."),
            ),
        ],
    ),
    Question(
        "more_maintenance",
        N_(
            "Each planned maintenance is made twice as long. T and the repairs stay the same. Then:"
        ),
        [
            Option(
                N_("Availability and technical utilisation both fall."),
                N_("Look at which times enter A."),
            ),
            Option(
                N_("Technical utilisation falls, and availability stays."),
                N_(
                    "Availability leaves planned stops out, so a fine A can hide a machine that "
                    "is often stopped. Ask for both figures."
                ),
                right=True,
            ),
            Option(
                N_("Neither changes, because there are no more failures."),
                N_("A pump under maintenance moves no water. One of the two counts that."),
            ),
        ],
    ),
]
