"""A network as a list of links."""

import re
from decimal import Decimal
from typing import Unpack

import numpy as np

from relkit.errors import InputError
from relkit.i18n import _
from relkit.network.graph import refuse_matrix
from relkit.network.spelling import BothWays, SimilarNames, with_each_link_once, with_one_spelling
from relkit.tables.base import PathLike, Row, is_serial, option
from relkit.tables.header import Choice, Guess, Layout, plain
from relkit.tables.source import naming
from relkit.tables.table import Options, Table, read_table, tidy

_LIKE_A_PROBABILITY = re.compile(r"0?[.,]\d+|[01]([.,]0+)?|[\d.,]+(\s*%|[eE]-\d+)")
_OF_FAILURE = re.compile(
    r"^q$|^un(reli|avail)ability|(?<!no )(?<!без )\b(fail(ure)?(?! free)|відмови|отказа)\b"
)
_OF_WORKING = re.compile(
    r"prob|reliab|avail|uptime|\bsla\b|мовірн|вероятн|надійн|надежн|готовн"
    r"|mt[bt][fr]|failure rate|lambda|λ"
)
_OF_NUMBER = re.compile(
    r"counts?|qty|quantity|n|multiplicity|parallel.*|((number|no) of )?(links|cables|lines)"
    r"|кількість.*|количество.*|кратн[іо]сть"
)
_ONE_WAY = re.compile(r"directed|one.?way|unidirectional|simplex|-+>|<-+|[→←]|односторон\w+")
_OUT_OF_USE = re.compile(r"down|disabled|inactive|planned|off|failed|вимкнено|отключен\w*")


def _bare(head: list[Row], chosen: dict[str, int], is_data: bool) -> Guess:
    """Without a known header: from, to, p, provided that the first row is surely a link."""
    rows = [[cell.strip() for cell in cells] for _n, cells in head]
    used = sorted({i for cells in rows for i, cell in enumerate(cells) if cell})
    if len(used) not in (2, 3) or sum(map(bool, rows[0])) < 2:
        return None
    refuse_matrix(rows)
    columns = {} if chosen.keys() - {"p"} else dict(zip(("from", "to", "p"), used, strict=False))
    later = {cell for cells in rows[1:] for cell in cells if cell}
    is_link = any(cell in later or re.fullmatch(r"[\d.,]+", cell) for cell in rows[0])
    return (0, columns) if is_link or is_data else None


_NODE = r"(node|vertex|вузол|узел|вершина) ?"
_LAYOUT = Layout(
    names={
        "from": (
            rf"(from|source|src|start)( node)?|{_NODE}(1|a|а|from)|від|з|звідки|початок|джерело"
            r"|от|из|откуда|начало|источник",
        ),
        "to": (
            rf"(to|target|dst|destination|end)( node)?|{_NODE}(2|b|б|to)|до|в|к|куди|кінець"
            r"|куда|конец|ціль|цель|приймач|приемник",
        ),
        "p": (
            r"p|р|prob(ability)?|[йі]мовірність|вероятность",
            r"(link )?(reliability|availability)|надійність|надежность|готовність|готовность"
            r"|([йі]мовірність|вероятность) (безвідмовної роботи|безотказной работы)",
        ),
    },
    required=(("from",), ("to",)),
    bare=_bare,
    values_recur=True,
)


def read_edges(
    path: PathLike,
    *,
    from_column: Choice = None,
    to_column: Choice = None,
    p_column: Choice = None,
    similar_names: SimilarNames = None,
    both_ways: BothWays = None,
    **options: Unpack[Options],
) -> list[tuple[str, str, float | None]]:
    """Read links as (from, to, p). Nodes are text; p is None where the file gives none.

    `similar_names` says whether 'switch A' and 'Switch A' are the same node, and `both_ways`
    whether a,b and b,a are one link or two. A file that has either is refused without it.

    >>> from relkit import data_path
    >>> read_edges(data_path("abilene.csv"))[0]
    ('New York', 'Chicago', None)
    """
    choices = {"from": from_column, "to": to_column, "p": p_column}
    with naming(path):
        table = read_table(path, _LAYOUT, choices, options)
        starts, ends = (map(tidy, table.texts(role)) for role in ("from", "to"))
        links = list(zip(starts, ends, _probabilities(table), strict=True))
        _ask_about_other_columns(table)
        links = with_each_link_once(with_one_spelling(links, similar_names), both_ways)
    table.tell(path)
    return links


def _ask_about_other_columns(table: Table) -> None:
    for column, cells in table.spare.items():
        name = plain(table.header.name(column))
        kinds = {cell.casefold() for cell in table.kinds.get(column, cells)} - {""}
        yes, no = (
            kinds & {"1", "true", "yes", "так", "да"},
            kinds & {"0", "false", "no", "ні", "нет"},
        )
        if any(map(_ONE_WAY.fullmatch, kinds)) or (_ONE_WAY.fullmatch(name) and yes):
            raise table.unusable(column, _("one-way links"))
        if any(map(_OUT_OF_USE.fullmatch, kinds)) or (name in ("active", "enabled", "up") and no):
            raise table.unusable(column, _("links that are out of use"))
        if _OF_NUMBER.fullmatch(name) and kinds != {"1"} and not is_serial(cells):
            raise table.unusable(column, _("the number of parallel links"))
        if _OF_WORKING.search(name) and "p" not in table.cells and not table.header.refused("p"):
            raise table.unexplained(column, "p")


def _refuse_failure_probabilities(table: Table) -> None:
    likely = [
        c for c, cells in table.spare.items() if all(map(_LIKE_A_PROBABILITY.fullmatch, cells))
    ]
    for column in [table.columns["p"]] if "p" in table.columns else likely:
        if _OF_FAILURE.search(plain(table.header.name(column))):
            message = _(
                "Column {column} seems to be about failure. "
                "Give a column 'p' with the probability that a link works, or {option}: none."
            )
            title = table.header.title(column)
            raise InputError(message.format(column=title, option=option("p_column")))


def _probabilities(table: Table) -> list[float | None]:
    if table.header.choices["p"] is None:
        _refuse_failure_probabilities(table)
    if "p" not in table.cells:
        for column, spare in table.spare.items():
            if all(map(_LIKE_A_PROBABILITY.fullmatch, spare)) and not table.header.refused("p"):
                raise table.unexplained(column, "p")
        return [None] * len(table.rows)
    cells = table.cells["p"]
    per_cent = np.array([cell.endswith("%") for cell in cells])
    bare = [(c[:-1].strip() or c) if c.endswith("%") else c or "0" for c in cells]
    values = table.numbers("p", bare)
    # Decimal division keeps 99.9% equal to 0.999 to the last bit.
    values[per_cent] = [float(Decimal(str(value)) / 100) for value in values[per_cent]]
    valid = (values >= 0) & (values <= 1)
    table.require("p", valid, _("'{text}' is not a probability between 0 and 1."))
    return [value if cell else None for value, cell in zip(values.tolist(), cells, strict=True)]
