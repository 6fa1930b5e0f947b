"""A graph as a file states it, without payoffs. Every reader of graph files makes one."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from exactgames.numbers.rational import with_ascii_minus
from exactgames.support.errors import warn

Attributes = Mapping[str, str]  # each value is the file's own text, so no number is rounded

WEIGHT = "weight"
# As R, pandas, Excel, databases, Stata and people mark a missing value. "Na" and "Nan" are names.
MISSING = frozenset(
    ("", "NA", "N/A", "n/a", "n.a.", "<NA>", "#N/A", "#NA", "NaN", "nan", "NAN", "missing")
    + ("None", "NULL", "null", "\\N", ".", "-", "--", "?", "\N{EN DASH}", "\N{EM DASH}")
)

_WEIGHT_NAMES = ("weight", "weights", "edgeweight", "w", "wt", "strength", "value", "freq", "count")
_NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][-+]?[0-9]+|/[0-9]+)?")
_ZERO = re.compile(r"[-+]?(?:0+(?:[.,]0*)?|[.,]0+)(?:[eE][-+]?[0-9]+|/[0-9]+)?|(?i:false)")


class Edge(NamedTuple):
    source: str
    target: str
    attributes: Attributes

    def reversed(self) -> Edge:
        return Edge(self.target, self.source, self.attributes)


class BareGraph(NamedTuple):
    """Nodes and edges are in the file's order, on which seeded games rest."""

    nodes: Mapping[str, Attributes]
    edges: list[Edge]
    is_directed: bool | None = None  # None if the file leaves that to the user


def of_entries(nodes: Mapping[str, Attributes], entries: list[Edge]) -> BareGraph:
    """The graph of a matrix: each entry is an arrow from its row to its column."""
    weights = {(source, target): attributes for source, target, attributes in entries}
    is_symmetric = all(weights.get((b, a)) == each for (a, b), each in weights.items())
    if all(each.get(WEIGHT) == "1" for _, _, each in entries):  # it only says who is joined
        entries = [Edge(source, target, {}) for source, target, _ in entries]
    return BareGraph(nodes, entries, None if is_symmetric else True)


def renamed(graph: BareGraph, key: str, name: str) -> BareGraph:
    """With the nodes called by this attribute, where they have it, unless two would be one."""
    names = {node: attributes.get(key) or node for node, attributes in graph.nodes.items()}
    if len({*names.values()}) < len(names):
        warn(f"{name}: two nodes have the same {key}, so the players are named by their numbers")
        return graph
    nodes = {
        names[node]: {other: value for other, value in attributes.items() if other != key}
        for node, attributes in graph.nodes.items()
    }
    edges = [Edge(names[source], names[target], each) for source, target, each in graph.edges]
    return BareGraph(nodes, edges, graph.is_directed)


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(with_ascii_minus(text)))


def is_zero(text: str) -> bool:
    """
    >>> [is_zero(text) for text in ("0", "-0,00", "0e5", "FALSE", "1e-400", "")]
    [True, True, True, True, False, False]
    """
    return bool(_ZERO.fullmatch(with_ascii_minus(text.strip())))


def weight_among(names: Iterable[str]) -> str | None:
    """The attribute that holds the edges' weights, if any does."""
    plain = {re.sub(r"[\W_]", "", name.lower()): name for name in names}
    return next((plain[name] for name in _WEIGHT_NAMES if name in plain), None)


def attribute_names(owners: Iterable[Attributes]) -> list[str]:
    return [*dict.fromkeys(name for attributes in owners for name in attributes)]
