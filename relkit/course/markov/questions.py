"""The concept questions of lab 2."""

from relkit.i18n import N_
from relkit.workbook import Option, Question

QUESTIONS = [
    Question(
        "no_memory",
        N_(
            "Suppose that a repair job ends at a constant rate and takes 2 hours on average. One "
            "has already lasted 3 hours. How much longer will it take, on average?"
        ),
        [
            Option(
                N_("It is overdue, so it should end any minute."),
                N_("That would need a rate that grows with time. Ours is constant."),
            ),
            Option(
                N_("More than 2 hours: it is clearly a hard job."),
                N_("In a workshop that may be so, but then hard jobs need a state of their own."),
            ),
            Option(
                N_("2 hours."),
                N_(
                    "A constant rate has no memory. That is why the present state is all that "
                    "a Markov chain needs to know."
                ),
                right=True,
            ),
        ],
    ),
    Question(
        "hidden_failures",
        N_(
            "In some systems a spare can fail unnoticed. Why does such a hidden failure harm "
            "availability more than one that is known at once?"
        ),
        [
            Option(
                N_("Nobody repairs it, so the system runs without a spare for much longer."),
                N_(
                    "A known failure is gone in hours. With no inspections, a hidden one can wait "
                    "a thousand hours for the second failure. Testing the spare is often the "
                    "cheapest improvement."
                ),
                right=True,
            ),
            Option(
                N_("The system is down while the failure is hidden."),
                N_("The working element still does the job, so the system is up."),
            ),
            Option(
                N_("It makes the working element fail sooner."),
                N_("The working element fails at the same rate whatever the spare's condition."),
            ),
        ],
    ),
    Question(
        "same_availability",
        N_(
            "Two systems have the same U. The first goes down 100 times as often as the second. "
            "What follows?"
        ),
        [
            Option(
                N_("The first spends more hours a year down."),
                N_("The hours down in a year are 8760·U, the same for both."),
            ),
            Option(
                N_("Its outages are 100 times shorter."),
                N_(
                    "U is the frequency of outages times their mean length. Many short stops and "
                    "one long one can cost very differently, so a contract should limit both."
                ),
                right=True,
            ),
            Option(
                N_("One of the figures must be wrong."),
                N_("U is a product of two things: how often, and for how long."),
            ),
        ],
    ),
    Question(
        "what_simulation_shows",
        N_("A graph's simulation agrees with the U from its equations. What does that confirm?"),
        [
            Option(
                N_("That the graph describes the real equipment."),
                N_("Both figures come from one graph, so a wrong arrow would spoil both alike."),
            ),
            Option(
                N_("That real repair times are exponential."),
                N_("The simulation assumes that too. Only records of real repairs could test it."),
            ),
            Option(
                N_("That the equations of this graph were written and solved properly."),
                N_(
                    "Two methods agree on one model. Whether the model is true is a separate "
                    "question, which only data from the field can answer."
                ),
                right=True,
            ),
        ],
    ),
]
