"""The solvers of lab 4. Their optional arguments make the usual mistakes."""

from dataclasses import astuple
from typing import Any

import numpy as np
from scipy.special import chdtri

from relkit import goodness
from relkit.errors import InputError
from relkit.fitting import fit
from relkit.i18n import N_
from relkit.laws import Law
from relkit.workbook import Curve, Scope

from . import data, design

ALPHA = 0.05
CV_MARGIN = 0.3
# The limits of √N·D and of Nω² that books print, for a law named beforehand.
TABLED_D, TABLED_OMEGA = 1.36, 0.461
FAR_OMEGA = 0.743  # the tabled limit at the level 0.01: so poor a fit shows in the bars
# The same limits for a fitted law, from 30,000 simulated samples of 150 times. They do not
# depend on the parameters, except that those of DN grow with v.
_FITTED_LIMITS = {
    "exponential": (1.08, 0.220),
    "normal": (0.89, 0.125),
    "weibull": (0.88, 0.124),
    "lognormal": (0.89, 0.125),
}
_DN_CV = (0.15, 0.5, 1, 2, 4)
_DN_LIMITS = (0.90, 0.92, 0.97, 1.05, 1.11), (0.127, 0.135, 0.158, 0.196, 0.233)


def steps_figure(s: Scope, top: float = 1) -> list[Curve]:
    shares = np.arange(1, len(s.times) + 1) / len(s.times)
    return [Curve(N_("the steps of F*"), np.sort(s.times), top * shares, "steps")]


def intervals(s: Scope, count: int | None = None) -> Any:
    count = count or data.interval_count(len(s.times))
    return np.array([count, np.ptp(s.times) / count])


def edges(s: Scope) -> Any:
    return goodness.histogram(s.times, s["intervals"][0]).edges


def counts(s: Scope) -> Any:
    return np.histogram(s.times, edges(s))[0]


def working(s: Scope) -> Any:
    return len(s.times) - np.cumsum(s["counts"]) + s["counts"]


def rates(s: Scope, divisor: Any) -> Any:
    return s["counts"] / (divisor * s["intervals"][1])


def hazard(s: Scope, divisor: Any) -> Any:
    return np.array([working(s) / len(s.times), rates(s, divisor)])


def at_interval_ends(s: Scope) -> Any:
    left = working(s) - s["counts"]
    with np.errstate(divide="ignore"):
        return np.array([left / len(s.times), rates(s, left)])


def bars_figure(s: Scope, width: float | None = None) -> list[Curve]:
    middles = edges(s)[:-1] + (np.diff(edges(s)) if width is None else width) / 2
    return [
        Curve(N_("the bars of the density"), middles, s["density"], "bars"),
        Curve(N_("the bars of the hazard"), middles, s["hazard"][1], "bars"),
    ]


def bars_on_edges(s: Scope, panels: set[int]) -> list[Curve]:
    """The bars of these panels are centred on their left edges."""
    return [bars_figure(s, 0 if k in panels else None)[k] for k in (0, 1)]


def step_gaps(shares: Any) -> Any:
    """How far each step's top is above the law, and how far its foot is below."""
    tops = np.arange(1, len(shares) + 1) / len(shares) - shares
    return np.array([tops, 1 / len(shares) - tops])


def gaps(shares: Any, largest: Any = np.max, constant: float = 1 / 12) -> Any:
    both = step_gaps(shares)
    return np.array([largest(both), constant / len(shares) + np.sum((both[0] - both[1]) ** 2) / 4])


def design_shares(s: Scope) -> Any:
    return s["design_law"](np.sort(s.times))


def design_test(s: Scope) -> Any:
    distance = s["gaps"](design_shares(s))[0]
    return np.array([distance, distance > TABLED_D / np.sqrt(len(s.times))])


def design_ages(s: Scope) -> Any:
    """Ages on both sides of every bend of the hazard, and on none."""
    return np.round(s.b * np.array([0.2, 0.3, 0.6, 0.9, 1.3, 1.7, 2.3, 3]))


def hazard_times_age(s: Scope, t: Any) -> Any:
    slope = (design.areas(s, t + 1e-3) - design.areas(s, t)).sum(axis=0) / 1e-3
    return -np.expm1(-slope * t)


def fitted_laws(times: Any) -> dict[str, Law]:
    return {name: fit(times, law=name).law for name in data.CANDIDATES}


def candidate_law(s: Scope) -> Law:
    return fit(s.times, law=s["candidate"]).law


def pearson_tests(times: Any) -> dict[str, tuple[float, float]]:
    """χ² and its limit for each law, but one so far off that it leaves too few groups."""
    tests = {}
    for name, law in fitted_laws(times).items():
        try:
            test = goodness.pearson(times, law, fitted=len(law.parameters), alpha=ALPHA)
        except InputError:
            continue
        tests[name] = (test.statistic, test.critical)
    return tests


