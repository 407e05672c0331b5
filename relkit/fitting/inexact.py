"""The maximum of a likelihood with intervals or late entry.

Newton's method takes a few passes over the data. Where it does not settle, the nested search of
`Profile` finds the peak or shows that there is none.
"""

import math
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import gammainc, gammaincc, gammaln, log_ndtr, ndtr

from relkit.arguments import Floats
from relkit.errors import InputError
from relkit.fitting.likelihood import Likelihood
from relkit.fitting.profiles import PROFILES
from relkit.fitting.search import Peak, Profile, falling_root
from relkit.laws import LAWS
from relkit.laws.tails import normal_logpdf

# The log-likelihood, its gradient and its Hessian, with `inner` in units of `inner_width`.
Derivatives = tuple[float, Floats, Floats]

_STEP = 5e-3
_SETTLED = 1e-7
_GRID = 0.004  # in ln t
_FIXED_SHAPES = {"exponential": 1.0, "rayleigh": 2.0}


def profile_of(name: str, likelihood: Likelihood) -> Profile:
    if likelihood.is_plain:
        return PROFILES[name](likelihood.failures, likelihood.suspensions)
    if name in ("weibull", *_FIXED_SHAPES):
        return _Extreme(name, likelihood)
    if name == "gamma":
        return _Gamma(name, likelihood)
    return (_Gaussian if name in ("normal", "lognormal") else _Differenced)(name, likelihood)


class _Climbed(Profile):
    """A profile whose peak is sought by Newton's method first."""

    free = slice(0, 2)  # the coordinates that may move
    inner_limits = (-1e5, 1e5)

    def derivatives(self, outer: float, inner: float) -> Derivatives:
        raise NotImplementedError

    def scores(self, outer: float, inner: float) -> tuple[float, float]:
        by_outer, by_inner = self.derivatives(outer, inner)[1]
        return by_outer, by_inner

    def summit(self) -> float:
        return self._peak[0]

    def maximum(self) -> Peak:
        outer, inner, information = self._peak
        by_outer = self._change((outer - 5e-4, inner), (outer + 5e-4, inner))
        by_inner = self._change((outer, inner - 5e-4), (outer, inner + 5e-4))
        slopes = np.column_stack([by_outer, by_inner * self.inner_width(outer)])[:, self.free]
        sizes, axes = np.linalg.eigh(information)
        return Peak(self.values(outer, inner), slopes @ axes / np.sqrt(sizes))

    @cached_property
    def _peak(self) -> tuple[float, float, Floats]:
        peak = self._climb(*self.start)
        if peak is None:
            with suppress(ArithmeticError, InputError):
                outer = super().summit() if self.free.start == 0 else self.start[0]
                peak = self._climb(outer, self.ridge(outer))
        if peak is None:
            raise self.no_maximum()
        self._ridge[peak[0]] = peak[1]
        return peak

    def _climb(self, outer: float, inner: float) -> tuple[float, float, Floats] | None:
        """The peak and the observed information there, or None if the steps do not settle."""
        here, step = self._tried(outer, inner), np.zeros(2)
        for _attempt in range(60):
            if here is None or outer < self.lowest or inner < self.inner_limits[0]:
                break
            height, slope, information = here[0], here[1][self.free], -here[2][self.free, self.free]
            sizes, axes = np.linalg.eigh(information)
            # Late entry can bend the surface upwards. The step must lead uphill there too.
            step[self.free] = axes @ (slope @ axes / np.abs(sizes))
            length, width = float(np.abs(step).max()), self.inner_width(outer)
            if length < _SETTLED or (length < 1e-4 and slope @ step[self.free] < _SETTLED**2):
                is_peak = sizes[0] > 1e-9 * sizes[-1]
                return (outer + step[0], inner + step[1] * width, information) if is_peak else None
            step /= max(1.0, abs(step[0]), abs(step[1]) / 4)
            for _halving in range(20):
                here = self._tried(outer + step[0], inner + step[1] * width)
                if here and (here[0] >= height or (length < 1e-3 and sizes[0] > 0)):
                    break
                step /= 2
            else:
                break
            outer, inner = outer + step[0], inner + step[1] * width
        return None

    def _tried(self, outer: float, inner: float) -> Derivatives | None:
        with suppress(ArithmeticError, InputError):
            found = self.derivatives(outer, inner)
            if math.isfinite(found[0] + found[2].sum()):
                return found
        return None

    def _search_inner(self, outer: float) -> float:
        nearest = min(self._ridge, key=lambda seen: abs(seen - outer), default=None)
        start = self.start[1] if nearest is None else self._ridge[nearest]
        width, limits = self.inner_width(outer), self.inner_limits
        inner = falling_root(
            lambda inner: self.inner_score(outer, inner), start, limits, width / 4, 1e-7 * width
        )
        if inner == math.inf:
            raise FloatingPointError
        return max(inner, limits[0])


