"""The concept questions of lab 5."""

from relkit.i18n import N_
from relkit.workbook import Option, Question

QUESTIONS = [
    Question(
        "shared_duct",
        N_("Two links that form a minimal cut lie in one duct. What does that do to the real H?"),
        [
            Option(
                N_("Nothing, as long as each link keeps its own availability."),
                N_("The formulas multiply the links' q, which needs independent failures."),
            ),
            Option(
                N_("It raises H, because there is only one duct to damage."),
                N_("Each link is down as often as before, but now they tend to be down together."),
            ),
            Option(
                N_("It lowers H, perhaps below your lower bound."),
                N_(
                    "One digger takes both links, so the cut fails far more often than the product "
                    "of their q says. Even the bounds assume independence."
                ),
                right=True,
            ),
        ],
    ),
    Question(
        "fault_tolerance",
        N_(
            "One line has an availability of 0.9999. Two independent lines in parallel have 0.99 "
            "each. How do the two designs compare?"
        ),
        [
            Option(
                N_("They are equally available, but only the pair is fault-tolerant."),
                N_(
                    "Both are down 0.0001 of the time. Fault tolerance is about structure: the "
                    "pair has no cut of one link, so a line can fail or be serviced unnoticed."
                ),
                right=True,
            ),
            Option(
                N_("They are equally available, and so equally fault-tolerant."),
                N_("Ask what one cut cable does to each. An average over time does not show that."),
            ),
            Option(
                N_("The single line is more available."),
                N_("The pair is down only when both lines are. Multiply their q."),
            ),
        ],
    ),
    Question(
        "integrity",
        N_(
            "A faulty switch keeps forwarding traffic, but silently corrupts some files. "
            "What protects the office?"
        ),
        [
            Option(
                N_("A shorter repair time."),
                N_("No repair starts until somebody notices. The model counts this switch as up."),
            ),
            Option(
                N_("Checksums from end to end, and backups."),
                N_(
                    "This is a loss of integrity. Availability says that data arrives, not that it "
                    "is right. Checksums reveal the damage, and backups undo it."
                ),
                right=True,
            ),
            Option(
                N_("One more link."),
                N_("Traffic goes round a switch only when it is known to be down."),
            ),
        ],
    ),
    Question(
        "access_and_audit",
        N_(
            "In a year without downtime, a former employee logs in and copies the client list. "
            "What should have stopped it, and what shows afterwards who did it?"
        ),
        [
            Option(
                N_("An audit log stops it, and access control shows who did it."),
                N_("A log only records what has happened. It refuses nobody."),
            ),
            Option(
                N_("A duplicate server stops it, and the downtime record shows who did it."),
                N_("Nothing failed. A duplicate would have served the intruder just as well."),
            ),
            Option(
                N_("Access control stops it, and an audit log shows who did it."),
                N_(
                    "Access control decides who may do what, and audit records who did what. "
                    "Availability measures neither, so each needs a requirement of its own."
                ),
                right=True,
            ),
        ],
    ),
]
