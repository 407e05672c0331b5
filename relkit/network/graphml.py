"""Reading GraphML and GML.

networkx's reader drops one of two parallel links with the same id, invents the nodes that a
link mistypes and leaves defaults unapplied. Each would change a reliability without a word.
"""

import codecs
import re
import unicodedata
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from relkit.errors import InputError, suggestion
from relkit.i18n import _
from relkit.network.gml import as_graphml
from relkit.network.graph import chance
from relkit.network.spelling import BothWays, with_each_link_once
from relkit.notes import note
from relkit.numerals import numeral

MAX_BYTES = 50_000_000
_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_PROBABILITY_NAMES = ("p", "probability", "reliability", "availability")


def read_graphml(
    path: str | Path, *, undirected: bool = False, both_ways: BothWays = None
) -> tuple[list[tuple[str, str, float | None]], dict[str, float]]:
    """(edges, nodes) for `reliability` from GraphML or GML, by the attribute `p` of each.

    A node is named by its label, with its id added if labels repeat, or else by its id.
    A file with arrows is refused unless `undirected` says to take each as a two-way link.
    `both_ways` then says whether two opposite arrows are one link or two.

    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     file = Path(folder, "link.gml")
    ...     text = "graph [ node [ id a ] node [ id b ] edge [ source a target b p 0.9 ] ]"
    ...     size = file.write_text(text, encoding="utf-8")
    ...     read_graphml(file)
    ([('a', 'b', 0.9)], {'a': 1.0, 'b': 1.0})
    """
    path = Path(path)
    root = _parse(path)
    graphs = root.findall("{*}graph")
    if len(graphs) != 1 or root.find(".//{*}hyperedge") is not None:
        message = _("{file} must hold one GraphML graph, without hyperedges.")
        raise InputError(message.format(file=path.name))

    links = graphs[0].findall(".//{*}edge")
    linked = {link.get(end, "").strip() for link in links for end in ("source", "target")}
    # A node that holds a graph is a group drawn around other nodes.
    elements = [
        node
        for node in graphs[0].iterfind(".//{*}node")
        if node.find("{*}graph") is None or node.get("id") in linked
    ]
    node_keys, link_keys = _keys(root, "node"), _keys(root, "edge")
    names = _names(elements, node_keys)
    nodes = {}
    for node, name in zip(elements, names.values(), strict=True):
        own = _probability(_attributes(node, node_keys), f"p({name})")
        nodes[name] = 1.0 if own is None else own

    edges, has_arrows = [], False
    arrows = "true" if graphs[0].get("edgedefault") == "directed" else "false"
    for link in links:
        has_arrows |= link.get("directed", arrows) in ("true", "1")
        if has_arrows and not undirected:
            message = _(
                "{file} has one-way links. To take each arrow as a link that works both ways, "
                "set undirected (--undirected)."
            )
            raise InputError(message.format(file=path.name))
        a, b = (_name_of(link.get(end, ""), names) for end in ("source", "target"))
        edges.append((a, b, _probability(_attributes(link, link_keys), f"p({a}, {b})")))
    if all(edge[2] is None for edge in edges):
        _note_unread(path, [_attributes(link, link_keys) for link in links])
    return with_each_link_once(edges, both_ways) if has_arrows else edges, nodes


def _note_unread(path: Path, links: list[dict[str, str]]) -> None:
    """An attribute that is between 0 and 1 on every link may have been meant as `p`."""
    for name in links[0] if links else ():
        if all(re.fullmatch(r"0?[.,]\d+|1(\.0*)?", link.get(name, "")) for link in links):
            message = _(
                "{file}: the links' attribute '{name}' is ignored. A probability is named p."
            )
            note(message.format(file=path.name, name=name))


def _parse(path: Path) -> Element:
    if path.stat().st_size > MAX_BYTES:
        message = _("{file} is larger than {limit} MB.")
        raise InputError(message.format(file=path.name, limit=MAX_BYTES // 10**6))
    raw = path.read_bytes()
    # A byte-order mark outranks the declaration, which an editor leaves as it was.
    encoding = next((name for mark, name in _MARKS.items() if raw.startswith(mark)), None)
    text = raw.decode(encoding or "utf-8", "replace")
    if path.suffix.lower() not in (".graphml", ".xml") and not text.lstrip().startswith("<"):
        try:
            # The standard's encoding is Latin-1, and most programs write UTF-8.
            return as_graphml(raw.decode("latin-1") if "\ufffd" in text and not encoding else text)
        except ValueError as error:
            message = _("{file} is not valid GML, near '{text}'.")
            raise InputError(message.format(file=path.name, text=error)) from None
    try:
        return ElementTree.fromstring((raw.decode(encoding) if encoding else raw).lstrip())
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        message = _("{file} is not valid XML, or is not in the encoding that it declares: {error}.")
        raise InputError(message.format(file=path.name, error=error)) from None


_Keys = dict[str | None, tuple[str, str]]


def _keys(root: Element, kind: str) -> _Keys:
    """The name and the default of each attribute of nodes or edges, by its key."""
    return {
        key.get("id"): (
            key.get("attr.name", key.get("id", "")).strip().casefold(),
            key.findtext("{*}default", "").strip(),
        )
        for key in root.iterfind("{*}key")
        if key.get("for", "all") in (kind, "all")
    }


def _attributes(element: Element, keys: _Keys) -> dict[str, str]:
    values = {name: default for name, default in keys.values() if default}
    for data in element.iterfind("{*}data"):
        key = data.get("key", "")
        if text := (data.text or "").strip():
            values[keys[key][0] if key in keys else key.casefold()] = text
    return values


def _names(nodes: list[Element], keys: _Keys) -> dict[str, str]:
    labels: dict[str, str] = {}
    for node in nodes:
        node_id, values = node.get("id", "").strip(), _attributes(node, keys)
        drawn = node.findtext("{*}data//{*}NodeLabel", "")  # As yEd saves it.
        label = values.get("label") or values.get("name") or drawn.strip() or node_id
        if not node_id or node_id in labels:
            raise _needs_own_id(label)
        labels[node_id] = unicodedata.normalize("NFC", " ".join(label.split()))
    uses = Counter(labels.values())
    names = {key: label if uses[label] == 1 else f"{label} {key}" for key, label in labels.items()}
    for name, count in Counter(names.values()).items():
        if count > 1:
            raise _needs_own_id(name)
    return names


def _needs_own_id(name: str) -> InputError:
    return InputError(_("The node '{name}' needs an id and a name of its own.").format(name=name))


def _name_of(node_id: str, names: dict[str, str]) -> str:
    if node_id.strip() not in names:
        message = _("The network has no node '{name}'.").format(name=node_id)
        raise InputError(message + suggestion(node_id, names))
    return names[node_id.strip()]


def _probability(values: dict[str, str], what: str) -> float | None:
    text = next((values[name] for name in _PROBABILITY_NAMES if name in values), None)
    if text is None:
        return None
    number = numeral(text)
    return chance(float(number) if number else text, what).p
