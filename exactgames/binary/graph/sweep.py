"""Bringing the values of leaves and entries up to date, from the lowest bags to the roots."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
from heapq import heappop, heappush
from itertools import count
from operator import attrgetter

from flint import fmpq

from exactgames.binary.graph.parts import Clock, ScopeEntry, SearchBox, Tree
from exactgames.numbers.rational import ZERO, total

_value_of = attrgetter("value")


class BagSweep:
    def __init__(self, trees: Sequence[Tree], clock: Clock) -> None:
        self._trees, self._clock, self._offsets = trees, clock, ZERO
        self.roots = [tree.entry({}, reversed(tree.leaves)) for tree in trees if not tree.bag.scope]
        for root in self.roots:
            root.users += 1
        self.level = ZERO  # the last bound

    def run(self) -> fmpq | None:
        """The bound on the weighted sum, or None if no equilibrium keeps to the limits.

        Before: the clock has noted each tree whose leaves or entries have changed.
        After: every leaf's value and every entry's is as `parts` defines it.
        """
        changed, shifts = self._clock.changed, []
        queue = sorted(changed)
        while queue:
            self._clock.deadline.check()
            tree = self._trees[heappop(queue)]
            old_offset = tree.offset
            above = set(tree.clients) if _evaluate(tree) else set()
            if tree.offset != old_offset:
                shifts.append(tree.offset - old_offset)
                above |= tree.openers
            for rank in above - changed:
                heappush(queue, rank)
            changed |= above
        changed.clear()
        self._offsets += total(shifts)
        if not all(root.leaves for root in self.roots):
            return None
        self.level = self._offsets  # a root's one entry is its offset
        return self.level


def _evaluate(tree: Tree) -> bool:
    """Whether an entry has changed. They are kept less the highest, so a change soon dies out."""
    for leaf in list(tree.leaves):
        value = leaf.own
        for opened in leaf.frame.opened:
            value -= opened.offset
        for entry in leaf.entries:
            if entry.value is None:
                tree.drop(leaf)
                break
            value += entry.value
        leaf.value = value
    tree.forget_unused_entries()
    tree.offset, has_changed = max(map(_value_of, tree.leaves), default=ZERO), False
    for entry in tree.entries.values():
        top = max(map(_value_of, entry.leaves)) - tree.offset if entry.leaves else None
        has_changed |= top is None or entry.value is None or top != entry.value
        entry.value, entry.best = top, None
    return has_changed


def best_leaf(entry: ScopeEntry) -> SearchBox:
    if entry.best is None:
        entry.best = max(reversed(entry.leaves), key=attrgetter("value", "simplicity"))
    return entry.best


def runners_up(
    roots: Sequence[ScopeEntry], within: Container[Tree], most_slack: fmpq | None
) -> Iterator[tuple[ScopeEntry, SearchBox]]:
    """Leaves in the order of their *slack*: by how much the bound falls if it must go through them.

    Each comes with the entry through which it has that slack.
    """
    numbers, seen = count(), set[object]()
    queue: list[tuple[float, int, ScopeEntry, float, Iterator[SearchBox], SearchBox]] = []

    def enter(entry: ScopeEntry, slack: float) -> None:
        leaves = iter(sorted(entry.leaves, key=_value_of, reverse=True))
        first = next(leaves)
        heappush(queue, (slack, next(numbers), entry, slack + float(first.value), leaves, first))

    for root in roots:
        enter(root, 0.0)
    while queue:
        slack, _, entry, top, leaves, leaf = heappop(queue)
        if most_slack is not None and slack > float(most_slack):
            return
        if following := next(leaves, None):
            heappush(
                queue, (top - float(following.value), next(numbers), entry, top, leaves, following)
            )
        if leaf not in seen:
            seen.add(leaf)
            yield entry, leaf
            for below in leaf.entries:
                if below not in seen and below.tree in within:
                    seen.add(below)
                    enter(below, slack)
