"""A saved notebook as a PDF or Word report. The notebook is read, never run."""

import tempfile
from dataclasses import replace
from pathlib import Path

from relkit import course, i18n
from relkit.errors import InputError
from relkit.files import write_atomic
from relkit.i18n import _
from relkit.teacher.report import docx, pdf, saved, tables, tree
from relkit.teacher.report.contents import Contents
from relkit.teacher.report.markup import Markup
from relkit.teacher.report.omissions import Omissions
from relkit.teacher.report.pandoc import Pandoc
from relkit.teacher.report.pictures import Pictures
from relkit.workbook.sheet import Sheet

__all__: list[str] = []


def export(
    source: Path, out: Path, name: str = "", group: str = "", short: bool = False
) -> list[str]:
    """Write the report, and return any warnings."""
    whose, cells = saved.read(source)
    if whose.lab is None or whose.code is None:
        message = _("{path} is not a lab of this workbook, or its `CODE` cell is gone.")
        raise InputError(message.format(path=source))
    spec = replace(course.load(whose.lab, whose.edition), year=whose.year)
    with i18n.language(whose.lang, spec.folder), tempfile.TemporaryDirectory() as scratch:
        if out.suffix.lower() not in (".pdf", ".docx"):
            raise InputError(_("The name of a report must end in .pdf or .docx."))
        pdf.require_tools()
        sheet, omissions = Sheet(spec, whose.code), Omissions()
        pandoc = Pandoc(Path(scratch), omissions)
        markup = Markup(Pictures(pandoc.folder, source.parent, omissions), omissions)
        try:
            work, verdicts = list(saved.work(cells, spec)), saved.verdicts(cells)
            student = name or whose.name, group or whose.group
            contents = Contents(sheet, work, verdicts, markup, *student)
            # An empty paragraph keeps one piece's loose text from the next one's.
            html = "<p></p>".join(contents.short() if short else contents.full())
        except (TypeError, AttributeError, KeyError):  # cells or outputs of the wrong shape
            raise InputError(_("The file is not a Jupyter notebook.")) from None
        document = pandoc.read(html)
        tree.clean(document, omissions)
        tables.fit(document)
        document["blocks"] = list(tree.unwrapped(document["blocks"]))
        write_atomic(out, (pdf if out.suffix.lower() == ".pdf" else docx).write(document, pandoc))

        warnings = omissions.warnings()
        right = [verdict for verdict in verdicts.values() if verdict.status == "correct"]
        if not any(cell.outputs for cell in cells):
            warnings.append(
                _("The notebook has no saved results. Run its cells, save it and export again.")
            )
        elif short and right and not any(verdict.value for verdict in right):
            warnings.append(
                _("The saved checks hold no values. Run the cells, save and export again.")
            )
        return warnings
