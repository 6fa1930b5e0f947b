"""A bare graph, to put payoffs on: which reader a file needs, and what becomes of odd edges."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from exactgames.formats import first_word, gml, matrix_market, pajek
from exactgames.formats.bare_graph import BareGraph, Edge, attribute_names, is_zero, weight_among
from exactgames.formats.files import PathLike, file_name, read_text, suffix
from exactgames.formats.graph_lists import parse_edge_list
from exactgames.games.names import spelled_out
from exactgames.support.errors import InputError, located, quoted, warn
from exactgames.support.text import counted

_FORMATS = "an edge list, an adjacency list or matrix, Matrix Market, Pajek, GML or GraphML"
_COMMENTS = re.compile(r"(?:\s*+(?:[#%]|//)[^\r\n]*+)*+\s*+")
# Formats whose lines would pass for edges, by how they begin.
_NOT_READ = {
    "Graphviz's DOT": r"(?:strict\s+)?(?:di)?graph\b[^\r\n{]*+\s*\{",
    "DIMACS": r"(?:c\b[^\r\n]*+\s++)*+p[ \t]+[a-z]+[ \t]+[0-9]+[ \t]+[0-9]+\s",
    "UCINET's DL": r"(?i:dl[\s,]+(?:n[rcm]?\s*=|n\s+[0-9]+\s+format))",
    "LEDA": r"LEDA\.GRAPH",
    "graph6 or sparse6": r">>(?:graph6|sparse6|digraph6)<<",
}
_NOT_READ_BY_SUFFIX = {".g6": "graph6", ".s6": "sparse6", ".tgf": "TGF", ".metis": "METIS"}


def read_graph(path: PathLike, layout: str | None = None) -> BareGraph:
    """The graph with its attributes, but without self-loops and edges of weight 0.

    `layout` is one of `LAYOUTS`, for a table that could be read in several ways.
    """
    with located(name := file_name(path)):
        if layout is None and suffix(path) in _NOT_READ_BY_SUFFIX:
            raise _not_read(_NOT_READ_BY_SUFFIX[suffix(path)])
        layout = layout or ("adjacency" if suffix(path) == ".adjlist" else None)
        return parse_graph(read_text(path), name, layout)


def parse_graph(text: str, name: str, layout: str | None = None) -> BareGraph:
    graph = _as_stated(text, name, layout)
    if not graph.nodes:
        raise InputError("there is no edge in it")
    _warn_of_lookalikes(graph.nodes, name)
    edges = _without_loops(_without_zeros(graph.edges, name), name)
    _warn_of_repeats(edges, graph.is_directed is False, name)
    return graph._replace(edges=edges)


def _as_stated(text: str, name: str, layout: str | None) -> BareGraph:
    if matrix_market.BANNER.match(text):
        return matrix_market.parse(text)
    start = _COMMENTS.sub("", text, count=1)
    if pajek.OPENING.match(start):
        return pajek.parse(text, name)
    if gml.OPENING.match(start):
        return gml.parse(text, name)
    if first_word(text) == "<" and not start.startswith("<NA>"):
        from exactgames.formats import graphml

        return graphml.bare_graph(text)
    if first_word(text).upper() in ("{", "[", "NFG", "#AGG"):
        raise InputError(f"expected {_FORMATS} (`convert` writes a game as GraphML)")
    for other, opening in _NOT_READ.items():
        if layout is None and re.match(opening, start):
            raise _not_read(other)
    return parse_edge_list(text, name, layout)


def _not_read(other: str) -> InputError:
    return InputError(f"this format, {other}, is not read: save the graph as {_FORMATS}")


def neighbors_of(
    graph: BareGraph, name: str, depends_on: str | None = None
) -> dict[str, list[str]]:
    """For each node, those that it depends on. `depends_on` is one of `DEPENDENCIES`."""
    if graph.is_directed and depends_on is None:
        warn(
            f"{name}: the graph is directed, but each edge was taken to work both ways. "
            "Say which you mean with --depends-on predecessors, successors or neighbors"
        )
    if graph.is_directed is False and depends_on not in (None, "neighbors"):
        raise InputError(f"the graph is not directed, so its nodes have no {depends_on}")
    found: dict[str, dict[str, None]] = {node: {} for node in graph.nodes}
    for source, target, _ in graph.edges:
        if depends_on != "predecessors":
            found[source][target] = None
        if depends_on != "successors":
            found[target][source] = None
    return {node: list(others) for node, others in found.items()}


def warn_of_unused_attributes(graph: BareGraph, name: str) -> None:
    owners = {"edge": [edge.attributes for edge in graph.edges], "node": [*graph.nodes.values()]}
    for kind, attributes in owners.items():
        if unused := attribute_names(attributes):
            warn(
                f"{name}: the {kind} attribute(s) {quoted(unused, 200)} went unused: "
                "the payoffs come from the family, its seed and --parameter alone"
            )


def _without_zeros(edges: list[Edge], name: str) -> list[Edge]:
    if (weight := weight_among(attribute_names(edge.attributes for edge in edges))) is None:
        return edges
    kept: list[Edge] = []
    zeros: list[Edge] = []
    for edge in edges:
        (zeros if is_zero(edge.attributes.get(weight, "")) else kept).append(edge)
    if zeros:
        warn(
            f"{name}: a weight of 0 means no edge, so {counted(len(zeros), 'pair')} stayed apart, "
            f"such as {_shown(zeros[0])}. If {quoted(weight)} is no weight, give it another name"
        )
    return kept


def _without_loops(edges: list[Edge], name: str) -> list[Edge]:
    if looped := [edge.source for edge in edges if edge.source == edge.target]:
        warn(
            f"{name}: no player is its own neighbour, so {counted(len(looped), 'self-loop')} "
            f"went unused, at {quoted([*dict.fromkeys(looped)])}"
        )
    return [edge for edge in edges if edge.source != edge.target]


def _warn_of_repeats(edges: Sequence[Edge], is_undirected: bool, name: str) -> None:
    """Unless a file says that it has no arrows, it may well list each edge from both ends."""
    pairs = Counter((b, a) if is_undirected and b < a else (a, b) for a, b, _ in edges)
    if repeated := [pair for pair, count in pairs.items() if count > 1]:
        warn(
            f"{name}: repeated (parallel) edges count once. They join "
            f"{counted(len(repeated), 'pair')}, such as {_shown(repeated[0])}"
        )


def _shown(ends: Edge | tuple[str, str]) -> str:
    return f"{quoted(ends[0])} and {quoted(ends[1])}"


def _warn_of_lookalikes(vertices: Iterable[str], name: str) -> None:
    spellings = defaultdict(list)
    for vertex in vertices:
        spellings[_essence(vertex)].append(vertex)
    if groups := [group for group in spellings.values() if len(group) > 1]:
        shown = "; ".join(" and ".join(map(spelled_out, group[:3])) for group in groups[:5])
        more = f"; and {len(groups) - 5:,} more" if len(groups) > 5 else ""
        warn(
            f"{name}: names that look alike became different players: {shown}{more}. "
            "If they are one player, spell them alike"
        )


def _essence(vertex: str) -> str:
    """A name without letter case, accents, spacing, invisible marks, a final . or :, or idle zeros.

    >>> _essence("Zoë  B"), _essence("07.0")
    ('zoeb', '7')
    """
    if number := re.fullmatch(r"0*([0-9]+?)(?:\.0*)?", vertex):
        return number[1]
    letters = unicodedata.normalize("NFKD", vertex.replace("’", "'")).casefold().rstrip(".:")
    return "".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Cc", "Cf", "Zs"))
