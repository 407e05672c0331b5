"""The censored Weibull fit, with standard errors, beside other libraries in one run.

Needs the packages in requirements-fitting.txt. Times are CPU times on one thread.
"""

import os

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MPLBACKEND="agg")

import time
import tracemalloc
import warnings

import numpy as np

from relkit.fitting import fit


def sample(n, seed=0):
    """Weibull lives, about a third of them suspended at random times."""
    rng = np.random.default_rng(seed)
    lives, ends = 2000 * rng.weibull(3.2, n), rng.uniform(500, 4500, n)
    return np.minimum(lives, ends), lives <= ends


# Each returns the shape and its standard error.
def with_relkit(times, failed):
    result = fit(times, failed, "weibull")
    return result.parameters["shape"], result.standard_errors["shape"]


def with_surpyval(times, failed):
    from surpyval import Weibull

    model = Weibull.fit(x=times, c=(~failed).astype(int))
    return model.params[1], model.hess_inv[1, 1] ** 0.5


def with_reliability(times, failed):
    from reliability.Fitters import Fit_Weibull_2P

    model = Fit_Weibull_2P(
        times[failed], times[~failed], show_probability_plot=False, print_results=False
    )
    return model.beta, model.beta_SE


def with_lifelines(times, failed):
    from lifelines import WeibullFitter

    model = WeibullFitter().fit(times, failed)
    return model.rho_, model.variance_matrix_.iloc[1, 1] ** 0.5


def with_scipy(times, failed):
    """scipy gives no standard errors, so it is timed without them."""
    from scipy.stats import CensoredData, weibull_min

    return weibull_min.fit(CensoredData.right_censored(times, ~failed), floc=0)[0], np.nan


PEERS = {
    "surpyval": with_surpyval,
    "reliability": with_reliability,
    "lifelines": with_lifelines,
    "scipy": with_scipy,
}


def timed(fitter, data):
    """Seconds a fit, in the best of three batches, and its result. A slow fit runs once."""
    best, spent = np.inf, 0.0
    for _batch in range(3):
        start, calls = time.process_time(), 0
        while (elapsed := time.process_time() - start) < 0.3:
            result = fitter(*data)
            calls += 1
        best, spent = min(best, elapsed / calls), spent + elapsed
        if spent > 5:
            break
    return best, result


def compare(n):
    data = sample(n)
    own, (shape, error) = timed(with_relkit, data)
    print(f"\nn = {n:,}\n{'':12}{'ms':>11}{'ratio':>8}{'shape':>11}{'std error':>11}")
    print(f"{'relkit':12}{own * 1e3:11.3f}{1:8.0f}{shape:11.6f}{error:11.6f}")
    ratios = {}
    for name, fitter in PEERS.items():
        fitter(*sample(50))  # keeps the import out of the timing
        seconds, (shape, error) = timed(fitter, data)
        ratios[name] = seconds / own
        print(f"{name:12}{seconds * 1e3:11.3f}{ratios[name]:8.0f}{shape:11.6f}{error:11.6f}")
    return ratios


def peak_megabytes(n):
    """The most memory that the data and the fit hold at once."""
    tracemalloc.start()
    data = sample(n)
    tracemalloc.reset_peak()
    with_relkit(*data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def target(text, value, met):
    print(f"{text}: {value:.3g}  {'met' if met else 'MISSED'}")


def main():
    warnings.simplefilter("ignore")
    small, large = compare(200)["surpyval"], min(compare(100_000).values())
    samples = [sample(200, seed) for seed in range(1000)]
    start = time.process_time()
    for data in samples:
        with_relkit(*data)
    refits = time.process_time() - start
    sizes = (100_000, 1_000_000)
    tenth, whole = (timed(with_relkit, sample(n))[0] for n in sizes)
    less, more = map(peak_megabytes, sizes)

    print()
    target("Times faster than surpyval at n = 200 (at least 30)", small, small >= 30)
    target("Times faster than every peer at n = 100,000 (at least 10)", large, large >= 10)
    target("Seconds for 1,000 refits at n = 200 (under 1)", refits, refits < 1)
    target("Time for ten times the rows (about 10, under 15)", whole / tenth, whole < 15 * tenth)
    target("Memory for ten times the rows (about 10, under 15)", more / less, more < 15 * less)
    target("Megabytes for a million rows (under 500)", more, more < 500)


if __name__ == "__main__":
    main()
