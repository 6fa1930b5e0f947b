"""Where to cut, once a player's bound is known to lie above what the exact solution gives."""

from __future__ import annotations

from collections.abc import Iterator

from flint import fmpq

from exactgames.numbers.rational import ONE, ZERO, simplest_between
from exactgames.solver.blocks import Block, reach
from exactgames.solver.boxes import Boxes
from exactgames.solver.cells import SHORT_BITS, Cell, Kind
from exactgames.solver.nodes import Node

_WIDEST_EVERY = 8
_CURVE_ATTEMPTS = 30  # refinements of one player; only corner bounds guarantee progress


def cuts_for_gap(node: Node) -> Iterator[tuple[Node, fmpq]]:
    """Cut the cells whose width can explain the player's gap."""
    suspects = [node] if node.strategy not in node.cell.ends else []
    for other in node.neighbors:
        at_hinted_end = other.hint in (ZERO, ONE) and other.strategy == other.cell.at(other.hint)
        if other is node.parent or not at_hinted_end:
            suspects.append(other)
    return _cuts(node, suspects)


def cuts_for_miss(node: Node) -> Iterator[tuple[Node, fmpq]]:
    """Cut the cells on which a payoff that misses its limit depends, and where the limit bites."""
    yield from _cuts(node, node.neighbors)
    below = tuple(child.cell for child in node.listed)
    (box,) = Boxes(node.whole, node.limits).live(below, node.cell.kind, (node.parent_cell,))
    axes = [*(child for child in node.listed if child.cell.is_open), node.parent]
    for axis, other in enumerate(axes, 1):
        if other and other.cell.is_open:
            positions = [fmpq(vertex[axis], vertex[0]) for vertex in box.vertices()]
            yield other, _short(other.cell, min(positions), ZERO)
            yield other, _short(other.cell, max(positions), ONE)


def _short(cell: Cell, position: fmpq, outward: fmpq) -> fmpq:
    """The strategy at a position, or a shorter one a little further out."""
    if (point := cell.at(position)).height_bits() <= cell.scale.bit_length() + SHORT_BITS:
        return point
    return simplest_between(*sorted((point, cell.at(position + (outward - position) / (1 << 20)))))


def cuts_for_curves(block: Block) -> Iterator[tuple[Node, fmpq]]:
    """Cuts that let a curve run along a chain: they shut out poles, and pin what is beside it."""
    if _is_chain(block):
        yield from ((node, end) for node, span in reach(block).items() for end in span)
        for member in (*block.strategies, *block.conditions):
            for node in open_cells_around(member):
                if node.span[0] == node.span[1]:
                    yield node, node.strategy


def switch_curves(block: Block) -> Iterator[Node]:
    """Try curves on a chain that has a gap, or give them up. Yields the players that change."""
    is_chain = _is_chain(block)
    for node in (*block.strategies, *block.conditions):
        wanted = (is_chain or node.follows_curves) and node.refinements < _CURVE_ATTEMPTS
        if wanted != node.follows_curves:
            node.follows_curves, node.peaks = wanted, ()
            yield node


def _is_chain(block: Block) -> bool:
    """Whether indifference ties the strategies in pairs, which leaves one degree of freedom."""
    return len(block.strategies) > 1 and all(
        condition.cell.kind == Kind.MIXED
        and condition.refinements < _CURVE_ATTEMPTS
        and sum(other.cell.is_open for other in condition.neighbors) <= 2
        for condition in block.conditions
    )


def open_cells_around(node: Node) -> list[Node]:
    return [other for other in (node, *node.neighbors, *node.unlisted) if other.cell.is_open]


def _cuts(node: Node, suspects: list[Node]) -> Iterator[tuple[Node, fmpq]]:
    suspects = [suspect for suspect in suspects if suspect.cell.is_open]
    for suspect in suspects:
        yield from ((suspect, point) for point in _points(suspect))
        if suspect.span[0] == suspect.span[1] and suspect.strategy in suspect.cell.ends:
            yield from suspect.obstacles  # only the cell's closure has a solution
    node.refinements += 1
    # Suspects are only a guess. Halving the widest cell now and then is what guarantees an end.
    if (around := open_cells_around(node)) and not (suspects and node.refinements % _WIDEST_EVERY):
        widest = max(around, key=lambda other: other.cell.width)
        yield widest, _near_middle(*widest.cell.ends)


def _points(node: Node) -> list[fmpq]:
    (low, high), cell = node.span, node.cell
    points = [node.strategy] if node.strategy in node.span else []
    if low == high:
        return points if low not in cell.ends else [_near_middle(*cell.ends)]
    if 2 * (high - low) < cell.width:
        margin = (high - low) / 16
        points.append(simplest_between(max(low - margin, cell.ends[0]), low))
        points.append(simplest_between(high, min(high + margin, cell.ends[1])))
    return [*points, _near_middle(low, high)]


def _near_middle(low: fmpq, high: fmpq) -> fmpq:
    return simplest_between((5 * low + 3 * high) / 8, (3 * low + 5 * high) / 8)
