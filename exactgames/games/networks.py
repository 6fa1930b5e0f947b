"""Who depends on whom in a networkx graph, in an order that is the same in every process."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, cast

from exactgames.support.errors import InputError, quoted, warn
from exactgames.support.text import counted

if TYPE_CHECKING:
    import networkx as nx

DEPENDENCIES = ("neighbors", "predecessors", "successors")
"""On whom a player depends: all that an edge joins it to, or those at one end of its arrows."""


def as_networkx(graph: Any) -> nx.Graph[Any]:
    """An igraph graph is converted, and its vertices are called by their names if they have any."""
    if hasattr(graph, "to_networkx") and hasattr(graph, "vs"):
        import networkx as nx

        names = graph.vs["name"] if "name" in graph.vs.attributes() else []
        graph = graph.to_networkx()
        if None not in names and len({*names}) == len(graph):
            graph = nx.relabel_nodes(graph, dict(zip(graph, names, strict=True)))
    if not (hasattr(graph, "is_directed") and hasattr(graph, "adj")):
        raise InputError(
            f"expected a networkx graph or an igraph one, but got {quoted(graph)} "
            "(networkx.Graph(...) makes one from edges or from an adjacency matrix)"
        )
    return cast("nx.Graph[Any]", graph)


def dependencies(graph: nx.Graph[Any], depends_on: str | None) -> dict[Any, list[Any]]:
    """For each node, the nodes that its payoff may depend on.

    >>> import networkx as nx
    >>> dependencies(nx.DiGraph(["ab", "bc"]), "predecessors")
    {'a': [], 'b': ['a'], 'c': ['b']}
    """
    depends_on = depends_on or "neighbors"
    if depends_on not in DEPENDENCIES:
        choices = ", ".join(DEPENDENCIES)
        raise InputError(f"depends_on must be one of {choices}, but it is {quoted(depends_on)}")
    if depends_on != "neighbors" and not graph.is_directed():
        raise InputError(f"the graph is not directed, so its nodes have no {depends_on}")
    # A view may walk a set of nodes, whose order changes from run to run. Its source does not.
    stored: Any = graph
    while hasattr(stored, "_graph"):
        stored = stored._graph
    nodes = [node for node in stored if node in graph]
    if depends_on != "neighbors":
        graph = graph if depends_on == "successors" else graph.reverse(copy=False)  # type: ignore[attr-defined]
    elif graph.is_directed():
        graph = graph.to_undirected(as_view=True)
    if not stored.is_directed():
        return {node: [other for other in stored[node] if other in graph[node]] for node in nodes}
    position = {node: index for index, node in enumerate(nodes)}
    if depends_on == "neighbors" and all(map(_has_stable_hash, nodes)):
        # These sets have one order in every run, and stored certificates rest on it.
        return {node: list(graph[node]) for node in nodes}
    return {node: sorted(graph[node], key=position.__getitem__) for node in nodes}


def parallel_pairs(graph: nx.Graph[Any]) -> list[tuple[Any, Any]]:
    """Those that several edges join. Two opposite arrows are not parallel."""
    if not graph.is_multigraph():
        return []
    return [(a, b) for a, b in dict.fromkeys(graph.edges()) if graph.number_of_edges(a, b) > 1]


def warn_if_edges_are_merged(graph: nx.Graph[Any], stacklevel: int) -> None:
    if pairs := parallel_pairs(graph):
        warn(
            f"parallel edges count once. They join {counted(len(pairs), 'pair')}, such as "
            f"{quoted(pairs[0][0])} and {quoted(pairs[0][1])}. Give a simple graph, in which a "
            "weight may stand for their number",
            stacklevel + 1,
        )


def warn_if_direction_is_lost(
    graph: nx.Graph[Any], depends_on: str | None, stacklevel: int
) -> None:
    if graph.is_directed() and depends_on is None:
        warn(
            "the graph is directed, but each edge was taken to work both ways. Say which you "
            'mean with depends_on="predecessors", "successors" or "neighbors"',
            stacklevel + 1,
        )


def _has_stable_hash(node: object) -> bool:
    return all(map(_has_stable_hash, node)) if type(node) is tuple else type(node) in (int, float)
