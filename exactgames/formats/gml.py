"""GML, read by networkx."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from typing import Any

from exactgames.formats.bare_graph import Attributes, BareGraph, Edge, renamed
from exactgames.support.errors import InputError
from exactgames.support.text import shortened

OPENING = re.compile(r'(?:[A-Za-z]\w*+\s++(?:"[^"]*+"|[-+.0-9]++)\s++){0,9}graph\s*\[')
_TOKEN = re.compile(
    r'"[^"]*"|#[^\r\n]*|(?P<graph>\bgraph\s*\[)|(?<![\w.])'
    r"(?P<real>[-+]?(?:(?:[0-9]++\.[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[0-9]++[eE][-+]?[0-9]+"
    r"|(?:NaN|NAN|Inf|INF)\b))"
)


def parse(text: str, name: str) -> BareGraph:
    import networkx as nx

    try:
        graph: Any = nx.parse_gml(_TOKEN.sub(_prepared, text), label="id")
    except nx.NetworkXError as error:
        cause = re.sub(r" at \(([0-9]+), [0-9]+\)$", r" on line \1", str(error))
        raise InputError(f"bad GML: {shortened(cause, 200)}") from None
    except (AttributeError, LookupError, RecursionError, TypeError, ValueError):
        raise InputError(
            "bad GML: expected graph [ node [ id ... ] edge [ source ... target ... ] ], "
            "with each of these keys once, and every quote closed"
        ) from None
    nodes = {str(node): _as_text(data) for node, data in graph.nodes(data=True)}
    if len(nodes) < len(graph):
        raise InputError("bad GML: one id is given both as a number and as text")
    edges = [Edge(str(a), str(b), _as_text(data)) for a, b, data in graph.edges(data=True)]
    has_labels = any("label" in attributes for attributes in nodes.values())
    bare = BareGraph(nodes, edges, graph.is_directed())
    return renamed(bare, "label" if has_labels else "name", name)


def _prepared(token: re.Match[str]) -> str:
    """networkx would round a real that is not in quotes, and refuse an edge that is repeated."""
    if token["real"]:
        return f'"{token[0]}"'
    return f"{token[0]} multigraph 1 " if token["graph"] else token[0]


def _as_text(data: Mapping[str, Any]) -> Attributes:
    return {key: x if isinstance(x, str) else json.dumps(x) for key, x in data.items()}
