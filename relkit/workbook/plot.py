"""Tasks whose answer is a figure that the student draws."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from relkit.errors import InputError
from relkit.i18n import N_, _
from relkit.workbook.content import brief
from relkit.workbook.drawing import Panel, read_panels
from relkit.workbook.numbers import read_numbers
from relkit.workbook.scope import Scope
from relkit.workbook.task import Task, Unanswered, plain

_TOLERANCE = 0.01  # of a value on a logarithmic axis, and of the largest value on a linear one
_FEWEST_POINTS = 5
_LEAST_SPAN = 0.7  # of the curve's range of x, for a student who chooses their own grid
_SCALES = {
    (0, True): N_('Make the horizontal axis logarithmic: `ax.set_xscale("log")`.'),
    (1, True): N_('Make the vertical axis logarithmic: `ax.set_yscale("log")`.'),
    (0, False): N_("The horizontal axis should be linear here, not logarithmic."),
    (1, False): N_("The vertical axis should be linear here, not logarithmic."),
}
_CALLS = {"line": "plot({x}, {y}", "steps": 'step({x}, {y}, where="post"', "bars": "bar({x}, {y}"}
_LABELS = (
    N_('Name the horizontal axis and its unit: `ax.set_xlabel("...")`.'),
    N_('Name the vertical axis: `ax.set_ylabel("...")`.'),
)


@dataclass(frozen=True)
class Curve:
    """What a figure must show: the values `y` at `x`.

    If `y` is a function, the student may choose another grid over the same range. `steps` rise
    or fall at each `x`; `bars` stand at their middles `x`.

    >>> Curve("Q", [0, 10], lambda t: t / 100).points().tolist()
    [[0.0, 0.0], [10.0, 0.1]]
    """

    label: str
    x: Any
    y: Any | Callable[[np.ndarray], Any]
    kind: Literal["line", "steps", "bars"] = "line"

    def points(self) -> np.ndarray:
        x = np.asarray(self.x, dtype=float)
        return np.column_stack([x, self.y(x) if callable(self.y) else self.y])


@dataclass(frozen=True, eq=False, kw_only=True)
class Plot(Task):
    """A figure with labelled axes. `solve`, and each mistake, returns a list of `Curve`.

    The curves may be lines or points, in any order and any panels, with others beside them.

    >>> from matplotlib.figure import Figure
    >>> curves = [Curve("Q", [1, 2, 3], [0.1, 0.2, 0.3])]
    >>> task = Plot("figure", "Draw Q", lambda s: curves)
    >>> ax = Figure().subplots(subplot_kw={"xlabel": "t, hours"})
    >>> task.diagnose(task.read(ax.plot([1, 2, 3], [0.1, 0.2, 0.3])), curves, None)
    'Name the vertical axis: `ax.set_ylabel("...")`.'
    >>> right, drawn = [Curve("A", [1, 2], [1, 0.99])], [Curve("A", [1, 2], [1, 0.995])]
    >>> [replace(task, probability=p).matches(task.read(drawn), right, None) for p in (False, True)]
    [True, False]
    """

    log_x: bool | None = None  # None leaves the scale to the student
    log_y: bool | None = None
    probability: bool = False  # judge by 1 − y too: near 1, a per cent of y hides a whole curve

    def read(self, value: Any) -> Any:
        if isinstance(value, list) and value and all(isinstance(c, Curve) for c in value):
            log = (bool(self.log_x), bool(self.log_y))
            return [Panel([curve.points() for curve in value], [], log, (True, True), True)]
        if not (panels := read_panels(value)):
            raise Unanswered
        return panels

    def restore(self, stored: Any) -> Any:
        def series(rows: Any) -> list[np.ndarray]:
            return [read_numbers(np.array(each, dtype=float)).reshape(-1, 2) for each in rows]

        def pair(flags: Any) -> tuple[bool, bool]:
            return bool(flags[0]), bool(flags[1])

        return [
            Panel(
                series(each["lines"]),
                series(each["bars"]),
                pair(each["log"]),
                pair(each["labelled"]),
                bool(each["legend"]),
            )
            for each in stored
        ]

    def matches(self, answer: Any, expected: Any, s: Scope) -> bool:
        return not self._faults(answer, expected)

    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        return " ".join(dict.fromkeys(self._faults(answer, expected)))

    def shown(self, answer: Any, s: Scope) -> str:
        return ""

    def idea(self, s: Scope) -> str:
        calls = dict.fromkeys(f"`{_call(curve, 'x', 'y')}`" for curve in s[self.name])
        message = _(
            'Draw with {calls}. Then call `ax.set_xlabel("...")`, `ax.set_ylabel("...")` '
            "and `ax.legend()`."
        )
        return f"{super().idea(s)} {message.format(calls=', '.join(calls))}".strip()

    def locate(self, answer: Any, expected: Any, s: Scope) -> str:
        if answer and not _lost(answer, expected):
            return self.diagnose(answer, expected, s)
        curve = _lost(answer or [], expected)[0]
        x, y = curve.points().T
        message = _(
            "Start with “{curve}”. Its x runs from {first} to {last}, and at {x} it has y = {y}."
        )
        first, last, *middle = map(brief, (x[0], x[-1], x[len(x) // 2], y[len(y) // 2]))
        return message.format(
            curve=_(curve.label), first=first, last=last, x=middle[0], y=middle[1]
        )

    def demonstrate(self, answer: Any, expected: Any, s: Scope, other: Scope) -> str:
        curves = other[self.name]
        lost = [*_lost(answer or [], expected), *expected][0]
        curve = next((c for c in curves if c.label == lost.label), curves[0])
        x, y = map(brief, curve.points().T)
        calls = [
            _call(curve, x, y),
            *(
                f'ax.set_{a}scale("log")'
                for a, log in [("x", self.log_x), ("y", self.log_y)]
                if log
            ),
            'ax.set_xlabel("...")',
            'ax.set_ylabel("...")',
            "ax.legend()",
        ]
        opening = _("In another variant, “{curve}” is drawn like this:").format(
            curve=_(curve.label)
        )
        return "\n".join([opening, *(f"`{call}`" for call in calls)])

    def carries(self, answer: Any, expected: Any, s: Scope) -> bool:
        return False

    def near_miss(self, expected: Any, s: Scope) -> Any:
        *others, last = expected
        return [*others, replace(last, y=last.points()[:, 1] * 1.05)]

    def key(self, expected: Any, s: Scope) -> Any:
        return plain([_(curve.label) for curve in expected])

    def _faults(self, panels: list[Panel], curves: list[Curve]) -> list[str]:
        faults = list(self._differences(panels, curves))
        if faults or not self.probability:
            return faults
        return list(self._differences([*map(_upside_down, panels)], [*map(_complement, curves)]))

    def _differences(self, panels: list[Panel], curves: list[Curve]) -> Iterator[str]:
        homes = [[panel for panel in panels if _shows(panel, curve)] for curve in curves]
        if lost := [curve for curve, found in zip(curves, homes, strict=True) if not found]:
            labels = "; ".join(_(curve.label) for curve in lost)
            yield _("The figure does not show: {curves}.").format(curves=labels)
            if slip := _slip(panels, lost[0]) or _wrong_heights(panels, curves, lost[0]):
                yield slip
        best = [min(found, key=lambda p: len([*self._style(p)])) for found in homes if found]
        for panel in best or panels[:1]:
            yield from self._style(panel)
            if sum(other is panel for other in best) > 1 and not panel.legend:
                yield _('Tell the curves apart: give each a `label="..."`, and call `ax.legend()`.')

    def _style(self, panel: Panel) -> Iterator[str]:
        for axis, wanted in enumerate((self.log_x, self.log_y)):
            if wanted is not None and panel.log[axis] != wanted:
                yield _(_SCALES[axis, wanted])
            if not panel.labelled[axis]:
                yield _(_LABELS[axis])


def _call(curve: Curve, x: str, y: str) -> str:
    return f'ax.{_CALLS[curve.kind].format(x=x, y=y)}, label="...")'


def _upside_down(panel: Panel) -> Panel:
    lines, bars = ([xy * [1, -1] + [0, 1] for xy in each] for each in (panel.lines, panel.bars))
    return replace(panel, lines=lines, bars=bars)


def _complement(curve: Curve) -> Curve:
    y = curve.y
    return replace(curve, y=(lambda x: 1 - y(x)) if callable(y) else 1 - np.asarray(y))


def _lost(panels: list[Panel], curves: list[Curve]) -> list[Curve]:
    return [curve for curve in curves if not any(_shows(panel, curve) for panel in panels)]


def _shows(panel: Panel, curve: Curve) -> bool:
    wanted = curve.points()
    wanted = wanted[np.isfinite(wanted).all(axis=1)]

    def near(got: np.ndarray, right: np.ndarray, axis: int) -> np.ndarray:
        size = abs(right) if panel.log[axis] else abs(wanted[:, axis]).max()
        return np.asarray(abs(got - right) <= _TOLERANCE * size)

    # One pool of points, since a beginner may draw them one at a time in a loop.
    x, y = np.concatenate([*panel.lines, *panel.bars]).T
    if curve.kind != "steps" and all((near(x, a, 0) & near(y, b, 1)).any() for a, b in wanted):
        return True
    if curve.kind == "bars":  # pandas stands its bars at 0, 1, 2, whatever their x
        at_places = (b for b in panel.bars if np.array_equal(b[:, 0].round(), range(len(wanted))))
        return any(near(bars[:, 1], wanted[:, 1], 1).all() for bars in at_places)

    def stretch(values: np.ndarray) -> float:
        on_axis = np.log(values[values > 0]) if panel.log[0] else values
        return float(np.ptp(on_axis)) if on_axis.size else 0.0

    singles = [each for each in panel.lines if len(each) == 1]
    low, high = wanted[:, 0].min(), wanted[:, 0].max()
    for series in [*panel.lines, *([np.concatenate(singles)] if singles else [])]:
        x, y = series[(series[:, 0] >= low * 0.9999) & (series[:, 0] <= high * 1.0001)].T
        if len(x) < _FEWEST_POINTS or stretch(x) < _LEAST_SPAN * stretch(wanted[:, 0]):
            continue
        if curve.kind == "steps":
            if _on_steps(x, y, wanted).all():
                return True
        elif callable(curve.y) and near(y, _values(curve, x), 1).all():
            return True
    return False


def _values(curve: Curve, x: np.ndarray) -> np.ndarray:
    try:
        return np.asarray(curve.y(x), dtype=float)
    except InputError:  # the student's own function, which need not work on this grid
        return np.full_like(x, np.nan)


def _on_steps(x: np.ndarray, y: np.ndarray, steps: np.ndarray) -> np.ndarray:
    """Whether each point is on the staircase, at the foot or the top of a riser or between."""
    jumps, levels = steps[np.argsort(steps[:, 0], kind="stable")].T
    start = 0.0 if levels[-1] >= levels[0] else 1.0
    levels = np.concatenate([[start], levels])
    before = levels[np.searchsorted(jumps, x - 1e-4 * abs(x), "left")]
    after = levels[np.searchsorted(jumps, x + 1e-4 * abs(x), "right")]
    margin = _TOLERANCE * abs(levels).max()
    return (y >= np.minimum(before, after) - margin) & (y <= np.maximum(before, after) + margin)


def _slip(panels: list[Panel], curve: Curve) -> str:
    """What was drawn in place of a curve, if it is one of the usual things."""
    x, y = curve.points().T
    with np.errstate(all="ignore"):
        slips = [
            (y, x, _("The axes are swapped: `ax.plot(x, y)` takes the horizontal values first.")),
            (x, 1 - y, _("It shows the complement: 1 minus what is asked.")),
            (np.arange(len(y)), y, _("The values are drawn against 0, 1, 2, …: give x as well.")),
            (x, np.log10(y), _("Draw the values themselves, and let the axis take the logarithm.")),
        ]
    for drawn_x, drawn_y, message in slips:
        drawn = Curve("", drawn_x, drawn_y)
        if np.isfinite(drawn_y).any() and any(_shows(panel, drawn) for panel in panels):
            return message
    return ""


def _wrong_heights(panels: list[Panel], curves: list[Curve], lost: Curve) -> str:
    """A remark if no curve is left out, and each is drawn over the right x."""
    x = lost.points()[:, 0]
    drawn = [each[:, 0] for panel in panels for each in (*panel.lines, *panel.bars)]
    if sum(each.shape == x.shape and np.allclose(each, x) for each in drawn) < len(curves):
        return ""
    return _("The x values are right, so look at how you compute y.")
