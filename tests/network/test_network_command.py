import json
import re

import networkx as nx
import pytest
from click.testing import CliRunner

from relkit import InputError, data_path
from relkit.cli import cli
from relkit.network import read_graphml

ABILENE = data_path("abilene.csv")
GRAPHML = """<?xml version="1.0" encoding="{encoding}"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="d0" for="node" attr.name="label" attr.type="string"/>
  <key id="d1" for="edge" attr.name="p" attr.type="double"><default>0.5</default></key>
  <key id="d2" for="node" attr.name="P" attr.type="double"/>
  <graph edgedefault="undirected">
    <node id="0"><data key="d0">Київ</data></node>
    <node id="1"><data key="d0">Hub</data><data key="d2">0,75</data></node>
    <node id="2"><data key="d0">Hub</data></node>
    <edge id="e" source="0" target="1"/>
    <edge id="e" source="0" target="1"/>
    <edge source="1" target="2"><data key="d1">1</data></edge>
  </graph>
</graphml>"""
EDGES = [("Київ", "Hub 1", 0.5), ("Київ", "Hub 1", 0.5), ("Hub 1", "Hub 2", 1)]


def run(*arguments):
    return CliRunner().invoke(cli, ["network", *map(str, arguments)])


def answer(*arguments):
    result = run(*arguments, "--format", "json")
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def saved(folder, text, name="net.graphml", encoding="utf-8"):
    (folder / name).write_text(text.replace("{encoding}", encoding), encoding=encoding)
    return folder / name


@pytest.mark.parametrize(
    "options",
    [
        ["--p", 0.9, "--terminals", "Seattle", "New York"],
        ["--terminals", "Seattle", "New York", "--p", "0,9"],
        ["--terminals=Seattle", "New York", "--p=0.9"],
        ["--terminals", "Seattle", "--p", 0.9, "--terminals", "New York"],
    ],
)
def test_two_terminals(options):
    expected = {"reliability": 0.91937347453548, "unreliability": 0.08062652546452}
    assert answer(ABILENE, *options) == pytest.approx(expected, abs=1e-11)


def test_all_nodes_by_default_and_failing_nodes():
    assert "Reliability    0.8889905509\n" in run(ABILENE, "--p", 0.9).stdout
    found = answer(ABILENE, "--p", 0.9, "--node-p", 0.99)["reliability"]
    assert found == pytest.approx(0.8889905508789601 * 0.99**11, abs=1e-11)


def test_a_files_probabilities_outrank_the_option(tmp_path):
    path = saved(tmp_path, "from,to,p\na,b,0.999999999\nb,a,0.999999999\n", "net.csv")
    assert answer(path, "--p", 0.5)["unreliability"] == pytest.approx(1e-18, rel=1e-12, abs=0)
    result = run(path, "--p", 0.5)
    assert "Reliability    1 - 1e-18" in result.stdout
    assert "--p is not used" in result.stderr


def test_a_network_in_pieces_says_where(tmp_path):
    path = saved(tmp_path, "from,to\nKyiv,Lviv\nLvov,Odesa\n", "net.csv")
    assert answer(path, "--p", 0.9) == {"reliability": 0, "unreliability": 1}
    assert "No links lead from 'Kyiv' to 'Lvov'" in run(path, "--p", 0.9).stderr


def test_terminals_as_an_ascii_locale_passes_them(tmp_path):
    escaped = "Київ".encode().decode("ascii", "surrogateescape")
    assert answer(saved(tmp_path, GRAPHML), "--terminals", escaped)["reliability"] == 1


def test_importance_is_ranked(tmp_path):
    path = saved(tmp_path, "from,to,p\na,b,0.75\nb,c,0.5\n", "net.csv")
    assert answer(path, "--importance")["importance"] == [
        {"from": "b", "to": "c", "importance": 0.75},
        {"from": "a", "to": "b", "importance": 0.5},
    ]
    assert "0.75           b - c" in run(path, "--importance").stdout


