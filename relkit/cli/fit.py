"""`relkit fit`: fit lifetime laws to a table of times."""

import json
import math
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from relkit import arguments
from relkit.cli._options import lang_option
from relkit.cli._table_options import sample_options
from relkit.errors import InputError
from relkit.files import atomic_path
from relkit.i18n import _, current_language, language

if TYPE_CHECKING:
    from relkit.fitting import Bounds, Fit, Lives, Ranking
    from relkit.fitting.results import Method

_PICTURES = (".png", ".svg", ".pdf")
_PERCENTS = (10, 50)
_FEW_FAILURES = {"wald": 50, "likelihood": 3}


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--law", metavar="NAME", help="One law, such as weibull. Default: all, ranked.")
@click.option("--format", "form", type=click.Choice(["table", "json"]), default="table")
@click.option("--plot", type=click.Path(path_type=Path), help="Save a PNG, SVG or PDF figure.")
@click.option("--level", default=0.95, show_default=True, help="Confidence level of the bounds.")
@click.option("--at", type=float, multiple=True, metavar="TIME", help="Reliability at this time.")
@click.option(
    "--bounds",
    type=click.Choice(["likelihood", "wald"]),
    help="How bounds are found.  [default: likelihood; wald above 10,000 units]",
)
@lang_option
@sample_options
def command(
    file: Path,
    law: str | None,
    form: str,
    plot: Path | None,
    level: float,
    at: tuple[float, ...],
    bounds: "Method | None",
    lang: str | None,
    table_options: dict[str, Any],
) -> None:
    """Fit lifetime laws to the times in FILE.

    FILE is a CSV, TXT or XLSX table with the column `time` and, if some units have not
    failed, `failed` (1 or 0). Failures found at inspections have `left` and `right` in place of
    `time`. `entry` is the age of a unit that was not watched from new.
    """
    from relkit.fitting import fit, rank_laws
    from relkit.fitting.sample import checked_name
    from relkit.tables import read_lives

    with language(lang or current_language()):
        name = None if law is None else checked_name(law.casefold())
        arguments.fraction("--level", level)
        arguments.non_negative("--at", at)
        if plot and plot.suffix.lower() not in _PICTURES:
            message = _("The figure's file name must end in one of: {endings}.")
            raise InputError(message.format(endings=", ".join(_PICTURES)))
        sample = read_lives(file, quiet=True, **table_options)
        ranking = None if name else rank_laws(sample)
        best = ranking.recommended if ranking else fit(sample, law=str(name))
        fits = ranking.fits if ranking else (best,)
        method = bounds or best.usual_method

        if form == "json":
            described = [_described(each, sample, level, at, method) for each in fits]
            result = described[0]
            if ranking:
                counts = {key: result[key] for key in ("n", "failures")}
                result = {**counts, "recommended": best.law.name, "fits": described}
                result["refused"] = ranking.refused
            result["columns"] = sample.columns
            text = json.dumps(_finite(result), indent=2, allow_nan=False)
        else:
            parts = [_sample_text(sample, "units" in table_options)]
            parts += _ranking_text(ranking) if ranking else []
            parts += _fit_text(best, sample, level, at, method)
            text = "\n\n".join(parts + _beyond_the_data(best, ranking, sample))
        if plot:
            rivals = [each for each in fits if each is not best and each.law.name != "uniform"]
            _save_figure(plot, sample, [best, *rivals[:2]], level, method)
        click.echo(text)


def _sample_text(sample: "Lives", has_total: bool) -> str:
    from relkit.tables.table import columns_text

    counted = _("Units: {n}. Failures: {failures}.")
    lines = [
        columns_text(sample.columns or {}),
        counted.format(n=sample.times.size, failures=sample.failed.sum()),
    ]
    if sample.since is not None:
        found = _("Failures known only to an interval: {n}.")
        lines.append(found.format(n=(sample.since < sample.times).sum()))
        if sample.failed.all() and not has_total:
            lines.append(
                _("If other units were still working, give the number of all with --units.")
            )
    if sample.entry is not None:
        lines.append(_("Units not watched from new: {n}.").format(n=(sample.entry > 0).sum()))
    return "\n".join(lines)


def _beyond_the_data(best: "Fit", ranking: "Ranking | None", sample: "Lives") -> list[str]:
    last = sample.times.max()
    percent = next((each for each in _PERCENTS if best.law.quantile(each / 100) > last), None)
    if percent is None:
        return []
    text = _("The data end at {time}. Later times rest on the law alone.").format(time=f"{last:g}")
    if ranking and len(ranking.plausible) > 1:
        times = [each.law.quantile(percent / 100) for each in ranking.plausible]
        spread = _("Laws that fit about as well have {percent}% fail by {low} to {high}.")
        text += " " + spread.format(
            percent=percent, low=f"{min(times):.4g}", high=f"{max(times):.4g}"
        )
    return [text]


def _mean_life(fit: "Fit", sample: "Lives", level: float) -> "Bounds":
    from relkit.fitting import Bounds, exponential_mean_bounds

    if sample.since is not None:  # the time on test is not known
        rate = fit.parameter_bounds(level, method="likelihood")["rate"]
        return Bounds(1 / rate.estimate, 1 / rate.upper, 1 / rate.lower)
    ended_by_failure = sample.times[sample.failed].max() == sample.times.max()
    return exponential_mean_bounds(
        fit.failures * fit.law.mean(),
        fit.failures,
        level,
        terminated="failure" if ended_by_failure else "time",
    )


