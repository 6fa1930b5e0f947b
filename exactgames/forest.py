"""Rooting a forest, without recursion: paths can be a hundred thousand players long."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain

NO_PARENT = -1


@dataclass(frozen=True)
class Rooting:
    """Players are indices. In `order`, every parent comes before its children."""

    order: list[int]
    parent: list[int]
    children: list[list[int]]

    @property
    def roots(self) -> list[int]:
        return [player for player in self.order if self.parent[player] == NO_PARENT]


def root_forest(adjacent: Sequence[Sequence[int]], roots: Iterable[int] = ()) -> Rooting:
    """Root each tree at its first member in `roots`, or else at its first player.

    >>> root_forest([[1], [0, 2], [1]], roots=[2]).parent
    [1, 2, -1]
    """
    parent = [NO_PARENT] * len(adjacent)
    children: list[list[int]] = [[] for _ in adjacent]
    seen = [False] * len(adjacent)
    order: list[int] = []
    for root in chain(roots, range(len(adjacent))):
        if seen[root]:
            continue
        seen[root] = True
        tree = [root]
        for player in tree:
            for other in adjacent[player]:
                if not seen[other]:
                    seen[other], parent[other] = True, player
                    children[player].append(other)
                    tree.append(other)
        order += tree
    return Rooting(order, parent, children)


def find_cycle(adjacent: Sequence[Sequence[int]]) -> list[int]:
    """The players around one cycle, or an empty list for a forest."""
    parent = root_forest(adjacent).parent
    for a, others in enumerate(adjacent):
        for b in others:
            if parent[a] != b and parent[b] != a:
                left, right = _ancestors(a, parent), _ancestors(b, parent)
                while len(left) > 1 < len(right) and left[-2] == right[-2]:
                    del left[-1], right[-1]
                return left[::-1] + right[:-1]
    return []


def _ancestors(player: int, parent: Sequence[int]) -> list[int]:
    line = [player]
    while parent[line[-1]] != NO_PARENT:
        line.append(parent[line[-1]])
    return line
