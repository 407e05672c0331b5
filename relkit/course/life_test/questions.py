"""The concept questions of lab 3."""

from relkit.i18n import N_
from relkit.workbook import Option, Question

QUESTIONS = [
    Question(
        "why_exponential_fails",
        N_("Why does the exponential law overrate the mean life so badly in a short test?"),
        [
            Option(
                N_("It ignores the survivors."),
                N_("Their hours are in the total time on test. Leaving them out would lower it."),
            ),
            Option(
                N_("The sample is too small."),
                N_("Twice the units, stopped at the same share of failures, give the same error."),
            ),
            Option(
                N_("It assumes that old fans fail as seldom as young ones."),
                N_(
                    "A short test sees only young fans, and the exponential law extends their low "
                    "failure rate for ever. More units do not cure a wrong law."
                ),
                right=True,
            ),
        ],
    ),
    Question(
        "rightly_rejected",
        N_("100 students each test the true law at the level 0.05. How many reject it?"),
        [
            Option(
                N_("None, unless they make a mistake."),
                N_("A sample from the true law can lie far from it by chance. How often?"),
            ),
            Option(
                N_("About 5."),
                N_(
                    "The level is the probability of rejecting a true law. Those five did no wrong."
                ),
                right=True,
            ),
            Option(
                N_("About 95."),
                N_("That is how many samples stay within the limit."),
            ),
        ],
    ),
    Question(
        "dropping_survivors",
        N_("A report on a stopped test gives the average of the failure times alone. What is it?"),
        [
            Option(
                N_("Too low an estimate of the mean life."),
                N_(
                    "The units that failed first are the weakest. Every survivor outlives them all."
                ),
                right=True,
            ),
            Option(
                N_("A fair estimate, only less precise."),
                N_("That would hold for units picked at random. Which units fail first?"),
            ),
            Option(
                N_("Too high an estimate of the mean life."),
                N_(
                    "Compare the times that it uses with the lives of the units that it leaves out."
                ),
            ),
        ],
    ),
    Question(
        "unknown_duration",
        N_("The stand is yours for exactly 1000 hours. Which plan is sure to end in time?"),
        [
            Option(
                N_("[NUr] with a small r."),
                N_("The time of the r-th failure is random. With good units it comes late."),
            ),
            Option(
                N_("[NU(r,T)] with T = 1000 hours."),
                N_(
                    "It ends at T at the latest, and sooner if r units fail. The price is that "
                    "the number of failures, and so the precision, is not known beforehand."
                ),
                right=True,
            ),
            Option(
                N_("[NUN] with fewer units."),
                N_("This plan waits for the longest life, however long that is."),
            ),
        ],
    ),
]
