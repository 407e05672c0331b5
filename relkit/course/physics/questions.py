"""The concept questions of lab 10."""

from relkit.i18n import N_
from relkit.workbook import Option, Question

QUESTIONS = [
    Question(
        "same_factor",
        N_("Two bolts meet the same load with the same safety factor. Are they equally reliable?"),
        [
            Option(
                N_("Yes: the safety factor fixes q."),
                N_("The factor compares only the means. What else is in your formula for q?"),
            ),
            Option(
                N_("No: the one whose strength scatters less is better."),
                N_(
                    "Failures come from the tails. Steadier manufacture "
                    "can do as much as more metal."
                ),
                right=True,
            ),
            Option(
                N_("No: the one whose strength scatters more is better."),
                N_("More scatter brings more strong bolts, but it is the weak ones that break."),
            ),
        ],
    ),
    Question(
        "survivor",
        N_(
            "A bolt of unknown strength has survived 100 storms "
            "unharmed. How risky is the next one?"
        ),
        [
            Option(
                N_("Less risky than the first."),
                N_(
                    "Its survival shows that it is not one of the weak bolts. As in burn-in, the "
                    "hazard falls although no bolt gets better."
                ),
                right=True,
            ),
            Option(
                N_("Just as risky as the first."),
                N_(
                    "That holds for a known strength. What have 100 storms told you about this one?"
                ),
            ),
            Option(
                N_("Riskier than the first."),
                N_("That needs fatigue or corrosion, and this bolt is unharmed."),
            ),
        ],
    ),
    Question(
        "useless_burn_in",
        N_("Would burn-in also help the brake pads?"),
        [
            Option(
                N_("Yes: it helps any part."),
                N_("It helps only while the hazard falls. Does a pad's hazard fall?"),
            ),
            Option(
                N_("It would change nothing."),
                N_("That holds for a constant hazard. What happens to the pad's margin meanwhile?"),
            ),
            Option(
                N_("No: it would do harm."),
                N_(
                    "A pad's hazard rises, so burn-in only uses up its margin. Burn-in pays when "
                    "a batch hides a weak group that dies early."
                ),
                right=True,
            ),
        ],
    ),
    Question(
        "dn_is_earlier",
        N_("With the same μ and ν, DN gives a higher probability of failure than DM. Why?"),
        [
            Option(
                N_("Its mean speed of wear is higher."),
                N_("Both have μ = D/k, so the mean speed is the same."),
            ),
            Option(
                N_("A path may cross the margin and come back."),
                N_(
                    "Such a unit has failed although it is below the margin at time t. DN "
                    "counts these paths too, and DM does not."
                ),
                right=True,
            ),
            Option(
                N_("It includes sudden failures."),
                N_("Both laws describe only the drift of one quantity to its margin."),
            ),
        ],
    ),
]
