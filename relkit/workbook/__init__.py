"""What a notebook calls, and the parts that a lab is made of."""

from relkit.workbook.choices import Choice, Option, Question, Review, YesNo
from relkit.workbook.code import StudentCode
from relkit.workbook.content import markdown_table, number
from relkit.workbook.decision import Decision
from relkit.workbook.formula import Formula
from relkit.workbook.lab import Lab
from relkit.workbook.numeric import Number
from relkit.workbook.plot import Curve, Plot
from relkit.workbook.problems import Draw, OpenQuestion, Problem, ProblemKind
from relkit.workbook.scope import Scope
from relkit.workbook.spec import LabSpec
from relkit.workbook.task import Alternative, Mistake, Task, always, route
from relkit.workbook.verdict import Verdict
from relkit.workbook.views import Select, Slider, Toggle, View

__all__ = [
    "Alternative",
    "Choice",
    "Curve",
    "Decision",
    "Draw",
    "Formula",
    "Lab",
    "LabSpec",
    "Mistake",
    "Number",
    "OpenQuestion",
    "Option",
    "Plot",
    "Problem",
    "ProblemKind",
    "Question",
    "Review",
    "Scope",
    "Select",
    "Slider",
    "StudentCode",
    "Task",
    "Toggle",
    "Verdict",
    "View",
    "YesNo",
    "always",
    "markdown_table",
    "number",
    "route",
]
