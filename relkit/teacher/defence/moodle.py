"""The problems in Moodle's XML format: a category of numerical questions for each kind."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from relkit import i18n
from relkit.i18n import _
from relkit.teacher.defence import secret_draw
from relkit.workbook import LabSpec, Problem
from relkit.workbook.problems import as_html
from relkit.workbook.sheet import Sheet


def quiz(specs: Sequence[LabSpec], secret: str, variants: int) -> bytes:
    """Up to `variants` different questions of each kind, for Moodle to pick one at random."""
    root = Element("quiz")
    for spec in specs:
        with i18n.language(i18n.current_language(), spec.folder):
            for number, kind in enumerate(spec.problems):
                # Moodle reads / as a step down, and // as the sign itself.
                steps = (name.replace("/", "//") for name in (spec.heading(), _(kind.title)))
                category = SubElement(root, "question", type="category")
                _text(category, "category", "/".join(["$course$", "top", *steps]))
                draw = secret_draw(secret, spec, f"quiz/{number}")
                scopes = (Sheet(spec, draw.whole(0, 9999)).reference for _n in range(variants))
                different = {p.says(): p for p in (kind.pose(draw, s) for s in scopes)}
                for count, problem in enumerate(different.values(), 1):
                    root.append(_question(f"{_(kind.title)} {count:03}", problem))
    indent(root)
    return bytes(tostring(root, encoding="UTF-8", xml_declaration=True))


def _question(name: str, problem: Problem) -> Element:
    question = Element("question", type="numerical")
    _text(question, "name", name)
    text = f"{problem.says()} {problem.tolerance_note()}"
    if problem.unit:
        text += " " + _("Give the number alone. The unit: {unit}.").format(unit=problem.unit)
    _text(question, "questiontext", _paragraph(text), format="html")
    _text(question, "generalfeedback", _paragraph(problem.says(problem.working)), format="html")
    SubElement(question, "defaultgrade").text = "1"
    for value, fraction, feedback in (
        (problem.answer, 100, ""),
        (problem.wrong, 0, problem.reveals),
    ):
        if value is not None:
            answer = _text(question, "answer", f"{value:.12g}", fraction=str(fraction))
            SubElement(answer, "tolerance").text = f"{problem.margin_of(value):.6g}"  # absolute
            _text(answer, "feedback", _paragraph(problem.says(feedback)), format="html")
    return question


def _text(parent: Element, tag: str, text: str, **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes)
    SubElement(element, "text").text = text
    return element


def _paragraph(text: str) -> str:
    return text and f"<p>{as_html(text)}</p>"
