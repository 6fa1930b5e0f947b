"""The lines of one own cell: for each cell of the parent, a bound on all the live boxes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import product
from operator import mul

from exactgames.algebra.hulls import upper_hull
from exactgames.binary.boxes.cells import Cell, Cells
from exactgames.binary.forest.boxes import BoxFinder, LiveBox, Mixture, mass_across_payoff
from exactgames.binary.forest.entries import NOTHING, Affine, Entry, highest, joined
from exactgames.binary.forest.nodes import Node
from exactgames.binary.forest.upper_lines import Line, Points, is_above
from exactgames.support import tuning
from exactgames.support.budget import Deadline

Choice = tuple[Cells, tuple[Entry, ...], list[LiveBox]]  # the children's cells and entries; boxes


def live_choices(
    node: Node, own: Cell, boxes: BoxFinder, deadline: Deadline, only: Cells | None = None
) -> Iterator[Choice]:
    """Each choice of the listed children's cells that leaves a live box, in `only` if given."""
    rows = [child.table.rows[own] for child in node.listed]
    kind, above = own.kind, node.parent_cells
    choices = zip(product(*rows), product(*map(dict.values, rows)), strict=True)
    for number, (below, entries) in enumerate(choices, 1):
        if number % 64 == 0:
            deadline.check()
        if only is None or only is above:
            live = boxes.live(below, kind, above)
        else:
            live = boxes.test(below, kind, only)
        if live:
            yield below, entries, live


def lines_above(
    node: Node, own: Cell, choices: Iterable[Choice], steepest: int
) -> dict[Cell, list[Line]]:
    """For each cell of the parent, at each end of the own cell, a line above all vertices."""
    if node.terms.is_idle:
        return _idle_lines(own, choices)
    return {
        above: [points.line(above, steepest) for points in by_end]
        for above, by_end in _vertex_points(node, own, choices).items()
    }


def _idle_lines(own: Cell, choices: Iterable[Choice]) -> dict[Cell, list[Line]]:
    """With nothing to maximise, any live box will do, and its middle is the safest place."""
    lines: dict[Cell, list[Line]] = {}
    for below, _, live in choices:
        for box in live:
            if box.above not in lines:
                mass, half = 2, 1
                middle = (mass, *[half for cell in below if cell.is_open], half, 0, 0)
                point = 0, mass, half, below, middle
                lines[box.above] = [((point,) * len(box.above.ends), point, point)] * len(own.ends)
    return lines


def unlisted_sum(node: Node, own: Cell, end: int) -> Affine:
    """Children on whom the payoff does not depend count with their highest corners."""
    tops = (highest(child.table.rows[own], end) for child in node.unlisted)
    return reduce(joined, ((top, bottom) for top, bottom, _, _ in tops), NOTHING)


def _vertex_points(node: Node, own: Cell, choices: Iterable[Choice]) -> dict[Cell, list[Points]]:
    """The values at the boxes' vertices, for each cell of the parent and each end of the own cell.

    At a vertex, the subtree's value is the children's bounds plus the weighted payoff:

        (terms . (mass, *positions)) / (mass * unit)  +  (p/q) * payoff / (mass * box.scale)

    With scale = box.scale * q, that is (scale * the product + p * unit * payoff) over
    mass * unit * scale.
    """
    found: dict[Cell, list[Points]] = {}
    p, q = int(node.terms.weight.p), int(node.terms.weight.q)
    ends = range(len(own.ends))
    bases = [unlisted_sum(node, own, end) for end in ends] if node.unlisted else [NOTHING] * 2
    for below, entries, live in choices:
        for end in ends:
            children = bases[end]
            for entry in entries:
                children = entry[end] if children is NOTHING else joined(children, entry[end])
            terms, unit = children[:-1], children[-1]
            factor = p * unit
            for box in live:
                if box.above not in found:
                    found[box.above] = [Points() for _ in ends]
                points, scale = found[box.above][end], box.scale * q
                if len(box.gains) <= tuning.FEW_CORNERS:
                    vertices = box.vertices()
                else:
                    vertices = _promising(box, children, factor, scale, points)
                common = unit * scale
                for vertex in vertices:
                    mass, across, payoff = mass_across_payoff(vertex)
                    value = sum(map(mul, terms, vertex)) * scale + payoff * factor
                    under = mass * common
                    if not across:
                        if is_above(value, under, points.first):
                            points.first = value, under, 0, below, vertex
                    elif across != mass:
                        points.inner.append((value, under, across * common, below, vertex))
                    elif is_above(value, under, points.last):
                        points.last = value, under, under, below, vertex
    return found


def _promising(
    box: LiveBox, children: Affine, factor: int, scale: int, points: Points
) -> list[Mixture]:
    """Of a large box's many vertices, those that can matter for these values.

    A vertex is a mixture of corners, so none matters if no corner is above the points already
    known at its end of the parent's cell. Otherwise, at each end, the highest mixture for each
    gain lies on the upper hull of the corners' (gain, value).
    """
    start, *rises, unit = children
    sums = [start * scale]  # the children's bounds at each corner of their cells
    for rise in reversed(rises):
        rise *= scale
        sums += [partial + rise for partial in sums]
    values = [
        factor * payoff + below for payoff, below in zip(box.payoffs, sums + sums, strict=False)
    ]
    size, under = len(sums), unit * scale
    if not is_above(max(values[:size]), under, points.first) and not (
        box.above.is_open and is_above(max(values[size:]), under, points.last)
    ):
        return []
    if box.limits or len(values) <= tuning.MANY_CORNERS:
        return box.vertices()
    sides = (range(first, first + size) for first in range(0, len(values), size))
    return box.vertices_among([i for side in sides for i in upper_hull(box.gains, values, side)])
