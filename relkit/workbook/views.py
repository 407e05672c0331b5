"""A lab's pictures and tables, still or with sliders."""

import base64
import html
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from relkit.i18n import _
from relkit.workbook.content import Bundle
from relkit.workbook.scope import Scope
from relkit.workbook.verdict import message_html


@dataclass(frozen=True)
class Slider:
    """A number from `low` to `high`; whole if all of low, high and step are.

    >>> Slider("Spares", 0, 5, 1, step=1).widget().max
    5
    """

    label: str
    low: float
    high: float
    value: float
    step: float | None = None
    log: bool = False

    def widget(self) -> Any:
        import ipywidgets

        common = {
            "value": self.value,
            "description": _(self.label),
            "continuous_update": False,
            "style": {"description_width": "260px"},
            "layout": {"width": "620px", "max_width": "98%"},
        }
        if self.log:
            low, high = math.log10(self.low), math.log10(self.high)
            return ipywidgets.FloatLogSlider(min=low, max=high, step=self.step or 0.05, **common)
        step = self.step or (self.high - self.low) / 100
        if all(isinstance(each, int) for each in (self.low, self.high, step)):
            return ipywidgets.IntSlider(min=self.low, max=self.high, step=step, **common)
        shown = f".{max(0, 1 - math.floor(math.log10(step)))}f"
        return ipywidgets.FloatSlider(
            min=self.low, max=self.high, step=step, readout_format=shown, **common
        )


@dataclass(frozen=True)
class Toggle:
    """A tick box.

    >>> Toggle("Show the simulation").widget().value
    False
    """

    label: str
    value: bool = False

    def widget(self) -> Any:
        import ipywidgets

        return ipywidgets.Checkbox(
            self.value, description=_(self.label), indent=False, layout={"width": "auto"}
        )


@dataclass(frozen=True)
class Select:
    """A drop-down list. `options` maps each value to its label; the first is the default.

    >>> Select("Spare", {"hot": "Hot", "cold": "Cold"}).value
    'hot'
    """

    label: str
    options: Mapping[Any, str]

    @property
    def value(self) -> Any:
        return next(iter(self.options))

    def widget(self) -> Any:
        import ipywidgets

        options = [(_(label), value) for value, label in self.options.items()]
        return ipywidgets.Dropdown(
            options=options,
            description=_(self.label),
            style={"description_width": "initial"},
            layout={"width": "max-content"},
        )


Controls = Mapping[str, Slider | Toggle | Select]


@dataclass(frozen=True)
class View:
    """`draw(s, **controls)` gives Markdown, a DataFrame, a figure's axes, or a list of them.

    It waits for an answer to each task that it reads. `needs` lists the tasks whose answers it
    would give away: those must not be wrong either.

    >>> view = View(lambda s, n: f"Q = {0.1**n:g}", {"n": Slider("Elements", 1, 5, 2, step=1)})
    >>> view.draw(None, n=3)
    'Q = 0.001'
    """

    draw: Callable[..., Any]
    controls: Controls | Callable[[Scope], Controls] = field(default_factory=dict)
    needs: Sequence[str] = ()


def explorer(
    controls: Controls, redraw: Callable[[dict[str, Any]], list[Bundle]], first: list[Bundle]
) -> Bundle:
    """Controls over their result, with a still picture for readers who have no kernel.

    Built of plain widgets: `interact` and `Output` stall notebook runners.
    """
    import ipywidgets

    inputs = {name: control.widget() for name, control in controls.items()}
    picture = ipywidgets.Image(
        format="png", layout={"max_width": "100%", "align_self": "flex-start"}
    )
    text = ipywidgets.HTMLMath()

    def show(result: list[Bundle]) -> None:
        png = next((part["image/png"] for part in result if "image/png" in part), "")
        picture.value = base64.b64decode(png)
        picture.layout.display = None if png else "none"
        text.value = "".join(_as_html(part) for part in result if "image/png" not in part)

    def update(change: Any) -> None:
        try:
            show(redraw({name: widget.value for name, widget in inputs.items()}))
        except Exception as error:  # a widget's traceback would be seen by nobody
            text.value = html.escape(str(error))

    for widget in inputs.values():
        widget.observe(update, names="value")
    show(first)
    row = ipywidgets.Box(
        list(inputs.values()), layout={"flex_flow": "row wrap", "grid_gap": "0 1em"}
    )
    live = widget_bundle(ipywidgets.VBox([row, picture, text]))
    still = next((part for part in first if "image/png" in part), {})
    return live | still | {"text/plain": "\n".join(part["text/plain"] for part in first)}


def widget_bundle(widget: Any) -> Bundle:
    """Written out, since Colab's ipywidgets 7 has no `_repr_mimebundle_`."""
    view = {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}
    return {"application/vnd.jupyter.widget-view+json": view}


def _as_html(part: Bundle) -> str:
    if "text/html" in part:
        return f'<div class="jp-RenderedHTMLCommon">{part["text/html"]}</div>'
    return f"<p>{message_html(part['text/plain'])}</p>"
