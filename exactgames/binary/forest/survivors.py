"""The cells in which an optimal equilibrium can still lie, merged into closed intervals.

At any equilibrium each player's bound exceeds what it bounds by some slack, and the slacks add up
to the overall bound less the value. So at an optimum no one slack is larger than the known gap.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from operator import mul
from typing import NamedTuple

from flint import fmpq

from exactgames.algebra.intervals import Span
from exactgames.binary.boxes.cells import NOWHERE, Cell, Cells
from exactgames.binary.forest.boxes import LiveBox
from exactgames.binary.forest.entries import Entry, corners, joined, top_of
from exactgames.binary.forest.lines import live_choices, unlisted_sum
from exactgames.binary.forest.nodes import Node
from exactgames.binary.forest.steps import box_finder
from exactgames.numbers.rational import ONE, ZERO
from exactgames.support import tuning
from exactgames.support.budget import Deadline


class Survivors(NamedTuple):
    """What can lie below a player, by its parent's group and its own. A group is a merged cell."""

    listed: dict[tuple[Node, Cell, Cell], list[Cells]]
    unlisted: dict[tuple[Node, Cell], list[Cell]]  # by unlisted child or root, and parent's group


# For a player's open cell, the positions in it that each of its neighbours leaves possible.
Seen = dict[tuple[Node, Cell], dict[Node, Span]]
Settled = Callable[[Node, Cell, Cell], bool]  # whether the current solution is optimal from there


def survivors(
    nodes: Sequence[Node], gap: fmpq, is_settled: Settled, deadline: Deadline
) -> Survivors:
    reached: dict[Node, dict[tuple[Cell, Cell], None]] = defaultdict(dict)
    listed: list[tuple[Node, Cell, Cell, Cells]] = []
    unlisted: list[tuple[Node, Cell, Cell]] = []

    seen: Seen = defaultdict(dict)

    def reach_best(node: Node, above: Cell) -> None:
        for own in _near_top(node, above, gap):
            reached[node][above, own] = None
            unlisted.append((node, above, own))

    for node in nodes:
        if node.parent is None:
            reach_best(node, NOWHERE[0])
        pairs = [pair for pair in reached.get(node, ()) if not is_settled(node, *pair)]
        boxes = box_finder(node)
        for own in dict.fromkeys(own for _, own in pairs):
            aboves = {above for above, cell in pairs if cell is own}
            for child in node.unlisted:
                reach_best(child, own)
            for below, entries, live in live_choices(node, own, boxes, deadline):
                for box in live:
                    if box.above in aboves and (places := _places(node, own, entries, box, gap)):
                        listed.append((node, box.above, own, below))
                        _note_places(seen, (*below, box.above), node, places)
                        for child, cell in zip(node.listed, below, strict=True):
                            reached[child][own, cell] = None

    groups = {
        node: _merged(node, {own for _, own in pairs}, seen) for node, pairs in reached.items()
    }

    def of_parent(node: Node, above: Cell) -> Cell:
        return groups[node.parent][above] if node.parent else above

    found = Survivors(defaultdict(list), defaultdict(list))
    for node, above, own, below in listed:
        merged = tuple(groups[child][cell] for child, cell in zip(node.listed, below, strict=True))
        if merged not in (known := found.listed[node, of_parent(node, above), groups[node][own]]):
            known.append(merged)
    for node, above, own in unlisted:
        if groups[node][own] not in (cells := found.unlisted[node, of_parent(node, above)]):
            cells.append(groups[node][own])
    return found


def _near_top(node: Node, above: Cell, gap: fmpq) -> Iterator[Cell]:
    row = node.table.rows[above]
    tops = [top_of(row, end) for end in range(len(above.ends))]
    for own, entry in row.items():
        if any(top - max(corners([side])) <= gap for top, side in zip(tops, entry, strict=True)):
            yield own


def _places(
    node: Node, own: Cell, entries: Sequence[Entry], box: LiveBox, gap: fmpq
) -> list[list[fmpq]]:
    """Positions, in the children's intervals and then the parent's cell, that span all in the box
    whose slack is within the gap.
    """
    vertices = box.vertices()
    places = [[fmpq(x, mass) for x in place] for mass, *place, _, _ in vertices]
    has_curve = (box.above, own) in node.table.curves  # then the parent may not use the corners
    if node.terms.is_idle or has_curve:
        return places
    found, bounds = [], corners(node.table.rows[box.above][own])
    for end in range(len(own.ends)):
        start, stop = bounds[end], bounds[end - len(own.ends)]
        *terms, unit = reduce(joined, (e[end] for e in entries), unlisted_sum(node, own, end))
        rooms = []  # by how much the slack at each vertex is within the gap
        for vertex, place in zip(vertices, places, strict=True):
            (mass, *_, payoff, _), (*_, across) = vertex, place
            value = (
                fmpq(sum(map(mul, terms, vertex)), unit) + node.terms.weight * payoff / box.scale
            )
            bound = node.table.offset + start + (stop - start) * across
            rooms.append((gap - bound + value / mass, place))
        # Keep the vertices that have room, and the points between two at which it runs out.
        for room, place in rooms:
            if room >= 0:
                found.append(place)
                found += [
                    [x + (y - x) * room / (room - lack) for x, y in zip(place, far, strict=True)]
                    for lack, far in rooms
                    if lack < 0
                ]
    return found


def _note_places(seen: Seen, cells: Cells, node: Node, places: list[list[fmpq]]) -> None:
    *below, above = zip((*node.listed, node.parent), cells, strict=True)
    axes = [*((child, cell) for child, cell in below if cell.is_open), above]
    for (other, cell), positions in zip(axes, zip(*places, strict=True), strict=True):
        if other and cell.is_open:
            both = (*positions, *seen[other, cell].get(node, ()))
            seen[other, cell][node] = min(both), max(both)


def _narrowed(node: Node, cell: Cell, seen: Seen) -> Span:
    """The part of a cell that no neighbour rules out, with a margin so that it is no point."""
    spans = [(ZERO, ONE), *seen.get((node, cell), {}).values()]
    low, high = sorted((max(span[0] for span in spans), min(span[1] for span in spans)))
    grid = tuning.SURVIVOR_GRID
    low, high = fmpq((low * grid).ceil() - 1, grid), fmpq((high * grid).floor() + 1, grid)
    return cell.at(max(low, ZERO)), cell.at(min(high, ONE))


def _merged(node: Node, surviving: set[Cell], seen: Seen) -> dict[Cell, Cell]:
    """Maps each cell to its group: the hull of a run of mixed cells that touch, as a new cell."""
    spans = {cell: _narrowed(node, cell, seen) for cell in node.mesh.cells if cell in surviving}
    runs: list[list[Cell]] = []
    for cell in spans:
        last = runs[-1][-1] if runs else None
        if last and last.kind == cell.kind and last.ends[-1] == cell.ends[0]:
            runs[-1].append(cell)
        else:
            runs.append([cell])
    groups: dict[Cell, Cell] = {}
    for run in runs:
        low, high = spans[run[0]][0], spans[run[-1]][1]
        groups |= dict.fromkeys(run, run[0] if low == high else Cell(low, high))
    # The traced point stays a group of its own too: settled edges are known by it.
    traced = node.trace.cell
    return groups if traced.is_open else groups | {traced: traced}