class _Differenced(_Climbed):
    """Any law, in the coordinates of its plain profile, by differences of the fourth order."""

    def __init__(self, name: str, likelihood: Likelihood) -> None:
        self._family, self._likelihood = LAWS[name], likelihood
        self._plain = plain = PROFILES[name](likelihood.middles, likelihood.suspensions)
        self.located = plain.located
        self.start = self._first_guess(plain)
        # Nearer than this to a law's limit, the differences are rounding.
        self.lowest = {"truncated-normal": plain.lowest, "gamma": -4.0}.get(name, plain.lowest + 9)
        self.inner_limits = (self.start[1] - 18, 700.0)

    def _first_guess(self, plain: Profile) -> tuple[float, float]:
        return plain.start[0], plain.ridge(plain.start[0])

    def values(self, outer: float, inner: float) -> tuple[float, ...]:
        return self._plain.values(outer, inner)

    def edge(self) -> str:
        return self._plain.edge()

    def _height(self, outer: float, inner: float) -> float:
        return self._likelihood(self._family(*self.values(outer, inner)))

    def inner_score(self, outer: float, inner: float) -> float:
        step = 1e-4 * self.inner_width(outer)
        return self._height(outer, inner + step) - self._height(outer, inner - step)

    def derivatives(self, outer: float, inner: float) -> Derivatives:
        height, width = self._height(outer, inner), self.inner_width(outer)
        rises = np.array(
            [
                [self._height(outer + k * x, inner + k * y * width) for k in (-2, -1, 1, 2)]
                for x, y in ((_STEP, 0), (0, _STEP), (_STEP, _STEP))
            ]
        )
        rises -= height
        first, second, both = rises @ [-1, 16, 16, -1] / (12 * _STEP**2)
        mixed = (both - first - second) / 2
        slope = rises[:2] @ [1, -8, 8, -1] / (12 * _STEP)
        return height, slope, np.array([[first, mixed], [mixed, second]])


