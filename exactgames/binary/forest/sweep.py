"""Bringing the tables up to date, from the leaves to the roots."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from heapq import heapify, heappop, heappush

from flint import fmpq

from exactgames.binary.boxes.cells import NOWHERE
from exactgames.binary.forest.entries import top_of
from exactgames.binary.forest.nodes import Node
from exactgames.binary.forest.repeats import Repeats
from exactgames.binary.forest.steps import next_table
from exactgames.numbers.rational import ZERO, total
from exactgames.support.budget import Deadline


class Sweep:
    """A table is *outdated* once the player's terms or mesh, its parent's cells or a child's table
    have changed. Whoever changes one of the first three reports it to `outdate`. The sweep sees to
    the last itself.
    """

    def __init__(self, nodes: Sequence[Node], deadline: Deadline) -> None:
        self._nodes, self._deadline = nodes, deadline
        self._roots = [node for node in nodes if node.parent is None]
        self._outdated = set(range(len(nodes)))  # ranks
        self._updated: set[int] = set()  # ranks, since `take_updated`
        self._offsets = ZERO  # of all tables
        self._steepest = 0  # the greatest slope of a line in an entry
        self._repeats = Repeats(nodes)
        self.dead: Node | None = None  # a player whose table has no entry
        self.level = ZERO  # the last bound

    @property
    def is_outdated(self) -> bool:
        return bool(self._outdated)

    def outdate(self, nodes: Iterable[Node]) -> None:
        self._outdated.update(node.rank for node in nodes)

    def take_updated(self) -> set[int]:
        updated, self._updated = self._updated, set()
        return updated

    def note_weights(self) -> None:
        """Allow slopes of up to 2^64 times the largest weighted payoff, as an integer above it."""
        self._steepest = 0
        self._repeats.forget()
        for node in self._nodes:
            if weight := node.terms.weight:
                size = node.magnitude() * abs(weight) * (1 << 64)
                self._steepest = max(self._steepest, int(size.floor()) + 1)

    def run(self) -> fmpq | None:
        """The bound on the weighted sum, or None if no equilibrium keeps to the limits.

        Before: every table that is not outdated meets the certificate's invariant.
        After a bound: all tables do, and none is outdated.
        After None: those of the subtree of `dead` do, which is all that the proof needs.
        """
        queue = [-rank for rank in self._outdated]  # children first
        heapify(queue)
        shifts, self.dead = [], None
        while queue and self.dead is None:
            self._deadline.check()
            node = self._nodes[-heappop(queue)]
            old, new = node.table, next_table(node, self._steepest, self._repeats, self._deadline)
            node.table = new
            shifts.append(new.offset - old.offset)
            self._updated.add(node.rank)
            if new.rows:
                self._outdated.remove(node.rank)
            else:
                self.dead = node
            # A parent sees the entries only, so a change of offset ends here.
            has_changed = new.rows != old.rows or new.curves != old.curves
            if has_changed and node.parent and node.parent.rank not in self._outdated:
                self._outdated.add(node.parent.rank)
                heappush(queue, -node.parent.rank)
        self._offsets += total(shifts)
        if self.dead:
            return None
        self.level = self._offsets + total(map(root_bound, self._roots))
        return self.level


def root_bound(root: Node) -> fmpq:
    return top_of(root.table.rows[NOWHERE[0]], 0)
