"""Kolmogorov's equations, typeset."""

from relkit.markov.formulas import Rate
from relkit.markov.graph import StateGraph


class Equations(str):
    """LaTeX source, which a notebook shows typeset."""

    def _repr_latex_(self) -> str:
        return f"$${self}$$"


def kolmogorov(graph: StateGraph, stationary: bool) -> Equations:
    """One line a state, flow in less flow out, and the normalisation if they are stationary."""
    lines = []
    for i, state in enumerate(graph.states):
        leaving = sum(rate for source, target, rate in graph.arrows if source == state)
        flows = [
            f"+ {_times(rate, graph.index(source))}"
            for source, target, rate in graph.arrows
            if target == state and rate
        ]
        if leaving:
            flows.append(f"- {_times(leaving, i)}")
        left = "0" if stationary else rf"\frac{{dp_{{{i}}}}}{{dt}}"
        lines.append(f"{left} &= {' '.join(flows).removeprefix('+ ') or 0}")
    if stationary:
        lines.append("1 &= " + " + ".join(f"p_{{{i}}}" for i in range(len(graph.states))))
    return Equations("\\begin{aligned}\n" + " \\\\\n".join(lines) + "\n\\end{aligned}")


def _times(rate: Rate, state: int) -> str:
    factor = f"({rate.latex})" if len(rate._terms) > 1 else rate.latex
    return rf"{factor}\,p_{{{state}}}"
