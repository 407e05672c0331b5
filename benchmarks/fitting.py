"""Censored fits, with standard errors, beside other libraries in one run.

With the argument `intervals`, only the fits to inspections and late entry, beside surpyval.
Needs the packages in requirements-fitting.txt. Times are CPU times on one thread.
"""

import os

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MPLBACKEND="agg")

import sys
import time
import tracemalloc
import warnings

import numpy as np

from relkit.fitting import fit, intervals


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


def inspections(n, kind):
    """(left, right, entry) of Weibull lives, of which about a third outlast the watch."""
    rng = np.random.default_rng(0)
    lives, entry = 2000 * rng.weibull(3.2, 3 * n), rng.uniform(1, 1500, 3 * n)
    entry *= kind == "late entry"
    lives, entry = lives[lives > entry][:n], entry[lives > entry][:n]
    if kind == "late entry":
        left, right = lives, lives
    else:  # every 250 hours: all units together, or each on its own schedule
        phase = rng.uniform(0, 250, n) * (kind == "intervals")
        right = phase + 250 * np.ceil((lives - phase) / 250)
        left = np.maximum(right - 250, 0)
    end = entry + (2000 if kind == "counts" else rng.uniform(500, 4000, n))
    last_seen = end if kind == "late entry" else end - (end - right) % 250
    return np.where(right > end, last_seen, left), np.where(right > end, np.inf, right), entry


# surpyval's name for each law, and its parameters in relkit's terms.
SURPYVAL = {
    "weibull": ("Weibull", tuple),
    "lognormal": ("LogNormal", tuple),
    "normal": ("Normal", tuple),
    "exponential": ("Exponential", tuple),
    "rayleigh": ("Rayleigh", tuple),
    "gamma": ("Gamma", lambda values: (values[0], 1 / values[1])),
}


def compare_inspections(law, kind, n):
    """How many times longer surpyval takes."""
    import surpyval

    left, right, entry = inspections(n, kind)
    name, converted = SURPYVAL[law]
    flags = np.select([right == np.inf, left == right], [1, 0], 2)
    x = left if kind == "late entry" else np.column_stack([left, np.where(flags == 1, left, right)])
    late = {"tl": entry} if kind == "late entry" else {}

    def own():
        result = fit(intervals(left, right, entry=entry), law=law)
        return list(result.parameters.values()), result.standard_errors

    def peer():
        return converted(getattr(surpyval, name).fit(x=x, c=flags, **late).params)

    (seconds, (values, _errors)), (peer_seconds, peer_values) = timed(own, ()), timed(peer, ())
    ratio, gap = peer_seconds / seconds, np.abs(np.divide(values, peer_values) - 1).max()
    print(f"{law:13}{kind:12}{n:7,}{seconds * 1e3:10.2f}{ratio:8.1f}{gap:12.0e}")
    return ratio


def inspection_targets():
    print(f"\n{'':25}{'n':>7}{'ms':>10}{'ratio':>8}{'differ by':>12}")
    cases = [(kind, n) for kind in ("intervals", "counts", "late entry") for n in (200, 10_000)]
    least = {law: min(compare_inspections(law, *case) for case in cases) for law in SURPYVAL}
    for law, ratio in least.items():
        target(f"Times faster than surpyval for {law}, at worst (at least 10)", ratio, ratio >= 10)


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
    inspection_targets()
    if sys.argv[1:] == ["intervals"]:
        return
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
