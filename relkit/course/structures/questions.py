"""The concept questions of lab 8."""

from relkit.i18n import N_
from relkit.workbook import Option, Question

QUESTIONS = [
    Question(
        "why_element_level",
        N_("Both ways to duplicate use six elements. Why is a spare for each element better?"),
        [
            Option(
                N_("Its elements carry less load."),
                N_("Every element has the same failure rate in both designs."),
            ),
            Option(
                N_("It survives the failure of any two elements."),
                N_("Losing both valve drives stops either design."),
            ),
            Option(
                N_("It survives the loss of one sensor and either valve drive."),
                N_(
                    "Two whole chains stop when each has lost any element. Partners must both "
                    "fail. The price is a switch or a junction at every element."
                ),
                right=True,
            ),
        ],
    ),
    Question(
        "why_vote",
        N_("Voting by 2 out of 3 has a lower P than duplication, and costs more. Why is it used?"),
        [
            Option(
                N_("It masks a wrong output without knowing which element has failed."),
                N_(
                    "The formula for duplication assumes that a failure shows itself. When it "
                    "does not, two sensors can only disagree, and a third settles the matter."
                ),
                right=True,
            ),
            Option(
                N_("It makes a good system out of very poor elements."),
                N_("Look at your curves: with poor elements the majority is usually wrong."),
            ),
            Option(
                N_("It survives more failures."),
                N_("Both survive one failure, and neither survives two."),
            ),
        ],
    ),
    Question(
        "counted_twice",
        N_("An engineer treats the two boxes D as independent. What happens to the computed P?"),
        [
            Option(
                N_("Nothing: the diagram looks the same."),
                N_("It does, but the calculation now lets one D fail without the other."),
            ),
            Option(
                N_("It comes out too high."),
                N_(
                    "The calculation credits the station with a spare supply that it does not "
                    "have. In truth P can never exceed the reliability of D."
                ),
                right=True,
            ),
            Option(
                N_("It comes out too low, which is on the safe side."),
                N_("Would a second, separate supply make the station better or worse?"),
            ),
        ],
    ),
    Question(
        "weak_switch",
        N_("A group has four spares and a switch with α = 0.9. What lowers its Q most?"),
        [
            Option(
                N_("Four more spares."),
                N_("If the switch sticks at its first step, no spare is ever reached."),
            ),
            Option(
                N_("Keeping the spares cold."),
                N_("That helps a little, but a sound spare is no use behind a stuck switch."),
            ),
            Option(
                N_("A switch with α = 0.99."),
                N_(
                    "Q is never below (1 − α)·q, the chance that the first element fails and "
                    "the switch sticks. Only a better switch or element lowers that floor."
                ),
                right=True,
            ),
        ],
    ),
]