def _described(
    fit: "Fit", sample: "Lives", level: float, at: Sequence[float], method: "Method"
) -> dict[str, Any]:
    bounds = fit.parameter_bounds(level, method=method)
    result = {
        "law": fit.law.name,
        "n": fit.n,
        "failures": fit.failures,
        "parameters": fit.parameters,
        "loglik": fit.loglik,
        "aic": fit.aic,
        "standard_errors": fit.standard_errors,
        "level": level,
        "method": "conditional" if fit.law.name == "uniform" else method,
        "bounds": {name: list(each[1:]) for name, each in bounds.items()},
    }
    if fit.law.name == "exponential":
        result["mean"] = _mean_life(fit, sample, level)._asdict()
    if at:
        result["reliability"] = [
            {"t": t, **fit.reliability_bounds(t, level, method=method)._asdict()} for t in at
        ]
    return result


def _finite(value: Any) -> Any:
    """JSON has no infinity, so a bound that does not exist is null."""
    if isinstance(value, dict):
        return {key: _finite(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_finite(each) for each in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _advice(ranking: "Ranking") -> str:
    best, names = ranking.recommended, [each.law.name for each in ranking.plausible]
    lines = [_("Recommended: {law}.").format(law=best.law.name)]
    if len(names) > 1:
        message = _(
            "The data do not choose among {laws}, which are within 4 in AIC. "
            "Of such laws, Weibull's is taken first and the lognormal next."
        )
        lines.append(message.format(laws=", ".join(names)))
    passed = {each.law.name for each in ranking.fits if each.aic < best.aic} - {*names}
    if "uniform" in passed:
        lines.append(
            _(
                "The uniform law is set aside: its ends cling to the sample's, "
                "which flatters its AIC."
            )
        )
    if "normal" in passed:
        lines.append(
            _("The normal law is set aside: it is so wide that units would fail before time 0.")
        )
    return "\n".join(lines)


def _ranking_text(ranking: "Ranking") -> list[str]:
    rows = [[_("Law"), "ln L", "AIC", "ΔAIC", _("Parameters")]]
    for each in ranking.fits:
        scores = (each.loglik, each.aic, round(each.aic - ranking.fits[0].aic, 6) + 0.0)
        parameters = ", ".join(f"{name} = {value:.6g}" for name, value in each.parameters.items())
        name = each.law.name  # what --law takes, so a translation keeps it beside the title
        label = name if current_language() == "en" else f"{name}: {each.law.title}"
        rows.append([label, *(f"{score:.2f}" for score in scores), parameters])
    parts = [_columns(rows, text_columns=(0, 4)), _advice(ranking)]
    by_reason: dict[str, list[str]] = {}
    for name, reason in ranking.refused.items():
        by_reason.setdefault(reason, []).append(name)
    message = _("Not fitted: {laws}. {reason}")
    return parts + [
        message.format(laws=", ".join(names), reason=reason) for reason, names in by_reason.items()
    ]


def _fit_text(
    fit: "Fit", sample: "Lives", level: float, at: Sequence[float], method: "Method"
) -> list[str]:
    def row(label: str, bounds: "Bounds", error: str = "") -> list[str]:
        estimate, lower, upper = (f"{value:.6g}" for value in bounds)
        return [label, estimate, error, lower, upper]

    rows = [["", _("Estimate"), _("Standard error"), _("Lower bound"), _("Upper bound")]]
    errors = fit.standard_errors
    for name, bounds in fit.parameter_bounds(level, method=method).items():
        rows.append(row(name, bounds, f"{errors[name]:.4g}"))
    if fit.law.name == "exponential":
        label = _("Mean life (χ² bounds)") if sample.since is None else _("Mean life")
        rows.append(row(label, _mean_life(fit, sample, level)))
    for percent in _PERCENTS:
        label = _("Time until {percent}% fail").format(percent=percent)
        rows.append(row(label, fit.quantile_bounds(percent / 100, level, method=method)))
    for t in at:
        bounds = fit.reliability_bounds(t, level, method=method)
        rows.append([f"P({t:g})", *(_probability(p) for p in bounds)])
        rows[-1].insert(2, "")
    heading = _("Law: {law}. Log-likelihood: {loglik}. Confidence level: {level}.")
    parts = [
        heading.format(law=fit.law.title, loglik=f"{fit.loglik:.4f}", level=level),
        _columns(rows, text_columns=(0,)),
    ]
    if fit.law.name != "uniform":
        note = _("Wald bounds.") if method == "wald" else _("Likelihood-ratio bounds.")
        if fit.failures < _FEW_FAILURES[method]:
            note += " " + _("With few failures, approximate bounds tend to be too narrow.")
        parts.append(note)
    return parts


def _probability(p: float) -> str:
    """Enough digits that a probability near 1 shows its complement."""
    nines = int(-math.log10(1 - p)) if p < 1 else 0
    return f"{p:.{min(max(6, nines + 3), 16)}g}"


def _columns(rows: list[list[str]], text_columns: tuple[int, ...]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(
            (cell.ljust if index in text_columns else cell.rjust)(widths[index])
            for index, cell in enumerate(row)
        ).rstrip()
        for row in rows
    )


def _save_figure(
    path: Path, sample: "Lives", fits: Sequence["Fit"], level: float, method: "Method"
) -> None:
    import matplotlib.pyplot as plt

    from relkit.plots import style
    from relkit.plots.fitting import fitted_curves, probability_plot

    plt.switch_backend("agg")  # the figure goes to a file, and there may be no display
    left, right = style.panels(2, (10.5, 4.2))
    figure = plt.gcf()
    try:
        probability_plot(sample, None, fits[0], left, level=level, method=method)
        fitted_curves(sample, None, fits, right, level=level)
        with atomic_path(path) as scratch:
            figure.savefig(scratch, dpi=150)
    finally:
        plt.close(figure)
