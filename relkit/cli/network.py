"""`relkit network`: the probability that a network's terminals are connected."""

import json
import re
import unicodedata
from dataclasses import asdict
from decimal import Decimal, InvalidOperation
from math import floor, log10
from pathlib import Path
from typing import Any

import click

from relkit.cli._options import lang_option
from relkit.cli._table_options import edge_options
from relkit.errors import InputError
from relkit.i18n import _, current_language, language
from relkit.notes import note
from relkit.numerals import numeral

_Edge = tuple[str, str, float | None]
_ENDINGS = {".graphml": "GraphML", ".xml": "GraphML", ".gml": "GML"}


class _ManyTerminals(click.Command):
    """click has no option that takes any number of values, so `--terminals` is repeated."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        spread: list[str] = []
        listing = False
        for arg in args:
            if re.match(r"--|-h$", arg):
                listing = arg.partition("=")[0] == "--terminals"
            elif listing and spread[-1] != "--terminals":
                spread.append("--terminals")
            spread.append(arg)
        has_terminals = "--terminals" in spread
        try:
            return super().parse_args(ctx, spread)
        except click.MissingParameter:
            if has_terminals:
                raise click.UsageError("Put FILE before --terminals.", ctx) from None
            raise


def _probability(option: str, text: str | None) -> Decimal | None:
    if text is None:
        return None
    try:
        value = Decimal(numeral(text) or "nan")
        if 0 <= value <= 1:
            # As a Decimal it keeps nines that a float would round to 1.
            return value if float(value) else Decimal(0)
    except InvalidOperation:
        pass
    message = _("{option} must be a probability from 0 to 1, not {value}.")
    raise InputError(message.format(option=option, value=text))


@click.command(cls=_ManyTerminals)
@click.argument("file", type=click.Path(path_type=Path))
@click.option(
    "--p",
    metavar="P",
    help="The probability that a link works, where the file gives none.",
)
@click.option(
    "--node-p",
    metavar="P",
    help="The probability that a node works, for those that would otherwise never fail.",
)
@click.option(
    "--terminals",
    multiple=True,
    metavar="NODE...",
    help="The nodes that must be connected.  [default: all]",
)
@click.option("--importance", is_flag=True, help="Also rank the links by importance.")
@click.option("--monte-carlo", is_flag=True, help="Estimate, with a 95% interval.")
@click.option("--trials", type=int, help="Monte Carlo trials.  [default: 100000]")
@click.option("--seed", type=int, help="Monte Carlo seed.  [default: 0]")
@click.option("--undirected", is_flag=True, help="Take a graph's arrows as two-way links.")
@click.option("--format", "style", type=click.Choice(["table", "json"]), default="table")
@lang_option
@edge_options
def command(
    file: Path,
    p: Any,
    node_p: Any,
    terminals: tuple[str, ...],
    importance: bool,
    monte_carlo: bool,
    trials: int | None,
    seed: int | None,
    undirected: bool,
    style: str,
    lang: str | None,
    table_options: dict[str, Any],
) -> None:
    """Find the probability that a network's terminals are connected.

    FILE is GraphML, GML, or a table with the columns from, to and, optionally, p.
    """
    from relkit import network
    from relkit.network.spelling import twins

    click.get_current_context().with_resource(language(lang or current_language()))
    p, node_p = _probability("--p", p), _probability("--node-p", node_p)
    sampling: dict[str, Any] = {"trials": trials, "seed": seed}
    sampling = {name: value for name, value in sampling.items() if value is not None}
    if sampling and not monte_carlo:
        raise InputError(_("--trials and --seed need --monte-carlo."))
    if importance and monte_carlo:
        raise InputError(_("--importance needs the exact method: leave out --monte-carlo."))

    edges, nodes = _read(file, undirected, table_options)
    if p is not None and edges and all(edge[2] is not None for edge in edges):
        note(_("--p is not used: the file gives every link's probability."))
    if node_p is not None:
        nodes = {name: node_p if own == 1 else own for name, own in nodes.items()}
    chosen = [_node_name(name) for name in terminals] or None
    if chosen and table_options.get("similar_names") == "same":
        spelt = twins([*nodes, *chosen])
        chosen = [spelt.get(name, name) for name in chosen]

    solve: Any = network.monte_carlo if monte_carlo else network.connectivity
    result = asdict(solve(edges, chosen, p=p, nodes=nodes, **sampling))
    if result["reliability"] == 0:
        _explain_zero(edges, chosen or list(nodes))
    if importance:
        values = network.importance(edges, chosen, p=p, nodes=nodes)
        result["importance"] = [
            {"from": edges[link][0], "to": edges[link][1], "importance": values[link]}
            for link in sorted(values, key=lambda link: -values[link])
        ]
    if style == "json":
        click.echo(json.dumps(result))
    else:
        click.echo(_table(result, len(nodes), len(edges), chosen))


def _node_name(argument: str) -> str:
    # An ASCII locale hands over UTF-8 as escaped bytes.
    text = argument.encode("utf-8", "surrogateescape").decode("utf-8", "replace")
    return unicodedata.normalize("NFC", " ".join(text.split()))


def _explain_zero(edges: list[_Edge], terminals: list[str]) -> None:
    """A network in pieces often comes from a node that is spelled in two ways."""
    from networkx.utils import UnionFind

    pieces = UnionFind()
    for edge in edges:
        pieces.union(*edge[:2])
    if apart := [name for name in terminals if pieces[name] != pieces[terminals[0]]]:
        note(_("No links lead from '{a}' to '{b}'.").format(a=terminals[0], b=apart[0]))


def _read(
    file: Path, undirected: bool, table_options: dict[str, Any]
) -> tuple[list[_Edge], dict[str, float]]:
    from relkit.network import read_graphml
    from relkit.tables import read_edges
    from relkit.tables.formats import format_of

    kind = _ENDINGS.get(file.suffix.lower())
    if file.is_file():  # a pipe can be read only once
        with file.open("rb") as stream:
            found = format_of(file, stream.read(4000))
        kind = kind if found in (None, "XML / HTML") else found
    if kind in _ENDINGS.values():
        both_ways = table_options.pop("both_ways", None)
        for name in table_options:
            message = _("--{option} is for tables, and {file} is {format}.")
            option = name.replace("_", "-")
            raise InputError(message.format(option=option, file=file.name, format=kind))
        return read_graphml(file, undirected=undirected, both_ways=both_ways)
    if kind:
        message = _("{file} is {format}. Save it as GraphML, GML, or a table of links.")
        raise InputError(message.format(file=file.name, format=kind))
    edges = read_edges(file, **table_options)
    return edges, {name: 1.0 for edge in edges for name in edge[:2]}


def _table(result: dict[str, Any], nodes: int, links: int, terminals: list[str] | None) -> str:
    rows = {
        _("Nodes"): str(nodes),
        _("Links"): str(links),
        _("Terminals"): ", ".join(terminals) if terminals else _("all nodes"),
        _("Reliability"): _near_one(result["reliability"], result["unreliability"]),
        _("Unreliability"): f"{result['unreliability']:.10g}",
    }
    if "trials" in result:
        lower, upper = (_near_one(result[end], 1 - result[end], 6) for end in ("lower", "upper"))
        interval = _("{level:.0%} interval").format(level=result["level"])
        rows[interval] = _("{lower} to {upper}").format(lower=lower, upper=upper)
        rows[_("Trials")] = _("{trials}, of which {failures} failed").format_map(result)
    lines = list(rows.items())
    if "importance" in result:
        links_ranked = result["importance"]
        lines += [("", ""), (_("Importance"), _("Link"))]
        lines += [(f"{r['importance']:.6g}", f"{r['from']} - {r['to']}") for r in links_ranked]
    width = max(len(name) for name, value in lines) + 2
    return "\n".join(f"{name:<{width}}{value}".rstrip() for name, value in lines)


def _near_one(value: float, complement: float, digits: int = 10) -> str:
    """A probability with enough digits that it never passes for 1."""
    if 0 < complement < 1e-12:
        return f"1 - {complement:.4g}"
    if complement > 0:
        digits = max(digits, 2 - floor(log10(complement)))
    return f"{value:.{digits}g}"
