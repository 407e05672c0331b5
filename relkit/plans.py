"""Life-test plans: their names, their simulation, total time on test, and censoring.

A plan's name has three parts, as in [NUr]. N units start together. A failed unit is left (U),
replaced by a new one (R) or repaired (M). The test ends when all have failed (N), at a time (T),
at the r-th failure (r), or at whichever of the last two comes first (r,T).
"""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relkit.arguments import Floats, Random, checked_times, generator, positive, whole
from relkit.errors import InputError
from relkit.i18n import _
from relkit.laws import Law
from relkit.laws.base import checked_law
from relkit.laws.integrals import first_time

__all__ = ["PLANS", "LifeTest", "censor", "observe", "plan_name", "simulate", "total_time"]

PLANS = ("NUN", "NUT", "NUr", "NU(r,T)", "NRT", "NRr", "NR(r,T)", "NMT", "NMr", "NM(r,T)")
MAX_UNITS = MAX_FAILURES = 1_000_000
# Cyrillic letters of Ukrainian and Russian books, and the Latin B that looks like one of them.
_LETTERS = str.maketrans("бвbмт", "urrmt")


@dataclass(frozen=True, eq=False)
class LifeTest:
    """The record of one test of `n` units, with its failures in order of time.

    `failure_times` count from the start of the test. `failure_units` give the place, 0 to n − 1,
    of each failure: a replacement takes the place of the unit that failed.

    >>> test = observe("[NUr]", [30, 10, 40, 20], r=2)
    >>> test.duration, test.failure_units.tolist(), test.total_time
    (20.0, [1, 3], 70.0)
    """

    plan: str
    n: int
    duration: float
    failure_times: Floats
    failure_units: NDArray[np.intp]

    @property
    def failures(self) -> int:
        return len(self.failure_times)

    @property
    def total_time(self) -> float:
        """The working time of all units together."""
        return total_time(self.plan, self.n, self.failure_times, self.duration)

    def sample(self) -> tuple[Floats, NDArray[np.bool_]]:
        """(times, failed) for `fitting.fit`: each unit's age at failure, then the survivors'.

        An age counts from the unit's installation. M plans are refused: the times between the
        repairs of an ageing unit are not a sample of lifetimes.

        >>> observe("[NUT]", [30, 10, 40], time=25).sample()
        (array([10., 25., 25.]), array([ True, False, False]))
        """
        if self.plan[1] == "M":
            raise InputError(_("Times between repairs are not a sample of lifetimes."))
        installed = np.zeros(self.n)
        ages = np.empty(self.failures)
        for index, unit in enumerate(self.failure_units):
            ages[index] = self.failure_times[index] - installed[unit]
            installed[unit] = self.failure_times[index]
        working = installed < self.duration
        if self.plan[1] == "U":
            working[self.failure_units] = False
        times = np.concatenate([ages, self.duration - installed[working]])
        return times, np.arange(len(times)) < self.failures


def simulate(
    plan: str,
    law: Law,
    n: int,
    *,
    r: int | None = None,
    time: float | None = None,
    rng: Random = None,
) -> LifeTest:
    """One random test of `n` units whose lifetimes follow `law`.

    Replacement and repair take no time. A replacement is new; a repaired unit keeps its age
    (minimal repair), so R and M agree only for the exponential law. A law that allows negative
    times is cut off at zero.

    Give `r` and `time` as the plan's name asks for them. `rng` is a generator or a seed.

    >>> from relkit.laws import Weibull
    >>> simulate("[NUr]", Weibull(scale=2000, shape=3.2), 50, r=10, rng=1).failures
    10
    """
    name, n = plan_name(plan), whole("n", n, 1, MAX_UNITS)
    r, time = _limits(name, n, r, time)
    law, source = checked_law("law", law), generator(rng)
    if name[1] == "U":
        return _stopped(name, n, _lifetimes(law, source, (n,)), np.arange(n), r, time)
    draw = _replacements if name[1] == "R" else _repairs
    return _stopped(name, n, *draw(law, source, n, r, time), r, time)


def observe(
    plan: str, lifetimes: ArrayLike, *, r: int | None = None, time: float | None = None
) -> LifeTest:
    """What a test without replacement (U) would record of units with these lifetimes.

    >>> test = observe("[NUT]", [30, 10, 40, 20], time=25)
    >>> test.failures, test.total_time
    (2, 80.0)
    """
    name, lives = plan_name(plan), checked_times(lifetimes)
    if name[1] != "U":
        raise InputError(_("Plan [{plan}] needs more than one lifetime a unit.").format(plan=name))
    n = len(lives)
    return _stopped(name, n, lives, np.arange(n), *_limits(name, n, r, time))


def censor(lifetimes: ArrayLike, r: int) -> tuple[Floats, NDArray[np.bool_]]:
    """(times, failed) of a sample whose test stops at the r-th failure, in order of time.

    >>> censor([30, 10, 40, 20], 2)
    (array([10., 20., 20., 20.]), array([ True,  True, False, False]))
    """
    ordered = np.sort(checked_times(lifetimes))
    r = whole("r", r, 1, len(ordered))
    return np.minimum(ordered, ordered[r - 1]), np.arange(len(ordered)) < r


