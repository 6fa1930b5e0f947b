"""GraphML, with payoffs as node attributes.

networkx's reader would round numbers to floats, merge repeated nodes and invent missing ones, so
this one works on the XML itself.
"""

from __future__ import annotations

import json
import re
from dataclasses import dataclass
from typing import Any
from xml.etree import ElementTree
from xml.parsers import expat

from exactgames.errors import InputError, located, quoted
from exactgames.formats import escaping
from exactgames.formats.entries import build_game, refuse_booleans
from exactgames.formats.json_game import to_document
from exactgames.formats.json_text import parse_json
from exactgames.game import Game

_NOT_XML = re.compile("[^\t\n -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_LISTS = ("neighbors", "payoffs", "actions")


@dataclass(frozen=True)
class Drawing:
    """A GraphML graph. Attribute names are in lower case."""

    title: str
    attributes: dict[str, dict[str, str]]
    adjacent: dict[str, list[str]]


def loads(text: str) -> Game:
    drawing = parse(text)
    entries = []
    for name, attributes in drawing.attributes.items():
        with located(f"node {quoted(name)}"):
            entries.append({"name": name, **_entry(attributes, drawing.adjacent[name])})
        refuse_booleans(name, entries[-1]["payoffs"])
    return build_game(entries, drawing.title)


def _entry(attributes: dict[str, str], adjacent: list[str]) -> dict[str, Any]:
    entry = {key: _list(key, attributes[key]) for key in _LISTS if key in attributes}
    separate = [key for key in ("payoff0", "payoff1") if key in attributes]
    if len(separate) != (0 if "payoffs" in entry else 2):
        raise InputError(
            "it needs either the attribute payoffs, or payoff0 and payoff1 "
            "(`generate FAMILY --graph FILE` puts payoffs on a bare tree)"
        )
    if separate:
        entry["payoffs"] = [_payoff(key, attributes[key]) for key in separate]
    if "neighbors" in entry:
        entry["neighbors"] = [str(x) if type(x) is int else x for x in entry["neighbors"]]
        joined = set(adjacent)
        for other in entry["neighbors"]:
            if not isinstance(other, str) or other not in joined:
                raise InputError(f"neighbors lists {quoted(other)}, but no edge leads there")
    elif len(adjacent) > 1 and any(isinstance(row, list) for row in entry["payoffs"]):
        raise InputError("a table is ambiguous without the attribute neighbors, to give its order")
    return {"neighbors": adjacent} | entry


def _payoff(key: str, text: str) -> Any:
    return _list(key, text) if text.lstrip().startswith("[") else text


def _list(key: str, text: str) -> list[Any]:
    with located(key):
        if not isinstance(value := parse_json(text), list):
            raise InputError(f"expected a JSON list, but found {quoted(text)}")
    return value


def parse(text: str) -> Drawing:
    root = _xml(text)
    graphs = [element for element in root.iter() if _tag(element) in ("graph", "hyperedge")]
    if _tag(root) != "graphml" or len(graphs) != 1:
        raise InputError("expected GraphML with one graph, not nested and with no hyperedge")
    graph = graphs[0]
    about = _Keys(root, "graph").values(graph)
    keys = _Keys(root, "node")
    nodes: dict[str, dict[str, str]] = {}
    for node in _children(graph, "node"):
        if (identifier := node.get("id")) is None or identifier in nodes:
            raise InputError(
                f"node {len(nodes) + 1} has no id, or the repeated {quoted(identifier)}"
            )
        with located(f"node {quoted(identifier)}"):
            nodes[identifier] = keys.values(node)
    title, names = about.get("name", ""), _names(nodes)
    if about.get("note") == escaping.NOTE:
        title, names = escaping.decoded(title), {k: escaping.decoded(k) for k in nodes}
    if len(set(names.values())) < len(names):
        names = {identifier: identifier for identifier in nodes}
    attributes = {names[identifier]: values for identifier, values in nodes.items()}
    return Drawing(title, attributes, _adjacent(graph, names))


def _names(nodes: dict[str, dict[str, str]]) -> dict[str, str]:
    """igraph numbers its nodes n0, n1 and so on, and keeps their names in an attribute."""
    numbered = all(key == f"n{i}" and "name" in nodes[key] for i, key in enumerate(nodes))
    return {key: values["name"] if numbered else key for key, values in nodes.items()}


def _adjacent(graph: ElementTree.Element, names: dict[str, str]) -> dict[str, list[str]]:
    adjacent: dict[str, dict[str, None]] = {name: {} for name in names.values()}
    for number, edge in enumerate(_children(graph, "edge"), 1):
        ends = []
        for key in ("source", "target"):
            if (end := edge.get(key)) is None or end not in names:
                raise InputError(f"edge {number}: its {key} {quoted(end)} is not a node")
            ends.append(names[end])
        adjacent[ends[0]][ends[1]] = adjacent[ends[1]][ends[0]] = None
    return {name: list(others) for name, others in adjacent.items()}


class _Keys:
    """The attributes that a file declares for one kind of element."""

    def __init__(self, root: ElementTree.Element, kind: str) -> None:
        self.names: dict[str, str] = {}
        self.defaults: dict[str, str] = {}
        for key in _children(root, "key"):
            if key.get("for", "all") in (kind, "all"):
                name = self.names[key.get("id", "")] = key.get("attr.name", key.get("id", ""))
                for default in _children(key, "default"):
                    if default.text and _standard(name) in (*_LISTS, "payoff0", "payoff1"):
                        self.defaults[_standard(name)] = default.text

    def values(self, element: ElementTree.Element) -> dict[str, str]:
        values: dict[str, str] = {}
        for data in _children(element, "data"):
            name = _standard(self.names.get(key := data.get("key", ""), key))
            if len(data) and name.startswith("payoff"):
                raise InputError(f"the attribute {name} must be plain text")
            if data.text and values.setdefault(name, data.text) != data.text and name != "name":
                raise InputError(f"the attribute {quoted(name)} is given twice")
        return self.defaults | values


def _standard(name: str) -> str:
    return re.sub("[ _]", "", name.lower()).replace("neighbours", "neighbors")


def _tag(element: ElementTree.Element) -> str:
    return element.tag.rpartition("}")[2]


def _children(element: ElementTree.Element, tag: str) -> list[ElementTree.Element]:
    return [child for child in element if _tag(child) == tag]


def _xml(text: str) -> ElementTree.Element:
    # Entities can swell a small file, or name other files, and GraphML needs none.
    if re.search(r"<!(ENTITY|ATTLIST)", text):
        raise InputError("XML that declares entities or attribute lists is not read")
    try:
        return ElementTree.fromstring(text.lstrip())
    except ElementTree.ParseError as error:
        line, column = error.position
        line += text[: len(text) - len(text.lstrip())].count("\n")
        cause = expat.ErrorString(error.code)
        raise InputError(f"line {line}, column {column + 1}: bad XML: {cause}") from None
    except UnicodeEncodeError:
        raise InputError("bad XML: it holds a character that is not valid Unicode") from None


def dumps(game: Game) -> str:
    players = to_document(game)["players"]
    plain = not _NOT_XML.search(game.title + "".join(player["name"] for player in players))
    spelled = str if plain else escaping.encoded
    root = ElementTree.Element("graphml", xmlns="http://graphml.graphdrawing.org/xmlns")
    for kind, key in [("graph", "name"), ("graph", "note"), *(("node", key) for key in _LISTS)]:
        declaration = {"id": key, "for": kind, "attr.name": key, "attr.type": "string"}
        ElementTree.SubElement(root, "key", declaration)
    graph = ElementTree.SubElement(root, "graph", edgedefault="undirected")
    if game.title:
        ElementTree.SubElement(graph, "data", key="name").text = spelled(game.title)
    if not plain:
        ElementTree.SubElement(graph, "data", key="note").text = escaping.NOTE
    edges: dict[frozenset[str], dict[str, str]] = {}
    for player in players:
        node = ElementTree.SubElement(graph, "node", id=spelled(player["name"]))
        for key in filter(player.__contains__, _LISTS):
            ElementTree.SubElement(node, "data", key=key).text = json.dumps(player[key])
        for other in player["neighbors"]:
            ends = {"source": spelled(player["name"]), "target": spelled(other)}
            edges.setdefault(frozenset(ends.values()), ends)
    for ends in edges.values():
        ElementTree.SubElement(graph, "edge", ends)
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, "unicode")}\n'
