"""The concept questions of lab 9."""

from relkit.i18n import N_
from relkit.workbook import Option, Question

QUESTIONS = [
    Question(
        "flow_levels_off",
        N_("The hazard of device 2 grows without limit, yet its failure flow levels off. Why?"),
        [
            Option(
                N_("Wear stops after about one mean life."),
                N_("Each device goes on wearing: its hazard is 2ct at every age."),
            ),
            Option(
                N_("Old devices keep being replaced by new ones."),
                N_(
                    "The hazard follows one device's age, and the flow follows the calendar. "
                    "After a few replacements the mix of ages stops changing, and h tends to 1/T."
                ),
                right=True,
            ),
            Option(
                N_("The flow counts first failures alone."),
                N_("That would be the density f, which falls to zero. The flow counts them all."),
            ),
        ],
    ),
    Question(
        "smaller_stock",
        N_("What is the main reason that device 2 needs the smaller stock?"),
        [
            Option(
                N_("Its lives scatter less."),
                N_(
                    "A stock is the mean count plus a margin for bad luck. The means are close, "
                    "but the margin is proportional to σ."
                ),
                right=True,
            ),
            Option(
                N_("It fails less often in the long run."),
                N_("Both flows tend to 1/T, and the mean lives are almost equal."),
            ),
            Option(
                N_("It is quicker to replace."),
                N_("In sizing the stock we took replacement to be instant for both."),
            ),
        ],
    ),
    Question(
        "early_replacement",
        N_("Before a flood you swap a working pump for a new one. For which device does it help?"),
        [
            Option(
                N_("For both."),
                N_("One of them is as good as new at any age, as long as it works."),
            ),
            Option(
                N_("For device 1 alone."),
                N_("Its failure rate is the same at every age, so a new one is no better."),
            ),
            Option(
                N_("For device 2 alone."),
                N_(
                    "A swap takes its hazard 2ct back to zero. Device 1 has no memory: "
                    "preventive replacement pays only where there is ageing."
                ),
                right=True,
            ),
        ],
    ),
    Question(
        "same_availability",
        N_(
            "Pump X runs 99 hours between 1-hour repairs, and pump Y 9900 hours between 100-hour "
            "repairs, on average. Which is more likely to run right through a 100-hour flood?"
        ),
        [
            Option(
                N_("X, because it is repaired sooner."),
                N_("The flood allows no stop, however short."),
            ),
            Option(
                N_("Y, because it stops less often."),
                N_(
                    "Both are at work 99% of the time, but X will probably stop during the "
                    "flood. Operational availability shows this, and plain availability does not."
                ),
                right=True,
            ),
            Option(
                N_("Neither: both have the availability 0.99."),
                N_("That is the chance of working when the flood starts, not all through it."),
            ),
        ],
    ),
]
