"""The answer key: given data and answers, without running a notebook."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

from relkit import course, i18n
from relkit.i18n import _
from relkit.teacher import lesson
from relkit.workbook import Formula, LabSpec, Scope, number
from relkit.workbook.sheet import Sheet
from relkit.workbook.task import plain

Entry = dict[str, Any]
HEADER = ("student", "code", "lab", "part", "name", "index", "value")
_SHOWN_VALUES = 14
_PARTS = ("given", "answers", "arguments")


def entry(spec: LabSpec, code: str, student: str = "") -> Entry:
    """`arguments` says where each function was computed. Earlier editions keep their keys."""
    parts: dict[str, dict[str, Any]] = {part: {} for part in _PARTS}
    for edition in [spec, *course.editions(spec.name)[1:]]:
        s = (sheet := Sheet(edition, code)).reference
        tasks = [t for t in edition.tasks if not t.reviewed and t.name not in parts["answers"]]
        answers = {task.name: task.key(s[task.name], s) for task in tasks}
        found = {
            "given": sheet.given,
            "answers": answers | edition.key_extras(s),
            "arguments": {t.name: _arguments(t, s, spec) for t in tasks if isinstance(t, Formula)},
        }
        for part, values in found.items():
            parts[part] |= {k: v for k, v in plain(values).items() if k not in parts[part]}
    whose = {"student": student} if student else {}
    return whose | {"code": sheet.code.text, "lab": spec.name} | parts


def _arguments(task: Formula, s: Scope, spec: LabSpec) -> dict[str, Any]:
    values = task.key_arguments(s)
    names = lesson.parameters(spec).get(task.name, [])
    numbers = [f"argument {n}" for n in range(1, len(values) + 1)]
    return dict(zip(names if len(names) == len(values) else numbers, values, strict=True))


def as_json(entries: Sequence[Entry]) -> str:
    # Escaped, so that it is the same bytes on a console with any code page.
    return json.dumps(entries, allow_nan=False)


def as_table(entries: Sequence[Entry], lang: str = "en") -> str:
    """Rounded, for reading; long lists are cut short."""
    lines = []
    for each in entries:
        heading = _("{lab}, code {code}").format(**each)
        lines.append(f"{heading} {each.get('student', '')}".rstrip())
        spec = course.load(each["lab"])
        with i18n.language(lang, spec.folder):
            numbered = {name: f"{spec.short_label(name)}: {name}" for name in spec.by_name}
        width = max(map(len, [*each["given"], *each["answers"], *numbered.values()]))
        lines.append("  " + _("given"))
        lines += [f"    {name:<{width}}  {_brief(value)}" for name, value in each["given"].items()]
        lines.append("  " + _("answers"))
        for name, value in each["answers"].items():
            lines.append(f"    {numbered.get(name, name):<{width}}  {_brief(value)}")
            for argument, at in each["arguments"].get(name, {}).items():
                lines.append(f"    {'':<{width}}    {_at(argument)} = {_brief(at)}")
        lines.append("")
    return "\n".join(lines)


def as_rows(entries: Sequence[Entry]) -> Iterator[tuple[Any, ...]]:
    """One row a value, under HEADER. `index` counts from 1, as in `[2][5]` for a matrix."""
    for each in entries:
        whose = (each.get("student", ""), each["code"], each["lab"])
        for part in _PARTS:
            for name, value in each[part].items():
                for index, item in _flattened(value, ()):
                    yield (*whose, part, name, _subscript(index), item)


def as_sheet(
    spec: LabSpec, entries: Sequence[Entry], lang: str = "en"
) -> tuple[Sequence[str], list[tuple[Any, ...]]]:
    """For marking by eye: tasks as the notebook names them, and a list of numbers along a row."""
    with i18n.language(lang, spec.folder):
        labels = {name: spec.label(name) for name in spec.by_name}
    rows: list[tuple[Any, ...]] = []
    for each in entries:
        whose = (each.get("student", ""), each["code"])
        for part in ("given", "answers"):
            for name, value in each[part].items():
                task = _("given") if part == "given" else labels.get(name, "")
                arguments = each["arguments"].get(name, {}) if part == "answers" else {}
                shown = {name: value} | {f"{name} {_at(a)}": at for a, at in arguments.items()}
                for (title, *index), item in _flattened(shown, (), keep_rows=True):
                    values = item if isinstance(item, list) else [item]
                    rows.append((*whose, task, title + _subscript(index), *values))
        rows.append(())
    return (_("student"), _("code"), _("task"), _("name"), _("values")), rows[:-1]


def _at(argument: str) -> str:
    return _("at {argument}").format(argument=argument)


def _subscript(index: Sequence[Any]) -> str:
    return "".join(f"[{position}]" for position in index)


def _flattened(
    value: Any, index: tuple[Any, ...], keep_rows: bool = False
) -> Iterator[tuple[tuple[Any, ...], Any]]:
    is_row = isinstance(value, list) and all(isinstance(item, int | float) for item in value)
    if isinstance(value, list | dict) and not (keep_rows and is_row):
        for position, item in value.items() if isinstance(value, dict) else enumerate(value, 1):
            yield from _flattened(item, (*index, position), keep_rows)
    else:
        yield index, value


def _brief(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{name}: {_brief(item)}" for name, item in value.items()) + "}"
    if isinstance(value, list):
        rest = f", ... {len(value)} in all" if len(value) > _SHOWN_VALUES else ""
        return "[" + ", ".join(map(_brief, value[:_SHOWN_VALUES])) + rest + "]"
    return number(value, 6) if isinstance(value, float) else str(value)
