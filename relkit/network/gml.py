"""Reading GML, as the GraphML that says the same.

networkx's reader refuses repeated labels and parallel links, which published networks often
have, and takes 1e-05 for 1.
"""

import html
import re
from typing import Any
from xml.etree.ElementTree import Element, SubElement

_TOKEN = re.compile(r'"[^"]*"|#.*|[\[\]]|[^\s\[\]"]+|"')
Pairs = list[tuple[str, Any]]


def as_graphml(text: str) -> Element:
    """Raises ValueError, with the token at fault, if the text is not GML."""
    root = Element("graphml")
    for key, pairs in _parsed(text):
        if key != "graph" or isinstance(pairs, str):
            continue
        arrows = "directed" if ("directed", "1") in pairs else "undirected"
        graph = SubElement(root, "graph", edgedefault=arrows)
        for kind, fields in pairs:
            if kind in ("node", "edge") and not isinstance(fields, str):
                element = SubElement(graph, kind)
                for name, value in fields:
                    if name in ("id", "source", "target"):
                        element.set(name, str(value))
                    elif isinstance(value, str):
                        SubElement(element, "data", key=name).text = value
    return root


def _parsed(text: str) -> Pairs:
    """Keys with their values; a value is text, or such a list."""
    open_lists: list[Pairs] = [[]]
    tokens = (token for token in _TOKEN.findall(text) if not token.startswith("#"))
    for key in tokens:
        if key == "]" and len(open_lists) > 1:
            open_lists.pop()
            continue
        value = next(tokens, "]")
        if not key.isidentifier() or value in ("]", '"'):
            raise ValueError(key[:40])
        inner: Pairs = []
        open_lists[-1].append((key.casefold(), inner if value == "[" else _text(value)))
        if value == "[":
            open_lists.append(inner)
    if len(open_lists) > 1:
        raise ValueError("[")
    return open_lists[0]


def _text(token: str) -> str:
    return html.unescape(token.strip('"'))
