"""The log-likelihood of a sample under any law, which every fit and every bound shares."""

from functools import cached_property

import numpy as np

from relkit.arguments import Floats
from relkit.fitting.sample import Lives
from relkit.laws import Law
from relkit.laws.tails import log_complement

__all__: list[str] = []

_NONE = np.empty(0)
# Across so small a share of the times' spread, F(right) − F(left) is mostly rounding.
_NARROW = 1e-5


class Likelihood:
    """Σ ln f over `failures`, Σ ln(F(right) − F(left)) over intervals, and Σ ln P over `ages`.

    An interval counts `counts` times and an age `weights` times. A suspension has the weight 1.
    A late entry has −1, which makes the unit's term conditional on having lived that long.
    """

    def __init__(self, lives: Lives, name: str) -> None:
        self.r = int(np.count_nonzero(lives.failed))
        self.failures, self.suspensions = lives.times[lives.failed], lives.times[~lives.failed]
        if name != "normal":  # under every other law, surviving to time 0 is certain
            self.suspensions = self.suspensions[self.suspensions > 0]
        self.ages, self.weights = _tally(self.suspensions)
        self.left = self.right = self.counts = _NONE
        self.is_plain, self._constant = lives.is_plain, 0.0
        if lives.entry is not None:
            entries, counts = _tally(lives.entry[lives.entry > 0])
            self.ages = np.append(self.ages, entries)
            self.weights = np.append(self.weights, -counts)
        if lives.since is not None:
            self._split(lives.since[lives.failed], self.failures, name)

    def _split(self, left: Floats, right: Floats, name: str) -> None:
        if name != "normal":
            left = np.maximum(left, 0)
        widths = right - left
        wide = widths > _NARROW * np.minimum(right, np.ptp(right)) * (name != "uniform")
        self.left, self.right, self.counts = _tally_pairs(left[wide], right[wide])
        widths = widths[~wide]
        self.failures = right[~wide] - widths / 2
        self._constant = float(np.log(widths[widths > 0]).sum())

    @cached_property
    def middles(self) -> Floats:
        """A likely time for each failure, to start a search from."""
        middles = np.maximum(self.left, 0) / 2 + self.right / 2
        return np.append(self.failures, middles.repeat(self.counts.astype(int)))

    @cached_property
    def _ends(self) -> Floats:
        return np.concatenate([self.left, self.right])

    def __call__(self, law: Law) -> float:
        total = self._constant
        if self.failures.size:
            total += law.logpdf(self.failures).sum()
        if self.ages.size:
            total += self.weights @ law.logsf(self.ages)
        if self.counts.size:
            total += self.counts @ self._log_masses(law)
        return float(total)

    def _log_masses(self, law: Law) -> Floats:
        larger, smaller = law.logsf(self._ends).reshape(2, -1)
        # ln P keeps the digits of a small F until F underflows.
        if (early := smaller > -1e-200).any():
            larger[early], smaller[early] = law.logcdf([self.right[early], self.left[early]])
        return larger + log_complement(smaller - larger)


def _tally(times: Floats) -> tuple[Floats, Floats]:
    distinct, counts = np.unique(times, return_counts=True)
    return distinct, counts.astype(float)


def _tally_pairs(left: Floats, right: Floats) -> tuple[Floats, Floats, Floats]:
    rights = np.unique(right)
    if 2 * rights.size >= right.size:  # too few repeats to pay for finding them
        return left, right, np.ones(left.size)
    lefts = np.unique(left)
    pairs = lefts.searchsorted(left) * rights.size + rights.searchsorted(right)
    pairs, counts = np.unique(pairs, return_counts=True)
    return lefts[pairs // rights.size], rights[pairs % rights.size], counts.astype(float)
