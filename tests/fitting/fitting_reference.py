"""Textbook likelihoods and a general optimiser, which share no code with relkit."""

from types import SimpleNamespace

import mpmath
import numpy as np
from scipy import optimize, special

DOUBLE = SimpleNamespace(
    exp=np.exp,
    Phi=special.ndtr,
    phi=lambda z: np.exp(-z * z / 2) / np.sqrt(2 * np.pi),
    log=np.log,
    loggamma=special.gammaln,
    upper=special.gammaincc,
)
EXACT = SimpleNamespace(
    exp=mpmath.exp,
    Phi=mpmath.ncdf,
    phi=mpmath.npdf,
    log=mpmath.log,
    loggamma=mpmath.loggamma,
    upper=lambda k, x: mpmath.gammainc(k, x, regularized=True),
)
TRUE = {
    "exponential": (0.5,),
    "weibull": (2.0, 1.7),
    "rayleigh": (1.5,),
    "normal": (2.0, 0.3),
    "truncated-normal": (2.0, 1.0),
    "lognormal": (0.5, 0.6),
    "gamma": (3.0, 0.7),
    "uniform": (1.0, 3.0),
    "alpha": (4.0, 8.0),
    "dm": (2.0, 0.5),
    "dn": (2.0, 0.5),
}
REGULAR = [name for name in TRUE if name != "uniform"]


def density_and_survival(name, t, a, b=None, m=DOUBLE):
    if name == "exponential":
        return a * m.exp(-a * t), m.exp(-a * t)
    if name in ("weibull", "rayleigh"):
        a, b = (a, b) if name == "weibull" else (a * 2**0.5, 2)
        return b / t * (t / a) ** b * m.exp(-((t / a) ** b)), m.exp(-((t / a) ** b))
    if name in ("normal", "truncated-normal"):
        kept = 1 if name == "normal" else m.Phi(a / b)
        return m.phi((t - a) / b) / b / kept, m.Phi((a - t) / b) / kept
    if name == "lognormal":
        z = (m.log(t) - a) / b
        return m.phi(z) / b / t, m.Phi(-z)
    if name == "gamma":
        return m.exp(a * m.log(t / b) - t / b - m.loggamma(a)) / t, m.upper(a, t / b)
    if name == "uniform":
        return ((a <= t) & (t <= b)) / (b - a), np.clip((b - t) / (b - a), 0, 1)
    if name == "alpha":
        return m.phi(a - b / t) * b / t**2 / m.Phi(a), (m.Phi(b / t - a) - m.Phi(-a)) / m.Phi(a)
    width = b * (a * t) ** 0.5
    z = (t - a) / width
    if name == "dm":
        return m.phi(z) * (t + a) / (2 * t * width), m.Phi(-z)
    return m.phi(z) * a / (t * width), m.Phi(-z) - m.exp(2 / b**2) * m.Phi(-(t + a) / width)


def loglik(name, times, failed, values):
    with np.errstate(all="ignore"):
        total = np.log(np.where(failed, *density_and_survival(name, times, *values))).sum()
    return total if np.isfinite(total) else -1e300


def exact_loglik(name, times, failed, values):
    pairs = (density_and_survival(name, mpmath.mpf(t), *values, m=EXACT) for t in times)
    return sum(mpmath.log(pair[0 if f else 1]) for pair, f in zip(pairs, failed, strict=True))


def optimised(name, times, failed):
    """The highest log-likelihood that Nelder and Mead's search finds, and its parameters."""
    signed = np.array([name in ("normal", "truncated-normal", "lognormal", "uniform"), False])
    start = np.array((0.0, 2 * times.max()) if name == "uniform" else TRUE[name])
    if name in ("normal", "truncated-normal"):
        start = np.array([times.mean(), times.max()])
    if name == "lognormal":
        start = np.array([0.0, np.ptp(np.log(times))])
    if name == "alpha":
        start = np.array([1.0, times.min()])
    signed = signed[: start.size]

    def values(x):
        with np.errstate(over="ignore"):
            return np.where(signed, x, np.exp(x))

    def cost(x):
        v = values(x)
        if name == "truncated-normal" and v[0] < -30 * v[1]:  # Φ underflows
            return 1e300
        return -loglik(name, times, failed, v)

    x = np.where(signed, start, np.log(np.where(signed, 1, start)))
    settings = {"xatol": 1e-7, "fatol": 1e-11, "maxfev": 1000}
    found = optimize.minimize(cost, x, method="Nelder-Mead", options=settings)
    return -found.fun, values(found.x)


def censored(lives, kind, rng):
    """Complete, stopped at a time, stopped at an early failure, or suspended at random."""
    ordered = np.sort(lives)
    ends = [
        np.inf,
        ordered[lives.size * 2 // 3] * 1.01,
        ordered[max(2, lives.size // 5)],
        np.where(np.arange(lives.size) < 2, np.inf, rng.permutation(lives) * 1.2),
    ][kind % 4]
    return np.minimum(lives, ends), lives <= ends


def inspected(lives, kind, rng):
    """(left, right, entry): on a schedule, at one visit each, entered late, or all of these."""
    entry = np.zeros(lives.size)
    if kind % 4 >= 2:
        entry = rng.permutation(lives) * rng.uniform(0.3, 1, lives.size)
        entry[::5] = 0
        lives, entry = lives[lives > entry], entry[lives > entry]
    if kind % 4 == 0:
        visits = np.array([0, *np.quantile(lives, [0.15, 0.4, 0.6, 0.8]), np.inf])
        after = visits.searchsorted(lives)
        return visits[after - 1], visits[after], entry
    visit = np.maximum(rng.permutation(lives) * 1.05, entry * 1.1)
    left, right = np.where(lives > visit, visit, entry), np.where(lives > visit, np.inf, visit)
    exact = (lives <= visit) & [False, False, True, rng.random(lives.size) < 0.5][kind % 4]
    return np.where(exact, lives, left), np.where(exact, lives, right), entry


def inspected_loglik(name, rows, values, m=DOUBLE):
    """For rows of (left, right, entry), one by one."""

    def survival(t):
        if t == np.inf or (t == 0 and name != "normal"):
            return int(t == 0)
        return density_and_survival(name, t, *values, m=m)[1]

    total = 0
    for left, right, entry in rows:
        if left == right:
            chance = density_and_survival(name, left, *values, m=m)[0]
        else:
            chance = survival(left) - survival(right)
        total += m.log(chance / (survival(entry) if entry else 1))
    return total
