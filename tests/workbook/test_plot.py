"""The check of a student's figure, against the ways that a beginner draws one."""

import json
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

from relkit.workbook import Curve, Lab, LabSpec, Plot
from relkit.workbook.sheet import Sheet

T = 10 * 10 ** (np.arange(14) / 5)
LIVES = np.sort(np.random.default_rng(1).weibull(2, 60) * 1000).round(1)
SHARES = np.arange(1, 61) / 60
EDGES = np.linspace(0, 2400, 9)
HEIGHTS = np.histogram(LIVES, EDGES, density=True)[0]
MIDDLES = EDGES[:-1] + 150


def one(t):
    return 1 - np.exp(-0.001 * t)


def pair(t):
    return one(t) ** 2


SPEC = LabSpec(
    folder=Path("figures"),
    number=1,
    title="Figures",
    given=lambda code: {},
    assignment=lambda s: "",
    tasks=[
        Plot("q", "", lambda s: [Curve("Q₁", T, one), Curve("Q₂", T, pair)], log_y=True),
        Plot("ecdf", "", lambda s: [Curve("F*", LIVES, SHARES, "steps")]),
        Plot("histogram", "", lambda s: [Curve("f*", MIDDLES, HEIGHTS, "bars")]),
    ],
)
NAMED = "; plt.xlabel('t, h'); plt.ylabel('Q')"
DRESSED = NAMED + "; plt.yscale('log'); plt.legend(['1', '2'])"
BOTH = "plt.plot(T, one(T)); plt.plot(T, pair(T))"


def verdict(task, code, answer="fig"):
    """As the notebook gives it; the grader, which sees only the log, must agree."""
    lab = Lab(SPEC, "27")
    names = globals() | {"pd": pd}
    exec(f"fig, ax = plt.subplots()\n{code}", names)
    plt.close("all")  # as Jupyter does after each cell
    live = lab.check(task, eval(answer, names))
    entry = json.loads(json.dumps(lab._sheet.log[-1], allow_nan=False))
    assert Sheet(SPEC, "27").replay(entry) == live
    return live


@pytest.mark.parametrize(
    "code",
    [
        BOTH,
        "plt.plot(T, 0.995 * one(T), T, 1.005 * pair(T))",
        "ax.plot(T, pair(T), 'o--'); ax.plot(T, one(T), 's')",
        "ax.scatter(T, one(T)); ax.scatter(T[::-1], pair(T[::-1]))",
        "ax.loglog(T, one(T), T, pair(T)); ax.axhline(0.5)",
        "ax.semilogy(T, np.array([one(T), pair(T)]).T)",
        "[plt.plot(t, f(t), 'o') for t in T for f in (one, pair)]",
        "x = np.linspace(0, 4000, 300); plt.plot(x, one(x)); plt.plot(x, pair(x))",
        "pd.DataFrame({'a': one(T), 'b': pair(T)}, index=T).plot(ax=ax)",
        "pd.DataFrame({'t': T, 'a': one(T), 'b': pair(T)}).plot(x='t')",
        f"plt.figure(figsize=(8, 4)); {BOTH}",
    ],
)
def test_curves_may_be_drawn_in_any_way(code):
    assert verdict("q", code + DRESSED).status == "correct"


@pytest.mark.parametrize("answer", ["ax", "plt", "(fig, ax)", "lines", "np.array([ax])"])
def test_any_handle_of_the_figure_will_do(answer):
    assert verdict("q", f"lines = {BOTH}{DRESSED}", answer).status == "correct"


def test_a_panel_for_each_curve_needs_no_legend():
    code = (
        "fig, (a, b) = plt.subplots(2, sharex=True); a.semilogy(T, one(T)); "
        "b.semilogy(T, pair(T)); b.set_xlabel('t'); fig.supylabel('Q')"
    )
    assert verdict("q", code).status == "correct"


@pytest.mark.parametrize(
    ("task", "code"),
    [
        ("ecdf", "plt.step(LIVES, SHARES, where='post')"),
        ("ecdf", "plt.step(LIVES, SHARES)"),
        ("ecdf", "ax.ecdf(LIVES)"),
        ("ecdf", "plt.plot(LIVES, SHARES, '.')"),
        ("ecdf", "x = np.linspace(0, 3000); plt.plot(x, [np.mean(LIVES <= each) for each in x])"),
        ("ecdf", "plt.stairs(SHARES[:-1], LIVES, baseline=None)"),
        ("histogram", "plt.hist(LIVES, EDGES, density=True)"),
        ("histogram", "plt.hist(LIVES, EDGES, density=True, histtype='step')"),
        ("histogram", "plt.hist(LIVES, EDGES, density=True, histtype='stepfilled')"),
        ("histogram", "plt.bar(MIDDLES, HEIGHTS, width=250)"),
        ("histogram", "plt.bar(EDGES[:-1], HEIGHTS, width=300, align='edge')"),
        ("histogram", "plt.stairs(HEIGHTS, EDGES)"),
        ("histogram", "pd.Series(LIVES).plot.hist(bins=EDGES, density=True)"),
        ("histogram", "pd.Series(HEIGHTS, MIDDLES).plot.bar()"),
    ],
)
def test_steps_and_bars_may_be_drawn_in_any_way(task, code):
    assert verdict(task, code + NAMED).status == "correct"


@pytest.mark.parametrize(
    ("task", "code", "said"),
    [
        ("q", "plt.plot(T, one(T))" + DRESSED, "The figure does not show: Q₂."),
        ("q", "plt.plot(T, one(T), T, 1.015 * pair(T))" + DRESSED, "does not show: Q₂."),
        ("q", "plt.plot(T[:13], one(T[:13]), T, pair(T))" + DRESSED, "does not show: Q₁."),
        ("q", "plt.plot(one(T), T, pair(T), T)" + DRESSED, "The axes are swapped"),
        ("q", "plt.plot(T, 1 - one(T), T, 1 - pair(T))" + DRESSED, "the complement"),
        ("q", "plt.plot(one(T)); plt.plot(pair(T))" + DRESSED, "against 0, 1, 2"),
        ("q", "plt.plot(T, np.log10(one(T)))" + NAMED, "let the axis take the logarithm"),
        ("q", BOTH + NAMED + "; plt.legend(['1', '2'])", "Make the vertical axis logarithmic"),
        ("q", BOTH + NAMED + "; plt.yscale('log')", "Tell the curves apart"),
        ("q", BOTH + DRESSED + "; plt.xlabel(' ')", "Name the horizontal axis"),
        ("q", BOTH + DRESSED + "; plt.ylabel('')", "Name the vertical axis"),
        ("ecdf", "plt.step(LIVES, 1 - SHARES)" + NAMED, "the complement"),
        ("ecdf", "plt.step(np.roll(LIVES, 9), SHARES)" + NAMED, "does not show"),
        ("ecdf", "plt.plot(LIVES, 1 - np.exp(-((LIVES / 1000) ** 2)))" + NAMED, "does not show"),
        ("histogram", "plt.hist(LIVES, EDGES)" + NAMED, "does not show"),
        ("histogram", "plt.hist(LIVES, 5, density=True)" + NAMED, "does not show"),
    ],
)
def test_a_wrong_figure_is_told_what_it_lacks(task, code, said):
    got = verdict(task, code)
    assert got.status == "wrong" and said in got.message


def test_an_empty_figure_is_no_answer_and_a_huge_one_is_refused():
    assert verdict("q", "ax.set_xlabel('t')").status == "unanswered"
    assert "at most 50000 points" in verdict("q", "plt.plot(range(60_000))").message
    assert "A figure is expected" in verdict("q", "", "T").message
