"""Pandoc's tables, fitted to the width of a page."""

from copy import deepcopy
from typing import Any

from relkit.teacher.report.tree import Node, length, nodes

FITS_ON_A_LINE = 92  # characters
PADDING = 3
Cell = list[Any]  # attributes, alignment, rows spanned, columns spanned, blocks
Grid = list[list[Cell]]  # a cell stands at every place that it spans


def fit(document: Node) -> None:
    """Give the columns their widths. A wide table is split, and its first column repeated."""
    for table in list(nodes(document, "Table")):
        for inner in nodes(table["c"], "Table"):  # it fills its cell
            whole = sum(width["c"] for _alignment, width in inner["c"][2])
            for _alignment, width in inner["c"][2]:
                width["c"] /= whole
        head, bodies, foot = table["c"][3:]
        top = _with_index_names_raised(_cells(head[1]))
        grid = _grid(top + _cells([row for b in bodies for row in b[2] + b[3]] + foot[1]))
        parts = [_part(table, grid, len(top), chosen) for chosen in _split(grid)] if grid else []
        table.update(t="Div", c=[_plain(), parts])


def _plain() -> list[Any]:
    return ["", [], []]


def _empty() -> Cell:
    return [_plain(), {"t": "AlignDefault"}, 1, 1, []]


def _cells(rows: list[Any]) -> list[list[Cell]]:
    """With the spans that `Markup` noted, and without the cells that pandoc pads a row with."""

    def spanning(cell: Cell) -> Cell:
        spans = dict(cell[0][2])
        return [_plain(), cell[1], *(int(spans.get(key, 1)) for key in ("down", "across")), cell[4]]

    for _attributes, cells in rows:
        while cells and not (cells[-1][0][2] or cells[-1][4]):
            cells.pop()
    return [list(map(spanning, cells)) for _attributes, cells in rows]


def _with_index_names_raised(head: list[list[Cell]]) -> list[list[Cell]]:
    """pandas gives the name of the index a row of its own."""
    if len(head) > 1 and len(head[-2]) == len(head[-1]):
        pairs = list(zip(head[-2], head[-1], strict=True))
        if all(upper[2:4] == lower[2:4] and not (upper[4] and lower[4]) for upper, lower in pairs):
            return [*head[:-2], [upper if upper[4] else lower for upper, lower in pairs]]
    return head


def _grid(rows: list[list[Cell]]) -> Grid:
    places: dict[tuple[int, int], Cell] = {}
    for y, cells in enumerate(rows):
        x = 0
        for cell in cells:
            while (y, x) in places:
                x += 1
            cell[3] = next((j for j in range(cell[3]) if (y, x + j) in places), cell[3])
            places |= {(y + i, x + j): cell for i in range(cell[2]) for j in range(cell[3])}
    columns = range(max((x + 1 for _y, x in places), default=0))
    return [[places.get((y, x)) or _empty() for x in columns] for y in range(len(rows)) if columns]


def _split(grid: Grid) -> list[list[int]]:
    """The columns of the fewest equal parts in which no word or number has to be broken."""
    widths = [least for least, _full in _widths(grid)]
    others = list(range(1, len(widths)))
    for count in range(1, len(widths)):
        step = -(-len(others) // count)
        parts = [[0, *others[start : start + step]] for start in range(0, len(others), step)]
        if all(sum(widths[i] for i in part) <= FITS_ON_A_LINE for part in parts):
            return parts
    return [[0, *others]]


def _part(table: Node, grid: Grid, head_rows: int, chosen: list[int]) -> Node:
    """These columns, each as wide as its text; if the page is too narrow, long cells wrap."""
    grid = [[row[x] for x in chosen] for row in grid]
    least, full = zip(*_widths(grid), strict=True)
    wanted, spare = sum(full) - sum(least), FITS_ON_A_LINE - sum(least)
    share = min(1, max(0, spare) / wanted) if wanted else 0
    widths = [low + share * (high - low) for low, high in zip(least, full, strict=True)]
    whole = max(sum(widths), FITS_ON_A_LINE)
    columns = [[{"t": "AlignLeft"}, {"t": "ColWidth", "c": width / whole}] for width in widths]
    head, body = [_plain(), _rows(grid[:head_rows])], [_plain(), 0, [], _rows(grid[head_rows:])]
    parts = [_plain(), table["c"][1], columns, head, [body], [_plain(), []]]
    return {"t": "Table", "c": deepcopy(parts)}


def _rows(grid: Grid) -> list[Any]:
    written: dict[int, Cell] = {}
    rows = []
    for y, row in enumerate(grid):
        cells = []
        for x, cell in enumerate(row):
            if id(cell) not in written:
                down = sum(below[x] is cell for below in grid[y : y + cell[2]])
                across = sum(beside is cell for beside in row[x : x + cell[3]])
                cells.append(written.setdefault(id(cell), [*cell[:2], down, across, cell[4]]))
        rows.append([_plain(), cells])
    return rows


def _widths(grid: Grid) -> list[tuple[float, float]]:
    """For each column, the least width and the one at which nothing wraps."""
    found = []
    for column in zip(*grid, strict=True):
        full = max(length(cell[4]) / cell[3] for cell in column)
        least = max(_longest_word(cell[4]) / cell[3] for cell in column)
        found.append((PADDING + min(least, full), PADDING + full))
    return found


def _longest_word(blocks: list[Node]) -> int:
    whole = (node for kind in ("Str", "Code", "Math", "Image") for node in nodes(blocks, kind))
    return min(max(map(length, whole), default=1), 30)
