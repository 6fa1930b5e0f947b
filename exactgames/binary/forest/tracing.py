"""Following the upper bound down the tree, to the place of each player at which it is reached."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from heapq import heapify, heappop, heappush

from flint import fmpq

from exactgames.binary.boxes.cells import NOWHERE, Cell
from exactgames.binary.forest.entries import highest
from exactgames.binary.forest.nodes import Guessed, Node, Trace
from exactgames.binary.forest.upper_lines import place_of
from exactgames.numbers.rational import HALF, ONE, ZERO


def retrace(nodes: Sequence[Node], changed: Iterable[int]) -> list[Node]:
    """Renew the traces below the nodes of these ranks, as far as they move. Returns all it saw."""
    waiting = set(changed)
    queue = list(waiting)  # parents first
    heapify(queue)
    visited = []
    while queue:
        node = nodes[heappop(queue)]
        visited.append(node)
        has_moved = node.parent is None and _move(node, Trace(*_highest(node, NOWHERE[0], 0)))
        stale = list(node.children) if has_moved else []
        own, _, on_curve = node.trace
        uses_curves = on_curve or (node.parent_cell, own) in node.workings.peaks
        for child, cell, position in _children_places(node):
            if _move(child, Trace(cell, position, uses_curves and _has_curve(child, own, cell))):
                stale += [child, *child.children]
        for other in stale:
            if other.rank not in waiting:
                waiting.add(other.rank)
                heappush(queue, other.rank)
    return visited


def _highest(node: Node, above: Cell, parent_end: int) -> tuple[Cell, fmpq]:
    """The best cell and position for a player on whom nothing above depends."""
    _, _, cell, end = highest(node.table.rows[above], parent_end)
    if cell.is_open and (above, cell) in node.workings.peaks:
        (_, peak, _), *_ = node.workings.lines[cell][above]
        return cell, place_of(peak).across
    return cell, HALF if node.terms.is_idle and cell.is_open else ONE if end else ZERO


def _has_curve(child: Node, above: Cell, cell: Cell) -> bool:
    """An unlisted child counts with its highest corner, unless it has just one point."""
    is_alone = len(child.table.rows[above]) == 1 and not cell.is_open
    return (above, cell) in child.table.curves and (is_alone or child.is_listed)


def _move(node: Node, trace: Trace) -> bool:
    has_moved, node.trace = node.trace != trace, trace
    return has_moved


def _children_places(node: Node) -> list[tuple[Node, Cell, fmpq]]:
    """The entry's line rests on two points. Go between them with the parent, or to the nearer."""
    own, position, _ = node.trace
    end = int(own.is_open and position > HALF)
    _, first, second = node.workings.lines[own][node.parent_cell][end]
    _, below, positions = left = place_of(first)
    if first is not second and node.parent:
        right = place_of(second)
        share = (node.parent.trace.position - left.across) / (right.across - left.across)
        if left.below == right.below and ZERO < share < ONE:
            positions = [
                a + (b - a) * share for a, b in zip(positions, right.positions, strict=True)
            ]
        elif share > HALF:
            below, positions = right.below, right.positions
    node.is_guessed = Guessed in (type(first[3]), type(second[3]))
    remaining = iter(positions)
    return [
        (child, cell, next(remaining) if cell.is_open else ZERO)
        for child, cell in zip(node.listed, below, strict=True)
    ] + [(child, *_highest(child, own, end)) for child in node.unlisted]