def total_time(plan: str, n: int, failure_times: ArrayLike, duration: float) -> float:
    """Total time on test: Σt + (n − r)·duration under U, and n·duration under R and M.

    Under the exponential law the mean life is estimated as this total over the failures.

    >>> total_time("[NUT]", 4, [10, 20], 25), total_time("[NRT]", 4, [10, 20], 25)
    (80.0, 100.0)
    """
    name, n = plan_name(plan), whole("n", n, 1, MAX_UNITS)
    times, duration = checked_times(failure_times, least=0), positive("duration", duration)
    if np.any(times > duration):
        raise InputError(_("A failure is later than the end of the test."))
    if name[1] != "U":
        return n * duration
    if len(times) > n or (name == "NUN" and len(times) < n):
        message = _("Plan [{plan}] with N = {n} cannot have this number of failures: {r}.")
        raise InputError(message.format(plan=name, n=n, r=len(times)))
    return float(times.sum() + (n - len(times)) * duration)


def plan_name(text: str) -> str:
    """The name in `PLANS` of a plan, however a book writes it.

    Brackets, commas, spaces and case do not matter.

    >>> plan_name("[N, Б, (T, r)]")
    'NU(r,T)'
    """

    def key(name: str) -> str:
        return re.sub(r"[\s\[\](),;]", "", name).lower().translate(_LETTERS)

    for name in PLANS:
        if key(str(text)) in (key(name), key(name.replace("r,T", "T,r"))):
            return name
    message = _("There is no test plan '{plan}'. The plans are: {known}.")
    raise InputError(message.format(plan=text, known=", ".join(f"[{name}]" for name in PLANS)))


def _limits(plan: str, n: int, r: int | None, time: float | None) -> tuple[int | None, float]:
    """The failure count and the time that end the test; None and infinity where there is none."""
    for letter, argument, value in (("r", "r", r), ("T", "time", time)):
        if letter in plan and value is None:
            raise InputError(_("Plan [{plan}] needs '{name}'.").format(plan=plan, name=argument))
        if letter not in plan and value is not None:
            message = _("Plan [{plan}] does not use '{name}'.")
            raise InputError(message.format(plan=plan, name=argument))
    if r is not None:
        r = whole("r", r, 1, n if plan[1] == "U" else MAX_FAILURES)
    return (n if plan == "NUN" else r), (np.inf if time is None else positive("time", time))


def _stopped(
    plan: str, n: int, times: Floats, units: NDArray[np.intp], r: int | None, time: float
) -> LifeTest:
    order = np.argsort(times, kind="stable")[:r]
    order = order[times[order] <= time]
    duration = times[order[-1]] if len(order) == r else time
    return LifeTest(plan, n, float(duration), times[order], units[order])


def _lifetimes(law: Law, rng: np.random.Generator, shape: tuple[int, ...]) -> Floats:
    below_zero = float(law.cdf(0.0))
    if below_zero > 0.5:
        raise InputError(_("Most of this law lies below zero, so it gives no lifetimes."))
    return np.asarray(law.quantile(rng.uniform(below_zero, 1, shape)))


def _too_many() -> InputError:
    message = _("This test has too many failures to simulate. The limit is {limit}.")
    return InputError(message.format(limit=MAX_FAILURES))


def _replacements(
    law: Law, rng: np.random.Generator, n: int, r: int | None, time: float
) -> tuple[Floats, NDArray[np.intp]]:
    """Failures at n places, each renewed until it has outlasted the test."""
    times, units = np.empty(0), np.empty(0, dtype=np.intp)
    clocks, end, batch = np.zeros(n), time, 1
    while len(running := np.flatnonzero(clocks <= end)):
        batch = min(batch, max(1, MAX_FAILURES // len(running)))
        ahead = clocks[running, None] + _lifetimes(law, rng, (len(running), batch)).cumsum(axis=1)
        clocks[running] = ahead[:, -1]
        times, units = np.append(times, ahead), np.append(units, running.repeat(batch))
        if r is not None and len(times) >= r:
            end = min(end, np.partition(times, r - 1)[r - 1])
        times, units = times[times <= end], units[times <= end]
        if len(times) > (MAX_FAILURES if r is None else 2 * MAX_FAILURES):
            raise _too_many()
        batch *= 2
    return times, units


def _repairs(
    law: Law, rng: np.random.Generator, n: int, r: int | None, time: float
) -> tuple[Floats, NDArray[np.intp]]:
    """Under minimal repair, failures are a Poisson flow of rate n in the cumulative hazard."""
    start = -float(law.logsf(0.0))
    if r is None:
        span = -float(law.logsf(time)) - start
        if not n * span <= MAX_FAILURES:
            raise _too_many()
        hazards = rng.uniform(0, span, rng.poisson(n * span))
    else:
        hazards = rng.exponential(1 / n, r).cumsum()
    return _age_at_hazard(law, start + hazards), rng.integers(n, size=len(hazards), dtype=np.intp)


def _age_at_hazard(law: Law, hazards: Floats) -> Floats:
    """Solve −ln P(t) = hazard. A quantile cannot: 1 − exp(−hazard) soon rounds to 1."""
    low, high = np.zeros(len(hazards)), np.full(len(hazards), 1e300)
    return first_time(lambda t: -law.logsf(t) >= hazards, low, high)