def fitted_limits(law: Law, n: int) -> Any:
    limits = _FITTED_LIMITS.get(law.name) or [np.interp(law.cv(), _DN_CV, y) for y in _DN_LIMITS]
    return np.array(limits) / [np.sqrt(n), 1]


def all_tests(times: Any, distances: Any = gaps) -> dict[str, Any]:
    """For each law that can be tested, the rows χ², D and Nω², each with its limit."""
    laws, tests = fitted_laws(times), {}
    for name, first in pearson_tests(times).items():
        found = distances(laws[name].cdf(np.sort(times))), fitted_limits(laws[name], len(times))
        tests[name] = np.array([first, *np.transpose(found)])
    return tests


def own_tests(s: Scope) -> dict[str, Any]:
    """With the student's own function for D and Nω², and their own χ² for their candidate."""
    tests, (statistic, freedom, _rejected) = all_tests(s.times, s["gaps"]), s["chi_square"]
    if freedom >= 1:
        tests[s["candidate"]][0] = statistic, chdtri(freedom, ALPHA)
    return tests


def worst_ratios(tests: dict[str, Any]) -> dict[str, float]:
    return {name: float(np.max(rows[:, 0] / rows[:, 1])) for name, rows in tests.items()}


def passing(ratios: dict[str, float]) -> list[str]:
    return [name for name, ratio in ratios.items() if ratio <= 1]


def has_like_spread(law: Law, sample: Any) -> bool:
    return bool(abs(law.cv() / sample[1] - 1) <= CV_MARGIN)


def supported(times: Any, ratios: dict[str, float], sample: Any) -> list[str]:
    """The laws that pass, closest to the `sample`'s characteristics first, or the least bad."""
    laws, kept = fitted_laws(times), passing(ratios)
    # A test can pass a law whose tail, and so its v, is far off.
    kept = [name for name in kept if has_like_spread(laws[name], sample)] or kept
    # Skewness and kurtosis may be near 0, and are noisy: they get fixed, wide yardsticks.
    yardsticks = [sample[0], sample[1], 5, 25, sample[4]]

    def gap(name: str) -> float:
        return np.sum(abs(characteristics(laws[name]) - sample) / yardsticks)

    return sorted(kept, key=gap) or [min(ratios, key=ratios.__getitem__)]


def truly_supported(times: Any) -> list[str]:
    return supported(times, worst_ratios(all_tests(times)), characteristics(times))


def worth_testing(times: Any) -> list[str]:
    near = [name for name, rows in all_tests(times).items() if rows[2, 0] <= FAR_OMEGA]
    return near + truly_supported(times)


def choices(s: Scope) -> tuple[list[str], dict[str, float]]:
    """The laws that may be chosen, and the worst ratio of every law."""
    ratios = worst_ratios(own_tests(s))
    return supported(s.times, ratios, s["characteristics"]), ratios


def final_choice(s: Scope) -> tuple[str, float]:
    laws, ratios = choices(s)
    return laws[0], ratios[laws[0]]


def edge_shares(s: Scope, law: Law, stretched: bool = True) -> Any:
    shares = law.cdf(edges(s))
    if stretched:
        shares[[0, -1]] = 0, 1
    return shares


def merged(s: Scope, expected: str = "expected_counts", groups: str = "merged_groups") -> Any:
    return np.add.reduceat([s["counts"], s[expected]], np.asarray(s[groups], int), axis=1)


def pearson(groups: Any, lost: int, divisor: Any = None) -> Any:
    observed, expected = groups
    terms = (observed - expected) ** 2 / (expected if divisor is None else divisor)
    return np.array([terms.sum(), len(terms) - lost])


def chi_square(s: Scope, fitted: int | None = None, divisor: Any = None) -> Any:
    fitted = len(candidate_law(s).parameters) if fitted is None else fitted
    statistic, freedom = pearson(merged(s), 1 + fitted, divisor)
    return np.array([statistic, freedom, statistic > chdtri(freedom, ALPHA)])


def backwards(answer: Any) -> Any:
    return np.append(answer[:-1], 1 - answer[-1])


def characteristics(source: Any) -> Any:
    return np.array(astuple(goodness.characteristics(source)))


def with_next_t10(times: Any) -> Any:
    return np.append(characteristics(times)[:-1], np.sort(times)[int(np.ceil(len(times) / 10))])


def kaplan_meier(failed: Any) -> Any:
    return np.cumprod(1 - failed / np.arange(len(failed), 0, -1))


def bearing_laws() -> list[Law]:
    return [fit(data.bearing_lives(), law=name).law for name in ("weibull", "exponential")]


def bearing_rating(s: Scope, share: float, worse: bool = False) -> Any:
    laws, lives = bearing_laws(), np.sort(data.bearing_lives())
    distances = [s["gaps"](law.cdf(lives))[0] for law in laws]
    law = laws[np.argmax(distances) if worse else np.argmin(distances)]
    return np.array([*distances, law.quantile(share)])
