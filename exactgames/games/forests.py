"""Rooting a forest, without recursion: paths can be a hundred thousand players long."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import TypeVar

from exactgames.support.text import counted

NO_PARENT = -1

T = TypeVar("T")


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


def fold_upwards(rooting: Rooting, step: Callable[[int, dict[int, T]], T]) -> dict[int, T]:
    """The upward pass: `step` gets a player and its children's results. Returns those of the roots.

    >>> fold_upwards(root_forest([[1, 2], [0], [0]]), lambda player, below: 1 + sum(below.values()))
    {0: 3}
    """
    results: dict[int, T] = {}
    for player in reversed(rooting.order):
        below = {child: results.pop(child) for child in reversed(rooting.children[player])}
        results[player] = step(player, below)
    return results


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


def tied_together(needs: Mapping[T, Sequence[int]]) -> Iterator[tuple[list[T], list[int]]]:
    """The connected parts, where two keys are joined if they need the same number.

    >>> list(tied_together({"a": [1], "b": [2], "c": [3, 1]}))
    [(['a', 'c'], [1, 3]), (['b'], [2])]
    """
    users: dict[int, list[T]] = defaultdict(list)
    for key, numbers in needs.items():
        for number in numbers:
            users[number].append(key)
    seen: set[T] = set()
    for first in needs:
        if first not in seen:
            keys, numbers = [first], []
            seen.add(first)
            for number in (number for key in keys for number in needs[key] if number in users):
                numbers.append(number)
                keys += [key for key in users[number] if key not in seen]
                seen.update(users.pop(number))
            yield keys, sorted(numbers)


def parts_in_words(adjacent: Sequence[Sequence[int]]) -> str:
    """The connected parts.

    >>> parts_in_words([[1], [0], []]), parts_in_words([[1, 2], [0, 2], [0, 1]])
    ('2 trees', '1 connected part, with cycles')
    """
    parts = len(root_forest(adjacent).roots)
    if find_cycle(adjacent):
        return f"{counted(parts, 'connected part')}, with cycles"
    return counted(parts, "tree")
