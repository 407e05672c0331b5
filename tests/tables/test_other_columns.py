"""Rosters, edge lists, counts and logs name what they ignore, and ask if it may matter."""

import pytest
from commands import relkit

from relkit import InputError
from relkit.tables import read_counts, read_edges, read_log, read_roster

LOG = "state,duration,{}\nwork,5,{}\nwork,7,{}\nrepair,1,{}\n"


@pytest.mark.parametrize(
    ("read", "text", "used", "ignored"),
    [
        (read_roster, "name,code,Email\nAnn,1,a@b.c\n", "name, code", "Email"),
        (read_roster, "code,Variant\n457,3\n458,7\n", "code", "Variant"),
        (read_edges, "from,to,km,Type\na,b,12,Undirected\n", "from, to", "km, Type"),
        (read_counts, "end,failures,rate\n5,1,0.2\n", "end, failures", "rate"),
        (read_log, "state,start,end,hours\nwork,0,5,5\n", "state, start, end", "hours"),
        (read_log, LOG.format("Shift", *"aba"), "state, duration", "Shift"),
    ],
)
def test_a_note_names_the_columns(saved, capsys, read, text, used, ignored):
    read(saved(text))
    assert f"Columns used: {used}. Ignored: {ignored}.\n" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("read", "text", "asks"),
    [
        (read_roster, "Student ID,Variant\n457,3\n458,7\n", "--code-column"),
        (read_roster, "ID,Matrikel\n1,20457\n2,20458\n", "--code-column"),
        (read_edges, "from,to,Uptime %\na,b,99.9\n", "--p-column"),
        (read_edges, "from,to,MTBF\na,b,5000\n", "--p-column"),
        (read_edges, "from,to,Type\na,b,Directed\n", "one-way"),
        (read_edges, "from,to,oneway\na,b,no\nb,c,yes\n", "one-way"),
        (read_edges, "from,to,State\n" + "a,b,up\n" * 150 + "b,c,down\n", "out of use"),
        (read_edges, "from,to,Cables\na,b,2\n", "parallel"),
        (read_counts, "end,failures,withdrawn\n5,1,2\n", "taken off"),
        (read_log, LOG.format("Truck", *"aba"), "--machine-column"),
        (read_log, LOG.format("In", "h", "h", "min"), "unit of time"),
        (read_log, LOG.format("Unit", "h", "h", "min"), "unit of time"),
        (read_log, LOG.format("Type", "", "", "Planned"), "planned"),
        (read_log, LOG.format("Count", 1, 1, 3), "like periods"),
        (read_log, LOG.format("Machine", "Pump A", "B", "pump a"), "one machine"),
    ],
)
def test_a_column_that_may_change_the_result_gets_a_question(saved, read, text, asks):
    with pytest.raises(InputError, match=asks):
        read(saved(text))
    assert read(saved(text), ignore_column=text.split("\n")[0].split(",")[-1])


def test_a_command_tells_of_a_rosters_other_columns(saved):
    result = relkit("key", "--roster", saved("code,Хто\n457,Ann\n"), "--lab", "redundancy")
    assert "Ignored: Хто." in result.stderr


def test_a_logs_own_words_for_states(saved):
    path = saved("state,duration\nup,9\nDown,1\n")
    with pytest.raises(InputError, match="status="):
        read_log(path)
    assert read_log(path, status={"down": "repair"}).availability == 0.9
    assert read_log(path, status={"down": "idle"}).availability == 1
