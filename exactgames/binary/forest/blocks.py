"""Exact solutions inside the traced cells.

A player's *condition* is that its strategy be a best response. It ties the neighbours together,
but not the player itself. Strategies whose cells are intervals, and the conditions that tie them,
form independent *blocks*. Each is a tree: a strategy, the conditions of the children who list it,
the strategies of their children, and so on.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from flint import fmpq

from exactgames.algebra.constraints import narrow
from exactgames.algebra.intervals import Span, clamp, intersection, nearest
from exactgames.binary.forest.hubs.conditions import HubCondition
from exactgames.binary.forest.nodes import Node
from exactgames.numbers.rational import ONE, ZERO

_AT_ZERO: Span = (ZERO, ZERO)  # where a parent that is not listed might as well be


@dataclass
class TracedBlock:
    """Both lists have parents before children. `free` is the top strategy, if no condition is."""

    free: Node | None
    strategies: list[Node] = field(default_factory=list)
    conditions: list[Node] = field(default_factory=list)
    obstacles: list[tuple[Node, fmpq]] = field(default_factory=list)  # ends of narrowed spans


def pin_points(nodes: Iterable[Node]) -> None:
    """Solve those whose traced cell is a point. They belong to no block."""
    for node in nodes:
        if not node.trace.cell.is_open:
            (point,) = node.trace.cell.ends
            node.solution.strategy, node.solution.span = point, (point, point)


def find_blocks(nodes: Iterable[Node]) -> Iterator[TracedBlock]:
    """The blocks that hold the strategies or the conditions of these players."""
    strategies: set[Node] = set()
    conditions: set[Node] = set()
    for node in nodes:
        starts = [node] if node.trace.cell.is_open else []
        if node not in conditions:
            starts += [other for other in node.neighbors if other.trace.cell.is_open][:1]
        for start in starts:
            if start not in strategies:
                block = _block_of(start)
                strategies.update(block.strategies)
                conditions.update(block.conditions)
                yield block


def _tied_parent(node: Node) -> Node | None:
    """The parent, if its strategy is in one block with the node's condition."""
    return node.parent if node.lists_parent and node.parent_cell.is_open else None


def _block_of(strategy: Node) -> TracedBlock:
    block = None
    while block is None:
        condition = strategy.parent
        if condition is None or not strategy.is_listed:
            tying = [child for child in strategy.children if child.lists_parent]
            block = TracedBlock(strategy, [strategy], tying)
        elif above := _tied_parent(condition):
            strategy = above
        else:
            block = TracedBlock(None, [], [condition])
    for condition in block.conditions:
        for child in condition.listed:
            if child.trace.cell.is_open:
                block.strategies.append(child)
                block.conditions += [c for c in child.children if c.lists_parent]
    return block


def solve_block(block: TracedBlock) -> bool:
    """Set each strategy's `solution`. If that fails, cuts at the obstacles remove the reason."""
    if not _narrow_upwards(block):
        return False
    if block.free:
        block.free.solution.strategy = clamp(_target(block.free), block.free.solution.span)
    for condition in block.conditions:
        _choose_children(condition)
    return True


def _target(node: Node) -> fmpq:
    """The traced strategy, or a shorter one close by. A curve's peak must not be moved."""
    cell, position, _ = node.trace
    if node.mesh.follows_curves:
        return cell.at(position)
    room = min(position, 1 - position)
    return cell.short_point(position, room, room)


def _spans(condition: Node) -> list[Span]:
    """Of the parent and the listed children."""
    parent = condition.parent if condition.lists_parent else None
    return [
        parent.solution.span if parent else _AT_ZERO,
        *(c.solution.span for c in condition.listed),
    ]


def _narrow_upwards(block: TracedBlock) -> bool:
    """Shrink each span to strategies for which everything below has a solution."""
    for node in block.strategies:
        node.solution.span, node.solution.obstacles = node.trace.cell.span, block.obstacles
    is_solvable = True
    for condition in reversed(block.conditions):
        spans, parent = _spans(condition), _tied_parent(condition)
        if parent:
            spans[0] = parent.trace.cell.span
        pieces = condition.condition().projected(spans)
        if parent and pieces != (spans[0],):
            block.obstacles += [(parent, end) for piece in pieces for end in piece]
            if pieces := intersection(pieces, (parent.solution.span,)):
                parent.solution.span = nearest(pieces, parent.trace.cell.at(parent.trace.position))
        is_solvable = is_solvable and bool(pieces)
    return is_solvable


def _choose_children(condition: Node) -> None:
    """Given the parent's strategy, fix the children's one at a time, each near its trace."""
    constraint, spans, free = condition.condition(), _spans(condition), dict[Node, int]()
    for axis, child in enumerate(condition.listed, 1):
        low, high = spans[axis]
        if low == high:
            child.solution.strategy = low
        else:
            free[child] = axis
    if crowded := condition.crowded_condition(spans):
        _choose_together(condition, crowded, free)
        return
    possible = {child: constraint.projected(spans, axis) for child, axis in free.items()}
    parent = _tied_parent(condition)
    if parent:
        spans[0] = parent.solution.strategy, parent.solution.strategy
    # Those that are traced to an end of their cell go first: the others give way at little cost.
    for child in sorted(free, key=lambda child: child.trace.position not in (ZERO, ONE)):
        target, axis = _target(child), free[child]
        pieces = constraint.projected(spans, axis) if parent or len(free) > 1 else possible[child]
        strategy = child.solution.strategy = clamp(target, nearest(pieces, target))
        spans[axis] = strategy, strategy
        child.solution.span = nearest(possible[child], strategy)


def _choose_together(hub: Node, condition: HubCondition, free: Mapping[Node, int]) -> None:
    """Each of so many can make up for another, so their spans stay as they are."""
    spans, parent = _spans(hub), _tied_parent(hub)
    target = [low for low, _ in spans]
    if parent:
        spans[0], target[0] = parent.trace.cell.span, parent.solution.strategy
    for child, axis in free.items():
        target[axis] = _target(child)
    order = [free[c] for c in sorted(free, key=lambda child: child.trace.position in (ZERO, ONE))]
    point = condition.solution_near(spans, target, order)
    for child, axis in free.items():
        child.solution.strategy = point[axis]


def reach(block: TracedBlock) -> dict[Node, Span]:
    """How far the block's solutions extend when its strategies may leave their cells."""
    spans = dict.fromkeys(block.strategies, (ZERO, ONE))

    def variables(condition: Node) -> list[Node | Span]:
        around = [other if other in spans else other.solution.span for other in condition.neighbors]
        return around if condition.lists_parent else [_AT_ZERO, *around]

    constraints = [(node.condition(), variables(node)) for node in block.conditions]
    narrow(spans, constraints, lambda node, pieces: nearest(pieces, node.solution.strategy))
    return spans