def test_a_wide_network_is_sent_to_monte_carlo(tmp_path):
    rows = "".join(f"n{a},n{b}\n" for a, b in nx.complete_graph(40).edges)
    path = saved(tmp_path, "from,to\n" + rows, "net.csv")
    refused = run(path, "--p", 0.2)
    assert refused.exit_code == 2 and "--monte-carlo" in refused.stderr
    found = answer(path, "--p", 0.2, "--monte-carlo", "--trials", 20_000)
    assert found["lower"] < 1 - 40 * 0.8**39 < found["upper"] < 0.999
    assert "95% interval" in run(path, "--p", 0.2, "--monte-carlo", "--trials", 10).stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([ABILENE], "has no probability"),
        ([ABILENE, "--p", 90], "--p must be a probability from 0 to 1, not 90"),
        ([ABILENE, "--p", "nan"], "--p must be a probability"),
        ([ABILENE, "--p", 0.9, "--terminals", "Seatle", "Denver"], "Did you mean 'Seattle'?"),
        ([ABILENE, "--p", 0.9, "--trials", 5], "need --monte-carlo"),
        ([ABILENE, "--p", 0.9, "--monte-carlo", "--importance"], "needs the exact method"),
        (["--terminals", "Seattle", "Denver", ABILENE], "Put FILE before --terminals"),
        (["missing.graphml"], "missing.graphml"),
        (["net.graphml", "--sheet", "1"], "--sheet is for tables"),
    ],
)
def test_bad_input_gets_status_2(arguments, message):
    result = run(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "windows-1251"])
def test_graphml_labels_defaults_and_parallel_links(tmp_path, encoding):
    path = saved(tmp_path, GRAPHML, encoding=encoding)
    assert read_graphml(path) == (EDGES, {"Київ": 1, "Hub 1": 0.75, "Hub 2": 1})
    assert answer(path, "--terminals", "Київ", "Hub 2")["reliability"] == 0.75 * 0.75


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_byte_order_mark_outranks_the_declaration(tmp_path, encoding):
    text = GRAPHML.replace("{encoding}", "windows-1251")
    assert read_graphml(saved(tmp_path, text, encoding=encoding))[0] == EDGES


def test_graphml_from_networkx_keeps_a_node_without_links(tmp_path):
    graph = nx.Graph([("a", "b", {"p": 0.5}), ("b", "c", {"p": 1})])
    graph.add_node("alone", p=0.9)
    nx.write_graphml(graph, tmp_path / "net.graphml")
    assert answer(tmp_path / "net.graphml")["reliability"] == 0
    assert answer(tmp_path / "net.graphml", "--terminals", "a", "c")["reliability"] == 0.5
    assert answer(tmp_path / "net.graphml", "--terminals", "alone")["reliability"] == 0.9


def test_graphml_from_yed_with_a_group(tmp_path):
    label = '<data key="g"><y:ShapeNode><y:NodeLabel>{}</y:NodeLabel></y:ShapeNode></data>'
    text = f"""<graphml xmlns:y="http://www.yworks.com/xml/graphml"><graph edgedefault="directed">
      <node id="n0"><graph><node id="n0::n0">{label.format("Core")}</node></graph></node>
      <node id="n1">{label.format("Edge")}</node><edge source="n1" target="n0::n0"/>
    </graph></graphml>"""
    path = saved(tmp_path, text)
    assert "--undirected" in run(path, "--p", 0.5).stderr
    assert read_graphml(path, undirected=True) == ([("Edge", "Core", None)], {"Core": 1, "Edge": 1})


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("</graphml>", "", "not valid XML"),
        ("{encoding}", "no-such-encoding", "not valid XML"),
        ('target="2"', 'target="22"', "no node '22'"),
        ('<node id="2">', '<node id="1">', "id and a name of its own"),
        (">1</data>", ">99</data>", "from 0 to 1, not 99"),
        (">1</data>", ">high</data>", "not 'high'"),
        ("</graph>", "</graph><graph/>", "one GraphML graph"),
        ("</graph>", "<hyperedge/></graph>", "hyperedges"),
    ],
)
def test_bad_graphml(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        read_graphml(saved(tmp_path, GRAPHML.replace(old, new)))


@pytest.mark.parametrize(
    ("lang", "label", "refusal"),
    [("uk", "Ймовірність зв'язності", "має бути"), ("ru", "Вероятность связности", "должно быть")],
)
def test_lang_translates_the_table_and_errors_for_one_run(tmp_path, lang, label, refusal):
    file = saved(tmp_path, "from,to\n1,2\n2,3\n", "net.csv")
    for method in ("--importance", "--monte-carlo"):
        table = run(file, "--p", 0.9, method, "--lang", lang).stdout
        assert not re.search("[A-Za-z]", table)
        assert len({re.search(r"  +", row).end() for row in table.splitlines() if row}) == 1
    assert re.search(f"{label} +0.81\n", run(file, "--p", 0.9, "--lang", lang).stdout)
    assert answer(file, "--p", 0.9, "--lang", lang) == answer(file, "--p", 0.9)
    refused = run(file, "--p", 2, "--lang", lang)
    assert refused.exit_code == 2
    assert refusal in refused.stderr
    assert "Reliability    0.81\n" in run(file, "--p", 0.9).stdout
