"""Seeded trees on the vertices 0 to n - 1."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from random import Random

Edges = list[tuple[int, int]]


def _path(size: int, rng: Random) -> Edges:
    return [(vertex - 1, vertex) for vertex in range(1, size)]


def _binary(size: int, rng: Random) -> Edges:
    return [((vertex - 1) // 2, vertex) for vertex in range(1, size)]


def _bounded_degree(limit: int, size: int, rng: Random) -> Edges:
    """Each new vertex joins a random earlier one that has fewer than `limit` neighbours."""
    degree, with_room, edges = [0] * size, [0], []
    for vertex in range(1, size):
        slot = rng.randrange(len(with_room))
        host = with_room[slot]
        edges.append((host, vertex))
        degree[host] += 1
        degree[vertex] = 1
        if degree[host] == limit:
            with_room[slot] = vertex
        else:
            with_room.append(vertex)
    return edges


def _uniform(size: int, rng: Random) -> Edges:
    if size == 1:
        return []
    import networkx as nx

    tree = nx.from_prufer_sequence([rng.randrange(size) for _ in range(size - 2)])
    return sorted((min(edge), max(edge)) for edge in tree.edges)


SHAPES: dict[str, Callable[[int, Random], Edges]] = {
    "path": _path,
    "binary": _binary,
    "tree3": partial(_bounded_degree, 3),
    "tree4": partial(_bounded_degree, 4),
    "random": _uniform,
}
