"""What the full report and the short one hold, as pieces of HTML."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from html import escape

from relkit import course
from relkit.i18n import _
from relkit.teacher.report import pieces, saved
from relkit.teacher.report.markup import Markup
from relkit.teacher.report.saved import Cell
from relkit.workbook.content import bundles, html_table
from relkit.workbook.sheet import Sheet
from relkit.workbook.spec import total
from relkit.workbook.verdict import FULL_MARKS, SIGNS, STATUS_NAMES, Verdict

_SMALL = 165  # dots to an inch of a short report's figures
_SHOW = re.compile(r"""lab\.show\(\s*["'](\w+)""")


@dataclass(frozen=True)
class Contents:
    sheet: Sheet
    cells: Sequence[Cell]
    verdicts: Mapping[str, Verdict]
    markup: Markup
    name: str
    group: str

    def full(self) -> Iterator[str]:
        """The lesson with all the code and its results."""
        yield f"<h1>{escape(self.sheet.spec.heading())}</h1>"
        yield f"<p>{self._details()}</p>"
        yield f"<p><b>{escape(self._marks())}</b></p><hr>" if self.verdicts else "<hr>"
        instructions = saved.instructions(self.sheet.spec)
        has_ended = False
        for cell in self.cells:
            if cell.kind == "code":
                yield from pieces.code(cell)
                yield from pieces.outputs(self._with_data(cell), self.markup)
            else:
                has_ended |= _("## Prepare for the defence") in cell.source
                if saved.parts(cell.source)[0] == (data := _("## Your data")):
                    cell = replace(cell, source=f"{data}\n\n{cell.own}")
                kept = (
                    part for part in saved.parts(cell.source) if not instructions.fullmatch(part)
                )
                yield self._text(cell, cell.own if has_ended else "\n\n".join(kept))

    def short(self) -> Iterator[str]:
        """A title page, the data, the results, and then the student's work under its headings."""
        yield from self._title_page()
        blank = Cell("code", "lab.assignment()", [], {}, "", "")
        data = next((cell for cell in self.cells if _shows_data(cell)), blank)
        yield self.markup.markdown(_("## Given data"))
        yield from pieces.outputs(self._with_data(data), self.markup, _SMALL)
        yield self.markup.markdown(_("## Results"))
        yield self._results()
        heading = ""  # the lesson's, until something stands under it
        for cell, following in zip(self.cells, [*self.cells[1:], blank], strict=False):
            if cell.kind == "markdown":
                self.markup.set_aside(cell.source)  # for the macros that it defines
                heading = self._section(cell) or heading
            if cell is not data and (shown := list(filter(None, self._own_work(cell, following)))):
                yield from (self.markup.markdown(heading), *shown)
                heading = ""

    def _own_work(self, cell: Cell, following: Cell) -> Iterator[str]:
        spec = self.sheet.spec
        if cell.kind != "code":
            yield self._text(cell, cell.own)
            return
        reviewed = [task.name for task in spec.tasks if task.reviewed]
        checks = (re.match(rf"""lab\.check\(\s*["']{n}["']""", following.source) for n in reviewed)
        if (cell.task in reviewed or any(checks)) and not cell.outputs:
            yield from pieces.code(cell)
        views = [spec.views.get(name) for name in _SHOW.findall(cell.source)]
        has_sliders = bool(views) and all(view and view.controls for view in views)
        if (views or cell.own or cell.task) and not has_sliders:
            shown = list(pieces.outputs(cell, self.markup, _SMALL, verdicts=False))
            if shown and cell.task in spec.by_name:
                yield f"<p><i>{escape(spec.label(cell.task))}</i></p>"
            yield from shown

    def _section(self, cell: Cell) -> str:
        """The last heading of the lesson in this cell."""
        headings = [h for h in re.findall(r"^## .*", cell.source, re.M) if h not in cell.own]
        last = headings[-1] if headings else ""
        ending = _("## Your progress"), _("## Before you hand in"), _("## Prepare for the defence")
        return _("## Notes") if last in ending else last

    def _text(self, cell: Cell, text: str) -> str:
        if cell.kind == "markdown":
            return self.markup.markdown(text.replace("### ✏️ ", "### "), cell.attachments).strip()
        return pieces.preformatted(text) if text.strip() else ""

    def _with_data(self, cell: Cell) -> Cell:
        if cell.outputs or not _shows_data(cell):
            return cell
        assignment = self.sheet.spec.assignment(self.sheet.reference)
        return replace(cell, outputs=[{"data": bundle} for bundle in bundles(assignment)])

    def _title_page(self) -> Iterator[str]:
        settings = course.current()
        details = self._details(settings.teacher or "_" * 24, blank=24)
        for part, html in {
            "top": escape(settings.institution) or "&nbsp;",
            "course": "<br>".join(map(escape, filter(None, [settings.title, _("Report")]))),
            "lab": f"<b>{escape(self.sheet.spec.heading())}</b>",
            "details": details,
        }.items():
            yield f'<div id="title-{part}" data-custom-style="title-{part}"><p>{html}</p></div>'

    def _details(self, teacher: str = "", blank: int = 30) -> str:
        code = self.sheet.code
        variant = code.text if code.is_example else self.sheet.given.get("variant")
        details = {
            _("Student"): self.name or "_" * blank,
            _("Group"): self.group or "_" * blank,
            _("Student code"): code.text,
            _("Variant"): f"{code.ending:02}" if variant is None else str(variant),
            _("Year"): self.sheet.spec.year,
            _("Teacher"): teacher or course.current().teacher,
        }
        return "<br>".join(f"<b>{escape(k)}:</b> {escape(v)}" for k, v in details.items() if v)

    def _results(self) -> str:
        spec = self.sheet.spec
        rows = [[_("Task"), _("Value"), _("Result"), _("Marks")]]
        for name in (task.name for task in spec.tasks if not task.reviewed):
            verdict = self.verdicts.get(name) or self.sheet.verdict(name)
            marks = f"{self._earned(name):g} / {spec.points(name):g}" if spec.points(name) else ""
            result = f"{SIGNS[verdict.status]} {_(STATUS_NAMES[verdict.status])}"
            unbroken = (text.replace(" ", "\N{NO-BREAK SPACE}") for text in (result, marks))
            value = re.sub(r"(?<!\w)-(?=\d)", "−", verdict.value)  # a line may end at a hyphen
            rows.append([spec.label(name), value, *unbroken])
        if not any(row[1] for row in rows[1:]):
            rows = [[label, *rest] for label, _value, *rest in rows]
        return f"{html_table(rows[0], rows[1:])['text/html']}<p><b>{escape(self._marks())}</b></p>"

    def _earned(self, task: str) -> float:
        is_right = task in self.verdicts and self.verdicts[task].status in FULL_MARKS
        return self.sheet.spec.points(task) if is_right else 0

    def _marks(self) -> str:
        spec = self.sheet.spec
        message = _("Marks so far: {score} of {max_score}.")
        return message.format(
            score=total(map(self._earned, spec.by_name)), max_score=spec.max_score
        )


def _shows_data(cell: Cell) -> bool:
    return cell.kind == "code" and "lab.assignment()" in cell.source