class _Gamma(_Differenced):
    """The derivatives by the scale have a formula, which spares most incomplete gamma functions."""

    def __init__(self, name: str, likelihood: Likelihood) -> None:
        super().__init__(name, likelihood)
        self._times = np.concatenate([likelihood.ages, likelihood.left, likelihood.right])
        self._logs = np.log(self._times)
        nodes, self._nearest = np.unique(np.rint(self._logs / _GRID), return_inverse=True)
        self._nodes = np.exp(nodes * _GRID)
        self._gaps = np.nan_to_num(self._logs - (nodes * _GRID)[self._nearest])
        self._weights = np.append(likelihood.weights, likelihood.counts)
        failures = likelihood.failures
        self._sums = failures.size, failures.sum(), np.log(failures).sum()

    def _first_guess(self, plain: Profile) -> tuple[float, float]:
        """With many failures their own mean is near enough, and a search costs more than a step."""
        data = self._likelihood
        is_ample = data.failures.size > max(1000, data.suspensions.size)
        return plain.start if is_ample else super()._first_guess(plain)

    def _tails(self, k: float, scale: float, x: Floats, kernel: Floats) -> tuple[Any, Floats]:
        """Which x are past the mean; and F before it and F − 1 after it, so no tail loses digits.

        For many times, F is found on a grid of ln t. From the nearest node, the trapezoid rule with
        Euler and Maclaurin's correction integrates the kernel, which is dF/d(ln t).
        """
        is_crowded = 4 * self._nodes.size < x.size and max(k, x.max()) * _GRID < 0.2
        at = self._nodes / scale if is_crowded else x
        late, tail = at > k, np.empty(at.size)
        tail[late], tail[~late] = -gammaincc(k, at[late]), gammainc(k, at[~late])
        if not is_crowded:
            return late, tail
        start, h, i = np.exp(k * np.log(at) - at - gammaln(k)), self._gaps, self._nearest
        bend = (start * (k - at))[i] - kernel * (k - x)
        return late[i], tail[i] + h / 2 * (start[i] + kernel + h / 6 * bend)

    def derivatives(self, outer: float, inner: float) -> Derivatives:
        if outer < 3:  # past this the kernel's terms cancel, and the law's own care is needed
            near = np.array([self._by_scale(outer + k * _STEP, inner) for k in range(-2, 3)])
            if np.isfinite(near).all():
                height, slope, bend = near[2]
                rises = (near - near[2]).T[:2]
                by_outer, mixed = rises @ [1, -8, 0, 8, -1] / (12 * _STEP)
                twice = rises[0] @ [-1, 16, 0, 16, -1] / (12 * _STEP**2)
                width = self.inner_width(outer)
                hessian = [[twice, mixed * width], [mixed * width, bend * width**2]]
                return (
                    height + self._likelihood.constant,
                    np.array([by_outer, slope * width]),
                    np.array(hessian),
                )
        return super().derivatives(outer, inner)

    def _by_scale(self, outer: float, inner: float) -> tuple[float, float, float]:
        """The log-likelihood and its first two derivatives by `inner`."""
        (k, scale), size = self.values(outer, inner), self._likelihood.ages.size
        x = self._times / scale
        kernel = np.exp(k * (self._logs - math.log(scale)) - x - gammaln(k))
        late, tail = self._tails(k, scale, x, kernel)

        def rise(values: Floats, at_infinity: float = 0) -> Floats:
            start, end = values[size:].reshape(2, -1)
            survivors = at_infinity - values[:size]
            return np.append(survivors, end - start) if start.size else survivors

        mass, w = np.add(rise(tail), rise(late.astype(float), 1)), self._weights
        first, second = rise(kernel) / mass, rise(kernel * (k - x)) / mass
        r, total, logs = self._sums
        total /= scale
        height = (k - 1) * logs - total - r * (gammaln(k) + k * math.log(scale))
        return height + w @ np.log(mass), total - r * k - w @ first, w @ (second - first**2) - total


class _Linear(_Climbed):
    """F depends on z = e^outer·y − inner alone, where y is the time or its logarithm.

    The derivatives are exact. Each kind of term gives ln(probability), and its derivatives by z.
    """

    def __init__(self, name: str, likelihood: Likelihood) -> None:
        self.name, self.data = name, likelihood
        times, counts = likelihood.guesses
        self.unit = float(times.max())
        self.guesses = self._scaled(times)
        self.centre = float(counts @ self.guesses) / likelihood.r
        self.guesses -= self.centre
        self.x, self.ages, left, self.right = (
            self._scaled(times) - self.centre
            for times in (likelihood.failures, likelihood.ages, likelihood.left, likelihood.right)
        )
        self.left = np.where(np.isinf(left), 0.0, left)
        self.unbounded = np.where(np.isinf(left), -np.inf, 0.0)
        spread = math.hypot(
            math.sqrt(counts @ self.guesses**2 / likelihood.r), self.ages.max(initial=0) / 5
        )
        self.start = (-math.log(spread or 1), 0.0)
        self.lowest = self.start[0] - 5

    def _scaled(self, times: Floats) -> Floats:
        return times / self.unit if self.name == "normal" else np.log(times / self.unit)

    def inner_width(self, outer: float) -> float:
        return 1.0

    def density(self, z: Floats) -> tuple[Floats, Floats, Floats]:
        """ln f and its first two derivatives."""
        raise NotImplementedError

    def survival(self, z: Floats) -> tuple[Floats, Floats, Floats]:
        """ln P and its first two derivatives."""
        raise NotImplementedError

    def mass(self, start: Floats, end: Floats) -> tuple[Floats, ...]:
        """ln of an interval's probability; over that probability, f and then f′ at both ends."""
        raise NotImplementedError

    def derivatives(self, outer: float, inner: float) -> Derivatives:
        b, r, data = math.exp(outer), self.x.size, self.data
        # The height, then the derivatives of Σ by a shift (1) and a stretch (y) of z.
        sums = np.zeros(6)
        for y, w, of in (
            (self.x, np.ones(r), self.density),
            (self.ages, data.weights, self.survival),
        ):
            if y.size:
                log, first, second = of(b * y - inner)
                wy = w * y
                sums += w @ log, w @ first, wy @ first, w @ second, wy @ second, wy @ (y * second)
        if data.counts.size:
            w, left, right = data.counts, self.left, self.right
            log, u, v, du, dv = self.mass(b * left - inner + self.unbounded, b * right - inner)
            shift, stretch, du_y, dv_y = v - u, v * right - u * left, du * left, dv * right
            bends = dv - du - shift**2, dv_y - du_y - shift * stretch
            terms = log, shift, stretch, *bends, dv_y * right - du_y * left - stretch**2
            sums += [w @ term for term in terms]
        height, shift_1, stretch_1, shift_2, mixed, stretch_2 = sums.tolist()
        bend = [[b * stretch_1 + b * b * stretch_2, -b * mixed], [-b * mixed, shift_2]]
        return height + r * outer, np.array([r + b * stretch_1, -shift_1]), np.array(bend)


