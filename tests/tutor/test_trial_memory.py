"""Trials must not fill the memory, as an edit such as `table.append(table)` would in numpy."""

import ast
import gc

import pytest
from session import session

from relkit.workbook.tutor.sandbox import Refused, Sandbox


def trial(source):
    box = Sandbox()
    box.reset({"table": [[1.0], [2.0]]}, seconds=5)
    for statement in ast.parse(source).body:
        exec(box.compile(statement, {}, set()), box.variables)
    return box.variables["table"]


@pytest.mark.parametrize(
    "source",
    [
        "table.append(table)",
        "row = [1, (2, table)]\ntable.append(row)",
        "table.insert(0, table)",
        "table.extend([table])",
        "table[0] = table",
        "table[0].append(table)",
        "table += [table]",
    ],
)
def test_a_list_cannot_come_to_hold_itself(source):
    with pytest.raises(Refused):
        trial(source)


def test_other_changes_of_a_list_run():
    source = "table.append([3.0])\ntable[0] = table[1]\ntable += [[4.0]]"
    assert trial(source) == [[2.0], [2.0], [3.0], [4.0]]


def test_a_search_keeps_none_of_its_edits():
    def nodes():
        gc.collect()
        return sum(isinstance(each, ast.AST) for each in gc.get_objects())

    with session() as notebook:
        notebook.open("intro", "40")
        notebook.run("T = g.mean_life\nanswer = np.sinh(np.tanh(T / 7 - 3 * T) / (T + 11)) * 0.37")
        before = nodes()
        assert notebook.check("rate").status == "wrong"
        assert nodes() - before < 500
