"""Following the upper bound down the tree, to the cell of each player that holds it up."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from heapq import heapify, heappop, heappush

from flint import fmpq

from exactgames.numbers.rational import ONE, ZERO
from exactgames.solver.cells import NOWHERE, Cell
from exactgames.solver.nodes import Entry, Node

_HALF = fmpq(1, 2)


def retrace(nodes: list[Node], changed: Iterable[int]) -> list[Node]:
    """Choose cells again below the nodes of these ranks. Returns all the nodes visited."""
    waiting = set(changed)
    queue = list(waiting)
    heapify(queue)
    visited = []
    while queue:
        node = nodes[heappop(queue)]
        visited.append(node)
        moved = node.parent is None and _move(node, *_highest(node, NOWHERE[0], 0))
        stale = list(node.children) if moved else []
        uses_curves = node.on_curve or (node.parent_cell, node.cell) in node.peaks
        for child, cell, hint in _choices(node):
            if _move(child, cell, hint, uses_curves and _has_curve(child, node, cell)):
                stale += [child, *child.children]
        for other in stale:
            if other.rank not in waiting:
                waiting.add(other.rank)
                heappush(queue, other.rank)
    return visited


def top_of(row: Mapping[Cell, Entry], end: int) -> tuple[fmpq, Cell, fmpq]:
    """The highest corner in a row: its bound, its cell and its position. The first wins ties."""
    corners = (
        (bound, cell, ONE if side else ZERO)
        for cell, entry in row.items()
        for side, bound in enumerate(entry[end])
    )
    return max(corners, key=lambda corner: corner[0])


def _highest(node: Node, above: Cell, end: int) -> tuple[Cell, fmpq]:
    _, cell, position = top_of(node.table.rows[above], end)
    if cell.is_open and (above, cell) in node.peaks:
        return cell, node.lines[above, cell][0].left.across
    return cell, _HALF if node.idle and cell.is_open else position


def _has_curve(child: Node, parent: Node, cell: Cell) -> bool:
    """An unlisted child counts with its highest corner, unless it has just one point."""
    alone = len(child.table.rows[parent.cell]) == 1 and not cell.is_open
    return (parent.cell, cell) in child.table.curves and (alone or child in parent.listed)


def _move(node: Node, cell: Cell, hint: fmpq, on_curve: bool = False) -> bool:
    moved = node.cell is not cell or node.hint != hint or node.on_curve != on_curve
    node.cell, node.hint, node.on_curve = cell, hint, on_curve
    return moved


def _choices(node: Node) -> list[tuple[Node, Cell, fmpq]]:
    end = int(node.cell.is_open and node.hint > _HALF)
    _, left, right = node.lines[node.parent_cell, node.cell][end]
    below, positions = left.below, left.positions
    if left is not right and node.parent:
        share = (node.parent.hint - left.across) / (right.across - left.across)
        if left.below == right.below and ZERO < share < ONE:
            positions = tuple(
                a + (b - a) * share for a, b in zip(positions, right.positions, strict=True)
            )
        elif share > _HALF:
            below, positions = right.below, right.positions
    hints = iter(positions)
    return [
        (child, cell, next(hints) if cell.is_open else ZERO)
        for child, cell in zip(node.listed, below, strict=True)
    ] + [(child, *_highest(child, node.cell, end)) for child in node.unlisted]