class _Extreme(_Linear):
    """P = exp(−e^z): the Weibull law, and with a fixed shape the exponential and Rayleigh's."""

    def __init__(self, name: str, likelihood: Likelihood) -> None:
        super().__init__(name, likelihood)
        outer = self.start[0] + 0.25
        self.lowest = min(outer - 1, math.log(0.02))
        if name in _FIXED_SHAPES:
            outer, self.free, self.lowest = math.log(_FIXED_SHAPES[name]), slice(1, 2), -1.0
        b = math.exp(outer)
        exposure = float(likelihood.guesses[1] @ np.exp(b * self.guesses))
        exposure += float(likelihood.weights @ np.exp(b * self.ages))
        self.start = (outer, math.log(exposure / likelihood.r) if 0 < exposure < np.inf else 0.0)

    def values(self, outer: float, inner: float) -> tuple[float, ...]:
        shape = math.exp(outer)
        scale = self.unit * math.exp(self.centre + inner / shape)
        if self.name == "weibull":
            return scale, shape
        return (1 / scale if self.name == "exponential" else scale / math.sqrt(2),)

    def density(self, z: Floats) -> tuple[Floats, Floats, Floats]:
        log = -np.exp(z)
        return z + log, 1 + log, log

    def survival(self, z: Floats) -> tuple[Floats, Floats, Floats]:
        log = -np.exp(z)
        return log, log, log

    def mass(self, start: Floats, end: Floats) -> tuple[Floats, ...]:
        first, last = np.exp(start), np.exp(np.minimum(end, 300))
        share = -np.expm1(first - last)
        u, v = first / share, last * np.exp(first - last) / share
        return np.log(share) - first, u, v, u * (1 - first), v * (1 - last)


class _Gaussian(_Linear):
    """F = Φ(z): the normal and lognormal laws."""

    located = True

    def values(self, outer: float, inner: float) -> tuple[float, ...]:
        sigma = math.exp(-outer)
        mu = self.centre + inner * sigma
        if self.name == "normal":
            return mu * self.unit, sigma * self.unit
        return mu + math.log(self.unit), sigma

    def density(self, z: Floats) -> tuple[Floats, Floats, Floats]:
        return -z * z / 2, -z, np.full(z.size, -1.0)

    def survival(self, z: Floats) -> tuple[Floats, Floats, Floats]:
        log = np.log(ndtr(-z)) if z.max() < 30 else log_ndtr(-z)
        hazard = np.exp(normal_logpdf(z) - log)
        return log, -hazard, hazard * (z - hazard)

    def mass(self, start: Floats, end: Floats) -> tuple[Floats, ...]:
        # By symmetry every interval can be taken in the left tail, where Φ keeps its digits.
        near, far = np.minimum(end, -start), np.minimum(start, -end)
        if near.min() > -30:
            log = np.log(ndtr(near) - ndtr(far))
        else:
            log = log_ndtr(near) + np.log(-np.expm1(log_ndtr(far) - log_ndtr(near)))
        u, v = np.exp(normal_logpdf(start) - log), np.exp(normal_logpdf(end) - log)
        return log, u, v, -u * np.maximum(start, -1e300), -v * end
