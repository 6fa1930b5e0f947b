"""Exact solutions inside the traced cells.

A player's condition ties its neighbours together, but not the player itself. Strategies whose
cells are intervals, and the conditions that tie them, form independent blocks. Each is a tree:
a strategy, the conditions of the children who list it, the strategies of their children, and so on.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from flint import fmpq

from exactgames.numbers.rational import ONE, ZERO, simplest_between
from exactgames.solver.cells import SHORT_BITS
from exactgames.solver.intervals import Span, clamp, intersect, nearest, project
from exactgames.solver.nodes import Node


@dataclass
class Block:
    """Both lists have parents before children. `free` is the top strategy, if no condition is."""

    free: Node | None
    strategies: list[Node] = field(default_factory=list)
    conditions: list[Node] = field(default_factory=list)
    obstacles: list[tuple[Node, fmpq]] = field(default_factory=list)  # ends of narrowed spans


def tied_parent(node: Node) -> Node | None:
    """The parent, if its strategy is in one block with the node's condition."""
    return node.parent if node.lists_parent and node.parent and node.parent.cell.is_open else None


def find_blocks(touched: Sequence[Node]) -> Iterator[Block]:
    """The blocks that hold the strategies or the conditions of these players."""
    strategies: set[Node] = set()
    conditions: set[Node] = set()
    for node in touched:
        if not node.cell.is_open:
            node.strategy = node.cell.ends[0]
            node.span = node.strategy, node.strategy
    for node in touched:
        starts = [node] if node.cell.is_open else []
        if node not in conditions:
            starts += [other for other in node.neighbors if other.cell.is_open][:1]
        for start in starts:
            if start not in strategies:
                block = _block_of(start)
                strategies.update(block.strategies)
                conditions.update(block.conditions)
                yield block


def _block_of(strategy: Node) -> Block:
    block = None
    while block is None:
        condition = strategy.parent
        if condition is None or strategy.index not in condition.player.neighbors:
            block = Block(strategy, [strategy], [c for c in strategy.children if c.lists_parent])
        elif above := tied_parent(condition):
            strategy = above
        else:
            block = Block(None, [], [condition])
    for condition in block.conditions:
        for child in condition.listed:
            if child.cell.is_open:
                block.strategies.append(child)
                block.conditions += [c for c in child.children if c.lists_parent]
    return block


def solve_block(block: Block) -> bool:
    """Set each `strategy` and `span`. If that fails, cuts at the obstacles remove the reason."""
    if not _narrow_upwards(block):
        return False
    if block.free:
        block.free.strategy = clamp(_target(block.free), block.free.span)
    for condition in block.conditions:
        _choose_children(condition)
    return True


def _target(node: Node) -> fmpq:
    cell, target = node.cell, node.cell.at(node.hint)
    if node.follows_curves or target.height_bits() <= cell.scale.bit_length() + SHORT_BITS:
        return target
    reach = cell.width * min(node.hint, 1 - node.hint) / (1 << 20)
    return simplest_between(target - reach, target + reach)


def _spans(condition: Node) -> list[Span]:
    """Of the parent and the listed children. An unlisted parent might as well play 0."""
    above = condition.parent.span if condition.parent and condition.lists_parent else (ZERO, ZERO)
    return [above, *(child.span for child in condition.listed)]


def _narrow_upwards(block: Block) -> bool:
    """Shrink each span to strategies for which everything below has a solution."""
    for node in block.strategies:
        node.span, node.obstacles = (node.cell.ends[0], node.cell.ends[1]), block.obstacles
    solvable = True
    for condition in reversed(block.conditions):
        spans, parent = _spans(condition), tied_parent(condition)
        if parent:
            spans[0] = parent.cell.ends[0], parent.cell.ends[1]
        pieces = project(condition.gains, condition.cell.kind, spans, 0)
        if parent and pieces != spans[:1]:
            block.obstacles += [(parent, end) for piece in pieces for end in piece]
            if pieces := intersect(pieces, [parent.span]):
                parent.span = nearest(pieces, parent.cell.at(parent.hint))
        solvable = solvable and bool(pieces)
    return solvable


def _choose_children(condition: Node) -> None:
    """Given the parent's strategy, fix the children's one at a time, each near its hint."""
    gains, kind = condition.gains, condition.cell.kind
    spans = _spans(condition)
    free = [(axis, c) for axis, c in enumerate(condition.listed, 1) if c.cell.is_open]
    around = [project(gains, kind, spans, axis) for axis, _ in free]
    parent = tied_parent(condition)
    if parent:
        spans[0] = parent.strategy, parent.strategy
    # Those whose hints are ends of their cells go first: the others can give way at little cost.
    for axis, child in sorted(free, key=lambda pair: pair[1].hint not in (ZERO, ONE)):
        target = _target(child)
        pieces = project(gains, kind, spans, axis) if parent or len(free) > 1 else around[0]
        child.strategy = clamp(target, nearest(pieces, target))
        spans[axis] = child.strategy, child.strategy
    for (_, child), pieces in zip(free, around, strict=True):
        child.span = nearest(pieces, child.strategy)


def reach(block: Block) -> dict[Node, Span]:
    """How far the block's solutions extend when its strategies may leave their cells."""
    spans = dict.fromkeys(block.strategies, (ZERO, ONE))
    for condition in (*reversed(block.conditions), *block.conditions):
        first = int(len(condition.neighbors) == len(condition.listed))  # the parent is not listed
        for axis, node in enumerate(condition.neighbors, first):
            if node in spans:
                around = [spans.get(other, other.span) for other in condition.neighbors]
                box = [(ZERO, ZERO)] * first + around
                if pieces := project(condition.gains, condition.cell.kind, box, axis):
                    spans[node] = nearest(pieces, node.strategy)
    return spans
