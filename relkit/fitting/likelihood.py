"""The log-likelihood of a sample under any law, which every fit and every bound shares."""

from functools import cached_property

import numpy as np

from relkit.arguments import Floats
from relkit.fitting.sample import Lives
from relkit.laws import Law
from relkit.laws.tails import log_complement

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
        self.failures = lives.times.compress(lives.failed)
        self.suspensions = lives.times.compress(~lives.failed)
        if name != "normal":  # under every other law, surviving to time 0 is certain
            self.suspensions = self.suspensions[self.suspensions > 0]
        self.ages, self.weights = _tally(self.suspensions)
        self.left = self.right = self.counts = _NONE
        self.is_plain, self.constant = lives.is_plain, 0.0
        if lives.entry is not None:
            entries, counts = _tally(lives.entry[lives.entry > 0])
            self.ages = np.append(self.ages, entries)
            self.weights = np.append(self.weights, -counts)
        if lives.since is not None:
            self._split(lives.since.compress(lives.failed), self.failures, name)

    def _split(self, left: Floats, right: Floats, name: str) -> None:
        if name != "normal":
            left = np.maximum(left, 0)
        widths = right - left
        wide = widths > _NARROW * np.minimum(right, np.ptp(right)) * (name != "uniform")
        self.left, self.right, self.counts = _tally_pairs(left[wide], right[wide])
        widths = widths[~wide]
        self.failures = right[~wide] - widths / 2
        self.constant = float(np.log(widths[widths > 0]).sum())

    @cached_property
    def guesses(self) -> tuple[Floats, Floats]:
        """Likely times of failure, to start a search from, and how many units have each."""
        middles = np.maximum(self.left, 0) / 2 + self.right / 2
        return np.append(self.failures, middles), np.append(
            np.ones(self.failures.size), self.counts
        )

    @property
    def middles(self) -> Floats:
        """The same, one time a unit."""
        times, counts = self.guesses
        return times.repeat(counts.astype(int))

    @cached_property
    def _ends(self) -> Floats:
        return np.concatenate([self.left, self.right])

    def __call__(self, law: Law) -> float:
        total = self.constant
        if self.failures.size:
            total += law.logpdf(self.failures).sum()
        if self.ages.size:
            total += float(self.weights @ law.logsf(self.ages))
        if self.counts.size:
            total += float(self.counts @ self._log_masses(law))
        return float(total)

    def _log_masses(self, law: Law) -> Floats:
        larger, smaller = law.logsf(self._ends).reshape(2, -1)
        # ln P keeps the digits of a small F until F underflows.
        if (early := smaller > -1e-200).any():
            larger[early], smaller[early] = law.logcdf([self.right[early], self.left[early]])
        return larger + log_complement(smaller - larger)


def _has_repeats(times: Floats) -> bool:
    """Whether, by a few hundred of them, enough times repeat to pay for sorting all."""
    if times.size <= 100:
        return False
    probe = np.sort(np.append(times[:100], times[100 :: times.size // 200 + 1]))
    return 4 * int(np.count_nonzero(probe[1:] == probe[:-1])) > probe.size


def _tally(times: Floats) -> tuple[Floats, Floats]:
    if not _has_repeats(times):
        return times, np.ones(times.size)
    distinct, counts = np.unique(times, return_counts=True)
    return distinct, counts.astype(float)


def _tally_pairs(left: Floats, right: Floats) -> tuple[Floats, Floats, Floats]:
    if not _has_repeats(right):
        return left, right, np.ones(left.size)
    rights = np.unique(right)
    places = rights.searchsorted(right)
    lefts = np.empty(rights.size)
    lefts[places] = left
    if (lefts[places] == left).all():  # one schedule of inspections
        return lefts, rights, np.bincount(places).astype(float)
    lefts = np.unique(left)
    pairs, counts = np.unique(lefts.searchsorted(left) * rights.size + places, return_counts=True)
    return lefts[pairs // rights.size], rights[pairs % rights.size], counts.astype(float)
