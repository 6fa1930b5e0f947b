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

from exactgames.numbers.rational import ZERO
from exactgames.solver.boxes import Box, Boxes
from exactgames.solver.cells import NOWHERE, Cell, Cells
from exactgames.solver.engine import Engine
from exactgames.solver.entries import Entry, corners, joined, top_of
from exactgames.solver.nodes import Node
from exactgames.solver.tables import combinations, unlisted_sum


class Survivors(NamedTuple):
    """What can lie below a player, by its parent's group and its own. A group is a merged cell."""

    listed: dict[tuple[Node, Cell, Cell], list[Cells]]
    unlisted: dict[tuple[Node, Cell], list[Cell]]  # by unlisted child or root, and parent's group


Settled = Callable[[Node, Cell, Cell], bool]  # whether the current solution is optimal from there


def survivors(engine: Engine, gap: fmpq, is_settled: Settled) -> Survivors:
    reached: dict[Node, dict[tuple[Cell, Cell], None]] = defaultdict(dict)
    listed: list[tuple[Node, Cell, Cell, Cells]] = []
    unlisted: list[tuple[Node, Cell, Cell]] = []

    def reach_best(node: Node, above: Cell) -> None:
        for own in _near_top(node, above, gap):
            reached[node][above, own] = None
            unlisted.append((node, above, own))

    for root in engine.roots:
        reach_best(root, NOWHERE[0])
    for node in engine.nodes:
        pairs = [pair for pair in reached.get(node, ()) if not is_settled(node, *pair)]
        boxes = node.boxes or Boxes(node.whole, node.limits)
        for own in dict.fromkeys(own for _, own in pairs):
            aboves = {above for above, cell in pairs if cell is own}
            for child in node.unlisted:
                reach_best(child, own)
            for below, entries, live in combinations(node, own, boxes, engine.deadline):
                for box in live:
                    if box.above in aboves and _least_slack(node, own, entries, box) <= gap:
                        listed.append((node, box.above, own, below))
                        for child, cell in zip(node.listed, below, strict=True):
                            reached[child][own, cell] = None

    groups = {node: _merged(node, {own for _, own in pairs}) for node, pairs in reached.items()}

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


def _least_slack(node: Node, own: Cell, entries: Sequence[Entry], box: Box) -> fmpq:
    if node.idle or node.follows_curves:  # then the corners tell nothing
        return ZERO
    slacks, bounds = [], corners(node.table.rows[box.above][own])
    for end in range(len(own.ends)):
        start, stop = bounds[end], bounds[end - len(own.ends)]
        unit, *terms = reduce(joined, (e[end] for e in entries), unlisted_sum(node, own, end))
        for vertex in box.vertices():
            mass, *_, across, payoff, _ = vertex
            value = fmpq(sum(map(mul, terms, vertex)), unit) + node.weight * payoff / box.scale
            slacks.append(start + ((stop - start) * across - value) / mass)
    return min(slacks) + node.table.offset


def _merged(node: Node, surviving: set[Cell]) -> dict[Cell, Cell]:
    """Maps each cell to its group: the hull of a run of mixed cells that touch, as a new cell."""
    runs: list[list[Cell]] = []
    for cell in filter(surviving.__contains__, node.cells):
        last = runs[-1][-1] if runs else None
        if last and last.kind == cell.kind and last.ends[-1] == cell.ends[0]:
            runs[-1].append(cell)
        else:
            runs.append([cell])
    hulls = [run[0] if len(run) == 1 else Cell(run[0].ends[0], run[-1].ends[-1]) for run in runs]
    groups = {cell: hull for run, hull in zip(runs, hulls, strict=True) for cell in run}
    # The traced point stays a group of its own too: settled edges are known by it.
    return groups if node.cell.is_open else groups | {node.cell: node.cell}
