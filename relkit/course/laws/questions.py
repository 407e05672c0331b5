"""The concept questions of lab 6."""

from relkit.i18n import N_
from relkit.workbook import Option, Question

QUESTIONS = [
    Question(
        "at_the_mean",
        N_("A part has an exponential law. What share of such parts outlives the mean life?"),
        [
            Option(N_("Nearly all."), N_("The mean life is no guarantee. Put t = T into P.")),
            Option(
                N_("Exactly half."),
                N_("Half outlive the median. A few long lives pull the mean above it."),
            ),
            Option(
                N_("About 37%."),
                N_("P(T) = 1/e = 0.368, so almost two parts in three fail before the mean life."),
                right=True,
            ),
        ],
    ),
    Question(
        "no_memory",
        N_("A power supply has a constant hazard. What is gained by replacing it every year?"),
        [
            Option(
                N_("Nothing."),
                N_(
                    "P(t₁, t₂) then depends only on t₂ − t₁: a working unit is as good as new. "
                    "Planned replacement pays only when the hazard rises."
                ),
                right=True,
            ),
            Option(
                N_("Fewer failures, since P is near 1 for a young unit."),
                N_("Compare a new unit with a working old one over the same coming year."),
            ),
            Option(N_("A lower hazard."), N_("A constant hazard is the same at every age.")),
        ],
    ),
    Question(
        "choosing_a_law",
        N_("Two laws both fit 20 failure times well. How far can you trust their 99.9% lives?"),
        [
            Option(
                N_("Fully: laws that fit the same data agree."),
                N_("They agree where the data lie. Look at your picture of the early tail."),
            ),
            Option(
                N_("Little, unless the physics of the failure supports one law."),
                N_(
                    "The first of 20 failures comes near the 95% life. Anything earlier comes "
                    "from the law's formula, not from the data."
                ),
                right=True,
            ),
            Option(
                N_("Fully, if their means and variances are equal."),
                N_(
                    "Your Weibull and lognormal laws have equal means and "
                    "variances. Compare their 99% lives."
                ),
            ),
        ],
    ),
    Question(
        "too_often",
        N_("To be safe, the manager replaces every fan each 200 hours. What happens to failures?"),
        [
            Option(
                N_("They almost vanish."), N_("Wear vanishes, but it is only one of three causes.")
            ),
            Option(
                N_("Only those from surges remain."),
                N_("Look at the left side of the bathtub: where does each new fan start?"),
            ),
            Option(
                N_("They are more frequent than in normal service."),
                N_(
                    "Every fan now spends its whole life running in, where the hazard of defects "
                    "is high. A new unit is not always a safer one."
                ),
                right=True,
            ),
        ],
    ),
]
