"""Lab 4: from failure times to a law."""

from pathlib import Path

from relkit.i18n import N_, _
from relkit.workbook import LabSpec, Review, Scope, markdown_table

from . import answers, data, defence, first_sitting, second_sitting, views
from .questions import QUESTIONS


def assignment(s: Scope) -> str:
    first = ", ".join(f"{t:.1f}" for t in s.times[:5])
    return markdown_table(
        [_("Quantity"), _("Value")],
        [[_("Units on test"), f"$N = {len(s.times)}$"], [_("Failure times, hours"), f"{first}, …"]],
    )


LAB = LabSpec(
    folder=Path(__file__).parent,
    number=4,
    title=N_("From failure times to a law"),
    edition=2,
    given=data.given,
    assignment=assignment,
    tasks=[*first_sitting.TASKS, *second_sitting.TASKS, *QUESTIONS, Review()],
    marks={
        "steps_figure": 2,
        "intervals": 1,
        "counts": 1,
        "density": 1,
        "hazard": 2,
        "bars_figure": 2,
        "design_law": 7,
        "gaps": 3,
        "design_test": 1,
        "expected_counts": 2,
        "merged_groups": 1,
        "chi_square": 2,
        "characteristics": 2,
        "final_choice": 2,
        "service_log": 7,
        "survival_curve": 2,
        "bearing_rating": 2,
    },
    views=views.VIEWS,
    problems=defence.PROBLEMS,
    open_questions=defence.QUESTIONS,
    key_extras=lambda s: {
        "laws_that_pass": answers.passing(answers.worst_ratios(answers.all_tests(s.times))),
        "hidden_law": data.hidden_law(s.code).name,
    },
)
