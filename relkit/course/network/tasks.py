"""Lab 5: availability of a local network."""

from pathlib import Path

from relkit.course.network import office, views
from relkit.course.network.core import CORE_TASKS
from relkit.course.network.graph import GRAPH_TASKS
from relkit.course.network.questions import QUESTIONS
from relkit.i18n import N_
from relkit.workbook import LabSpec, Review, Scope


def worked_choice(s: Scope) -> str:
    paths, cuts = s["choice"]
    return f"my_paths = {paths}\nmy_cuts = {cuts}"


def worked_arms(s: Scope) -> str:
    """Each arm of the bridge as one number."""
    numbers = {frozenset(ends): k for k, ends in s.links.items()}
    (source, target), (top, bottom) = s.terminals, s.links[s.middle]
    arms = {
        "top_left": (source, top),
        "bottom_left": (source, bottom),
        "top_right": (top, target),
        "bottom_right": (bottom, target),
    }
    lines = []
    for name, (a, b) in arms.items():
        routes = [[(a, b)]]
        routes += [[(a, via), (via, b)] for via in s.nodes if via not in (top, bottom)]
        products = [
            " * ".join(f"p[{numbers[frozenset(hop)]}]" for hop in route)
            for route in routes
            if all(frozenset(hop) in numbers for hop in route)
        ]
        value = products[0] if len(products) == 1 else f"parallel({', '.join(products)})"
        lines.append(f"{name} = {value}")
    return "\n".join(lines)


LAB = LabSpec(
    folder=Path(__file__).parent,
    number=5,
    title=N_("Availability of a local network"),
    given=office.given,
    assignment=views.assignment,
    tasks=[*CORE_TASKS, *GRAPH_TASKS, *QUESTIONS, Review()],
    views=views.VIEWS,
    worked={
        "paths": lambda s: f"paths = {s['paths']}",
        "cuts": lambda s: "cuts = [\n" + "".join(f"    {cut},\n" for cut in s["cuts"]) + "]",
        "choice": worked_choice,
        "arms": worked_arms,
        "steps": lambda s: f"steps = {s['steps']}",
    },
)
