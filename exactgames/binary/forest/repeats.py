"""Steps that have been taken before, for another player.

In the literature's models many players have the same payoffs. Tables are stored less an offset, so
they soon repeat too, and then a step need only be looked up.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import NamedTuple

from exactgames.binary.forest.nodes import BoundTable, Lines, Node, Rows
from exactgames.support import tuning


class _KnownStep(NamedTuple):
    table: BoundTable
    lines: Lines
    below: list[Rows]  # kept alive, since the key has their identities


class Repeats:
    def __init__(self, nodes: Iterable[Node]) -> None:
        self._steps: dict[Hashable, _KnownStep] = {}
        self._rows: dict[Hashable, Rows] = {}  # equal rows are made one object
        alike = defaultdict(list)
        for node in nodes:
            if node.visits_all_boxes:
                payoffs, gains, scale = node.corners
                alike[*payoffs, *gains, scale].append(node)
        self._first_alike = {node: each[0] for each in alike.values() if each[1:] for node in each}

    def key(self, node: Node) -> Hashable | None:
        """All that the player's step depends on. None if it is too unlikely to repeat."""
        if node not in self._first_alike or node.mesh.follows_curves:
            return None
        weight, limits, is_idle = node.terms
        return (
            self._first_alike[node],
            (str(weight), repr(limits) if limits else "", is_idle),  # rationals are slow to hash
            (node.mesh.precision, node.mesh.cells, node.parent_cells),
            *[id(child.table.rows) for child in (*node.listed, *node.unlisted)],
        )

    def find(self, key: Hashable) -> _KnownStep | None:
        return self._steps.get(key)

    def keep(self, key: Hashable, node: Node, table: BoundTable, lines: Lines) -> BoundTable:
        """Returns an equal table, which shares its rows with any earlier one."""
        if len(self._steps) >= tuning.KEPT_STEPS:
            self.forget()
        content = tuple([(above, *row.items()) for above, row in table.rows.items()])
        if (rows := self._rows.setdefault(content, table.rows)) is not table.rows:
            table = table._replace(rows=rows)
        self._steps[key] = _KnownStep(table, lines, [child.table.rows for child in node.children])
        return table

    def forget(self) -> None:
        self._steps.clear()
        self._rows.clear()
