"""Following the upper bound down the tree, to the cell of each player that holds it up."""

from __future__ import annotations

from collections.abc import Iterable
from heapq import heapify, heappop, heappush

from flint import fmpq

from exactgames.numbers.rational import ONE, ZERO
from exactgames.solver.cells import NOWHERE, Cell
from exactgames.solver.entries import highest
from exactgames.solver.lines import place_of
from exactgames.solver.nodes import Node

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


def _highest(node: Node, above: Cell, end: int) -> tuple[Cell, fmpq]:
    _, _, cell, side = highest(node.table.rows[above], end)
    if cell.is_open and (above, cell) in node.peaks:
        return cell, place_of(node.lines[cell][above][0][1]).across
    return cell, _HALF if node.idle and cell.is_open else ONE if side else ZERO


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
    _, first, second = node.lines[node.cell][node.parent_cell][end]
    _, below, positions = left = place_of(first)
    if first is not second and node.parent:
        right = place_of(second)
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
