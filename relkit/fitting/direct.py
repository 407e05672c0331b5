"""Maximum likelihood where a formula, or one equation in one unknown, gives it.

The arguments are the failure times and the positive times of the suspended units.
Times are divided by the longest first, so that no unit of time overflows.
"""

import math

import numpy as np

from relkit.arguments import Floats
from relkit.fitting.likelihood import Likelihood
from relkit.fitting.search import Peak, falling_root


def exponential(failures: Floats, suspensions: Floats) -> Peak:
    times, r = np.concatenate([failures, suspensions]), failures.size
    longest = times.max()
    return Peak((r / (times / longest).sum() / longest,), np.array([[r**-0.5]]))


def exponential_entered(data: Likelihood) -> Peak:
    """With late entry: the failures over the time that the units were watched."""
    longest = max(data.failures.max(), data.ages.max(initial=0))
    watched = (data.failures / longest).sum() + data.weights @ (data.ages / longest)
    return Peak((float(data.r / watched / longest),), np.array([[data.r**-0.5]]))


def rayleigh(failures: Floats, suspensions: Floats) -> Peak:
    times, r = np.concatenate([failures, suspensions]), failures.size
    longest = times.max()
    sigma = longest * math.sqrt(np.square(times / longest).sum() / (2 * r))
    return Peak((sigma,), np.array([[0.5 * r**-0.5]]))


def weibull(failures: Floats, suspensions: Floats) -> Peak:
    times, r = np.concatenate([failures, suspensions]), failures.size
    longest = times.max()
    logs = np.log(times / longest)
    mean_log = float(logs[:r].sum()) / r

    def score(log_shape: float) -> float:
        shape = math.exp(log_shape)
        powers = np.exp(shape * logs)
        return 1 / shape + mean_log - float(powers @ logs) / float(powers.sum())

    # The shape is never below -1/mean_log, and seldom far above it.
    shape = math.exp(falling_root(score, -math.log(-mean_log), stride=0.75))
    powers = np.exp(shape * logs)
    total = float(powers.sum())
    log_scale = math.log(total / r) / shape
    centre = float(powers @ logs) / total
    spread = shape**2 * float(powers @ np.square(logs - centre)) / total
    shape_error = 1 / math.sqrt(r * (1 + spread))
    root = [[(centre - log_scale) * shape_error, 1 / (shape * math.sqrt(r))], [shape_error, 0.0]]
    return Peak((longest * math.exp(log_scale), shape), np.array(root))
