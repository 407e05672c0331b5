"""Lab 5: availability of a local network."""

from pathlib import Path

from relkit.i18n import N_
from relkit.workbook import LabSpec, Review

from . import data, defence, views
from .core import CORE_TASKS
from .graph import FURTHER_TASKS, GRAPH_TASKS
from .questions import QUESTIONS

LAB = LabSpec(
    folder=Path(__file__).parent,
    number=5,
    title=N_("Availability of a local network"),
    edition=2,
    given=data.given,
    assignment=views.assignment,
    tasks=[*CORE_TASKS, *GRAPH_TASKS, *QUESTIONS, Review(), *FURTHER_TASKS],
    views=views.VIEWS,
    problems=defence.PROBLEMS,
    open_questions=defence.QUESTIONS,
    marks={
        "elements": 1,
        "flow": 2,
        "availability": 1,
        "costliest": 1,
        "pair": 2,
        "hours": 1,
        "diagram": 6,
        "new_core": 6,
        "contract": 3,
        "paths": 3,
        "cuts": 4,
        "choice": 1,
        "bounds": 2,
        "exact": 4,
        "requirement": 1,
        "importance": 1,
        "best_link": 1,
    },
)
