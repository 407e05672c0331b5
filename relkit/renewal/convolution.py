"""Convolutions of lifetime laws, with the error under control.

Each law is moved onto a lattice, every bit of probability shared between its two neighbouring
points so that the mean stays exact. Only F is integrated, so an infinite density does no harm.
On the lattice a convolution is a product of FFTs. The step is halved, with Richardson's
extrapolation, until the answer stops changing.
"""

from collections.abc import Callable, Sequence

import numpy as np
from scipy import fft

from relkit.arguments import Floats
from relkit.errors import InputError
from relkit.i18n import _
from relkit.laws import Law

DENSITY, CUMULATIVE, INTEGRAL = 0, 1, 2  # how many times the lattice's masses are summed

_FIRST_CELLS, _MAX_CELLS = 2**9, 2**19
_AIM = 5e-8
# The finest lattice may fall short of the aim by this factor. A density has sharper corners.
_SLACK = {DENSITY: 2000, CUMULATIVE: 20, INTEGRAL: 20}
# The FFT is four lattices long, and what wraps round its end is damped by e^-28.
_PADDING, _DAMPING = 4, 28.0
_GAUSS, _WEIGHTS = np.polynomial.legendre.leggauss(3)
_TAIL = np.geomspace(1e-13, 0.02, 120)
_SHARES = np.concatenate([[0], _TAIL, np.linspace(0.025, 0.975, 191), 1 - _TAIL, [1]])


def convolve(
    laws: Sequence[Law], formula: Callable[..., np.ndarray], t: Floats, order: int = CUMULATIVE
) -> Floats:
    """At each t, the measure whose transform is `formula` of the laws' transforms.

    So `lambda f: f * f` gives F∗F. The result is 0 at t = 0.

    It costs O(m·log m) for m cells, where stepping through the integral equation costs O(m²).
    """
    result = np.zeros(t.shape)
    marks = [np.maximum(law.quantile(_SHARES), 0) for law in laws]
    # A lattice coarser than every law's spread would smooth the waves away, and seem converged.
    spread = max(5 * np.median(np.diff(law.quantile(np.linspace(0.05, 0.95, 19)))) for law in laws)
    waiting = t > 1e-290
    while waiting.any():
        # Early times get a finer lattice of their own, as curves may be steep near zero.
        chosen = waiting & (t >= t[waiting].max() / 8)
        result[chosen] = _refined(laws, marks, spread, formula, t[chosen], order)
        waiting &= ~chosen
    return result


def _refined(
    laws: Sequence[Law],
    marks: Sequence[Floats],
    spread: float,
    formula: Callable[..., np.ndarray],
    t: Floats,
    order: int,
) -> Floats:
    horizon, cells = float(t.max()), _FIRST_CELLS
    while cells <= _MAX_CELLS and cells * spread < 1.5 * horizon:
        cells *= 2
    unit = {DENSITY: 1 / max(horizon, spread), CUMULATIVE: 1.0, INTEGRAL: horizon}[order]
    plain: list[Floats] = []
    excess = np.inf
    while cells * 2 ** max(0, 2 - len(plain)) <= _MAX_CELLS:
        step = horizon / (cells - 4)
        damping = np.exp(-_DAMPING / (_PADDING * cells) * np.arange(cells))
        transforms = [
            fft.rfft(_masses(law, mark, step, cells) * damping, _PADDING * cells)
            for law, mark in zip(laws, marks, strict=True)
        ]
        values = fft.irfft(formula(*transforms))[:cells] / damping
        for _sum in range(order):
            values = np.cumsum(values)
        plain.append(_cubic(values, t / step - order / 2) * step ** (order - 1))
        if len(plain) >= 3:
            coarse, best = (4 * plain[-2] - plain[-3]) / 3, (4 * plain[-1] - plain[-2]) / 3
            allowed = _AIM * (unit + np.abs(best) * (1 if order == DENSITY else 0.01))
            excess = float(np.max(np.abs(best - coarse) / allowed))
            if excess <= 1:
                break
        cells *= 2
    if not excess <= _SLACK[order]:
        message = _("t = {t} is too long to solve accurately for this law. Use the long-run value.")
        raise InputError(message.format(t=f"{horizon:g}"))
    return best


def _masses(law: Law, marks: Floats, step: float, cells: int) -> Floats:
    """The lattice law: differences of the means of F over the cells."""
    # Cells are split at the law's quantiles and towards zero, wherever F may bend sharply.
    splits = np.concatenate([np.minimum(marks, step * cells) / step, np.geomspace(1e-9, 32, 150)])
    edges = np.union1d(np.arange(cells + 1), splits[splits < cells])
    halves = np.diff(edges) / 2
    points = (edges[:-1] + halves)[:, None] + halves[:, None] * _GAUSS
    areas = halves * (law.sf(step * points) @ _WEIGHTS)
    return -np.diff(np.bincount(edges[:-1].astype(int), areas, cells), prepend=1.0)


def _cubic(values: Floats, position: Floats) -> Floats:
    """Lagrange's interpolation on the four nearest points."""
    index = position.astype(int)
    x = position - index
    outer = (x + 1) * values[index + 2] - (x - 2) * values[index - 1]
    inner = (x - 1) * values[index] - x * values[index + 1]
    return x * (x - 1) * outer / 6 + (x + 1) * (x - 2) * inner / 2
