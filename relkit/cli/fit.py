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
    from relkit.fitting import Bounds, Fit, Ranking
    from relkit.fitting.results import Method
    from relkit.tables import Sample

_PICTURES = (".png", ".svg", ".pdf")
_FEW_FAILURES = {"wald": 50, "likelihood": 3}
_QUICK_UNITS = 10_000  # likelihood-ratio bounds pass over the sample some thousand times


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
    help=f"How bounds are found.  [default: likelihood; wald above {_QUICK_UNITS} units]",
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
    failed, `failed` (1 or 0).
    """
    from relkit.fitting import fit, rank_laws
    from relkit.fitting.sample import checked_name
    from relkit.tables import read_sample

    with language(lang or current_language()):
        name = None if law is None else checked_name(law.casefold())
        arguments.fraction("--level", level)
        arguments.non_negative("--at", at)
        if plot and plot.suffix.lower() not in _PICTURES:
            message = _("The figure's file name must end in one of: {endings}.")
            raise InputError(message.format(endings=", ".join(_PICTURES)))
        sample = read_sample(file, **table_options)
        ranking = None if name else rank_laws(sample.times, sample.failed, rows=sample.rows)
        if ranking:
            fits = ranking.fits
        else:
            fits = (fit(sample.times, sample.failed, str(name), rows=sample.rows),)
        method = bounds or ("likelihood" if sample.times.size <= _QUICK_UNITS else "wald")

        if form == "json":
            described = [_described(each, sample, level, at, method) for each in fits]
            result = described[0]
            if ranking:
                counts = {key: result[key] for key in ("n", "failures")}
                result = {**counts, "fits": described, "refused": ranking.refused}
            text = json.dumps(_finite(result), indent=2, allow_nan=False)
        else:
            counted = _("Units: {n}. Failures: {failures}.")
            parts = [counted.format(n=fits[0].n, failures=fits[0].failures)]
            parts += _ranking_text(ranking) if ranking else []
            text = "\n\n".join(parts + _fit_text(fits[0], sample, level, at, method))
        if plot:
            _save_figure(plot, sample, fits)
        click.echo(text)


def _exact_mean(fit: "Fit", sample: "Sample", level: float) -> "Bounds":
    from relkit.fitting import exponential_mean_bounds

    ended_by_failure = sample.times[sample.failed].max() == sample.times.max()
    return exponential_mean_bounds(
        fit.failures * fit.law.mean(),
        fit.failures,
        level,
        terminated="failure" if ended_by_failure else "time",
    )


def _described(
    fit: "Fit", sample: "Sample", level: float, at: Sequence[float], method: "Method"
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
        result["mean"] = _exact_mean(fit, sample, level)._asdict()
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


def _ranking_text(ranking: "Ranking") -> list[str]:
    rows = [[_("Law"), "ln L", "AIC", "ΔAIC", _("Parameters")]]
    for each in ranking.fits:
        scores = (each.loglik, each.aic, max(each.aic - ranking.fits[0].aic, 0))
        parameters = ", ".join(f"{name} = {value:.6g}" for name, value in each.parameters.items())
        name = each.law.name  # what --law takes, so a translation keeps it beside the title
        label = name if current_language() == "en" else f"{name}: {each.law.title}"
        rows.append([label, *(f"{score:.2f}" for score in scores), parameters])
    parts = [
        _columns(rows, text_columns=(0, 4)),
        _("The data can hardly tell apart laws whose AIC differs by less than 2."),
    ]
    by_reason: dict[str, list[str]] = {}
    for name, reason in ranking.refused.items():
        by_reason.setdefault(reason, []).append(name)
    message = _("Not fitted: {laws}. {reason}")
    return parts + [
        message.format(laws=", ".join(names), reason=reason) for reason, names in by_reason.items()
    ]


def _fit_text(
    fit: "Fit", sample: "Sample", level: float, at: Sequence[float], method: "Method"
) -> list[str]:
    def row(label: str, bounds: "Bounds", error: str = "") -> list[str]:
        estimate, lower, upper = (f"{value:.6g}" for value in bounds)
        return [label, estimate, error, lower, upper]

    rows = [["", _("Estimate"), _("Standard error"), _("Lower bound"), _("Upper bound")]]
    errors = fit.standard_errors
    for name, bounds in fit.parameter_bounds(level, method=method).items():
        rows.append(row(name, bounds, f"{errors[name]:.4g}"))
    if fit.law.name == "exponential":
        rows.append(row(_("Mean life (χ² bounds)"), _exact_mean(fit, sample, level)))
    for percent in (10, 50):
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


def _save_figure(path: Path, sample: "Sample", fits: Sequence["Fit"]) -> None:
    import matplotlib.pyplot as plt

    from relkit.plots import style
    from relkit.plots.fitting import fitted_curves, probability_plot

    plt.switch_backend("agg")  # the figure goes to a file, and there may be no display
    left, right = style.panels(2, (10.5, 4.2))
    figure = plt.gcf()
    try:
        probability_plot(sample.times, sample.failed, fits[0], left)
        fitted_curves(sample.times, sample.failed, fits[:3], right)
        with atomic_path(path) as scratch:
            figure.savefig(scratch, dpi=150)
    finally:
        plt.close(figure)
