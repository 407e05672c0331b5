"""The concept questions of lab 1."""

from relkit.i18n import N_
from relkit.workbook import Option, Question

QUESTIONS = [
    Question(
        "why_cold_wins",
        N_("With the same switch, a cold spare always beats a hot one in this model. Why?"),
        [
            Option(
                N_("It makes the working element fail less often."),
                N_("The working element fails at the same rate λ in all five systems."),
            ),
            Option(
                N_("It cannot fail while it waits."),
                N_(
                    "A hot spare may be dead by the time it is needed. A cold one starts its "
                    "life only then. The price, which this model leaves out, is start-up time."
                ),
                right=True,
            ),
            Option(
                N_("It takes over faster."),
                N_("In practice a cold spare is the slower one, and the model ignores the delay."),
            ),
        ],
    ),
    Question(
        "best_upgrade",
        N_("System 4 must survive a 10-hour mission. Which change lowers its Q the most?"),
        [
            Option(
                N_("Making the spare cold."),
                N_("Compare Q₄ and Q₅ in the first row of your table: they differ little."),
            ),
            Option(
                N_("Adding a second spare behind the same switch."),
                N_("If the switch fails, no spare is reached, however many there are."),
            ),
            Option(
                N_("A switch that fails ten times less often."),
                N_(
                    "On a short mission two failed elements are very rare, so most of Q₄ is "
                    "the term (1 − α)q. The switch is the weak point."
                ),
                right=True,
            ),
        ],
    ),
    Question(
        "long_missions",
        N_("What happens to the gain W on a mission far longer than an element's mean life?"),
        [
            Option(
                N_("It tends to 1."),
                N_(
                    "Both Q tend to 1: without repair every system fails in the end. "
                    "Long service needs repair, which is the subject of lab 2."
                ),
                right=True,
            ),
            Option(
                N_("It tends to 2, because there are two elements."),
                N_("W compares probabilities of failure, not lives. Where does each Q tend?"),
            ),
            Option(
                N_("It tends to 0."),
                N_("W below 1 would mean that the spare does harm. Can Q₂ be above Q₁?"),
            ),
        ],
    ),
    Question(
        "common_cause",
        N_("Suppose that both elements share a power supply that can fail. Do your gains hold?"),
        [
            Option(
                N_("Yes, they stay the same."),
                N_("Q = q² assumes that the elements fail independently. Do they now?"),
            ),
            Option(
                N_("No, they are too optimistic."),
                N_(
                    "A common cause stops both elements at once. Like the switch, it adds a "
                    "term to Q that no spare removes, and so it caps the gain."
                ),
                right=True,
            ),
            Option(
                N_("No, they are too pessimistic."),
                N_("A shared supply is one more way to fail, and no spare covers it."),
            ),
        ],
    ),
]
