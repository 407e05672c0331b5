"""An edit such as `table.append(table)` must be refused before numpy sees the list."""

import ast

import pytest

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
