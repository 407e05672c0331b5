"""Files that name a node or a link twice, and formats other than tables and GraphML."""

import json

import networkx as nx
import numpy as np
import pytest
from commands import refusal, relkit

from relkit import InputError
from relkit.network import read_graphml, reliability

GML = """# A network with repeated labels and parallel links
Creator "x [y]"
graph [
  node [ id 0 label "Ky&#239;v" graphics [ x 1 ] ]
  node [ id 1 label "Hub" p 0.75 ]
  node [ id 2 label "Hub" ]
  edge [ source 0 target 1 p 0.5 ]
  edge [ source 1 target 0 p 5e-01 ]
  edge [ source 1 target 2 p 1 ]
]
"""


@pytest.fixture
def saved(tmp_path):
    def save(text, name="net.csv", encoding="utf-8"):
        (tmp_path / name).write_text(text, encoding=encoding)
        return tmp_path / name

    return save


def answer(*arguments):
    return json.loads(relkit("network", *arguments, "--format", "json").stdout)["reliability"]


@pytest.mark.parametrize("twin", ["Switch A", "switchA", "switch_a", "switch А"])
def test_a_node_spelt_twice(saved, twin):
    path = saved(f"from,to,p\ns,switch A,0.5\n{twin},t,0.5\ns,t,0.5\n")
    assert f"'switch A' and '{twin}'" in refusal("network", path)
    assert answer(path, "--similar-names", "same", "--terminals", "s", twin) == 0.625
    assert answer(path, "--similar-names", "different", "--terminals", "s", "t") == 0.5


def test_numbers_that_differ_are_not_one_spelling(saved):
    assert answer(saved("from,to\n1-11,11-1\n11-1,111\n1.1,-111\n111,1.1\n"), "--p", 0.5) == 1 / 16


def test_a_list_with_a_node_spelt_twice_gets_a_note(capsys):
    assert reliability([("s", "hub Z"), ("Hub Z", "t")], p=0.5) == 0
    assert "'hub Z' and 'Hub Z'" in capsys.readouterr().err


def test_a_link_given_both_ways(saved):
    path = saved("from,to,p\na,b,\nb,c,0.5\nb,a,0.5\n")
    assert "--both-ways" in refusal("network", path, "--p", 0.75)
    assert answer(path, "--both-ways", "one") == 0.25
    assert answer(path, "--both-ways", "two", "--p", 0.5) == 0.375
    twice = saved("from,to\na,b\na,b\nb,a\nb,a\nb,c\n")
    assert answer(twice, "--both-ways", "one", "--p", 0.5) == 0.375
    uneven = saved("from,to\na,b\nb,a\nb,a\nb,c\n")
    assert answer(uneven, "--both-ways", "one", "--p", 0.5) == 0.375
    unequal = saved("from,to,p\na,b,0.5\nb,a,0.6\n")
    assert "different probability" in refusal("network", unequal, "--both-ways", "one")


@pytest.mark.parametrize("text", ["from,to\na,b\na,b\nb,c\n", "from,to\na,b\nb,a\n"])
def test_parallel_links_get_a_note(saved, text):
    assert "parallel" in relkit("network", saved(text), "--p", 0.5).stderr


@pytest.mark.parametrize("write", [nx.write_gml, nx.write_graphml])
def test_opposite_arrows(tmp_path, write):
    write(nx.path_graph(3).to_directed(), path := tmp_path / "net.txt")
    assert "--undirected" in refusal("network", path, "--p", 0.5)
    assert "--both-ways" in refusal("network", path, "--p", 0.5, "--undirected")
    assert answer(path, "--p", 0.5, "--undirected", "--both-ways", "one") == 0.25


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_gml(saved, encoding):
    path = saved(GML, "net.dat", encoding)
    assert read_graphml(path)[1] == {"Kyïv": 1, "Hub 1": 0.75, "Hub 2": 1}
    assert answer(path) == 0.75 * 0.75


@pytest.mark.parametrize(
    ("old", "new"), [("p 1 ]", "p ]"), ("p 1 ]", "p 1"), ('"Hub" ]', '"Hub ]')]
)
def test_bad_gml(saved, old, new):
    assert "not valid GML" in refusal("network", saved(GML.replace(old, new), "net.gml"))


def test_an_attribute_that_may_be_the_probability_gets_a_note(saved):
    path = saved(GML.replace(" p ", " weight ").replace("5e-01", "0.5"), "net.gml")
    assert "'weight' is ignored" in relkit("network", path, "--p", 0.5).stderr


@pytest.mark.parametrize(
    ("text", "name", "kind"),
    [
        ("graph G {\na -- b\n}", "net.txt", "DOT"),
        ("*Vertices 2\n1 a\n2 b\n*Edges\n1 2\n", "net.net", "Pajek"),
        ('<?xml version="1.0"?>\n<gexf></gexf>', "net.xml", "GEXF"),
        ('{"nodes": [], "links": []}', "net.json", "JSON"),
        ("0 1 2\n1 2\n", "net.adjlist", "adjacency list"),
        ("1 a\n2 b\n#\n1 2\n", "net.tgf", "TGF"),
        ("0,1,1\n1,0,1\n1,1,0\n", "net.csv", "matrix"),
    ],
)
def test_other_formats_are_named(saved, text, name, kind):
    assert kind in refusal("network", saved(text, name), "--p", 0.5)


def test_a_matrix_does_not_pass_for_three_links():
    with pytest.raises(InputError, match="matrix"):
        reliability(0.9 * (1 - np.eye(3)))
