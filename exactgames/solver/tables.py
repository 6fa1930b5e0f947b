"""The dynamic program's step: a player's table of upper bounds, from its children's tables."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import product
from operator import mul

from flint import fmpq

from exactgames.budget import Deadline
from exactgames.numbers.rational import ZERO
from exactgames.solver.boxes import Box, Boxes, Mixture
from exactgames.solver.cells import Cell, Cells
from exactgames.solver.curves import follow_curves
from exactgames.solver.entries import (
    NOTHING,
    Affine,
    Entry,
    highest,
    joined,
    shortened,
    side_through,
)
from exactgames.solver.functions import Function
from exactgames.solver.lines import Line, Points, upper_hull
from exactgames.solver.nodes import Lines, Node, Rows, Table

Choice = tuple[Cells, tuple[Entry, ...], list[Box]]  # the children's cells and entries; live boxes

_FEW_CORNERS = 4  # up to here, finding a box's vertices is cheaper than ruling them out
_MANY_CORNERS = 8  # past here, only the vertices that can be highest are worth finding


def update_table(node: Node, steepest: int, deadline: Deadline) -> None:
    boxes = node.boxes or Boxes(node.whole, node.limits)
    node.visits += 1
    if node.visits > 2:  # most players are visited once or twice, and are not worth the memory
        node.boxes = boxes
    tables, known = [child.table.rows for child in node.children], node.basis and node.basis[0]
    new_cells = tuple(cell for cell in node.parent_cells if cell not in known) if known else ()
    lines: Lines = {}
    # Points come first, so that they win ties: they need no refinement.
    for own in node.cells[::2] + node.cells[1::2]:
        rows = [table.get(own) for table in tables]
        if None in rows:
            continue
        above, lines[own] = node.parent_cells, {}
        if node.basis and own in node.lines and rows == [old.get(own) for old in node.basis[1]]:
            # Nothing below has changed, so only the parent's new cells are left to do.
            old = node.lines[own]
            lines[own], above = {cell: old[cell] for cell in above if cell in old}, new_cells
        if above:
            choices = combinations(node, own, boxes, deadline, above)
            lines[own] |= (
                _idle_lines(own, choices) if node.idle else _lines(node, own, choices, steepest)
            )
    curves = _add_curves(node, boxes, lines, deadline) if node.follows_curves else {}
    table = _table(node, lines, curves)
    node.lines, node.table = lines, table
    node.basis = None if node.follows_curves else (node.parent_cells, tables)


def _add_curves(
    node: Node, boxes: Boxes, lines: Lines, deadline: Deadline
) -> dict[tuple[Cell, Cell], Function]:
    """Returns the entries' curves, and replaces lines by curves' maxima where the chain ends."""
    curves, peaks = {}, set()
    for own in lines:
        deadline.check()
        live = [(below, found) for below, _, found in combinations(node, own, boxes, deadline)]
        for above, curve, peak in follow_curves(node, own, live, lines[own]):
            if curve:
                curves[above, own] = curve
            if peak:
                lines[own][above] = [peak] * len(own.ends)
                peaks.add((above, own))
    node.peaks = peaks
    return curves


def combinations(
    node: Node, own: Cell, boxes: Boxes, deadline: Deadline, only: Cells | None = None
) -> Iterator[Choice]:
    """Each choice of the listed children's cells that leaves a live box, in `only` if given."""
    rows = [child.table.rows[own] for child in node.listed]
    kind, above = own.kind, node.parent_cells
    choices = zip(product(*rows), product(*map(dict.values, rows)), strict=True)
    for count, (below, entries) in enumerate(choices):
        if count & 63 == 63:
            deadline.check()
        if only is None or only is above:
            live = boxes.live(below, kind, above)
        else:
            live = boxes.test(below, kind, only)
        if live:
            yield below, entries, live


def _idle_lines(own: Cell, choices: Iterable[Choice]) -> dict[Cell, list[Line]]:
    """With nothing to maximise, any live box will do, and its middle is the safest place."""
    lines: dict[Cell, list[Line]] = {}
    for below, _, live in choices:
        for box in live:
            if box.above not in lines:
                middle = (2, *[1 for cell in below if cell.is_open], 1, 0, 0)
                point = 0, 2, 1, below, middle
                lines[box.above] = [((point,) * len(box.above.ends), point, point)] * len(own.ends)
    return lines


def unlisted_sum(node: Node, own: Cell, end: int) -> Affine:
    """Children on whom the payoff does not depend count with their highest corners."""
    tops = (highest(child.table.rows[own], end) for child in node.unlisted)
    return reduce(joined, ((bottom, top) for top, bottom, _, _ in tops), NOTHING)


def _lines(
    node: Node, own: Cell, choices: Iterable[Choice], steepest: int
) -> dict[Cell, list[Line]]:
    """For each cell of the parent, at each end of the own cell, a line above all vertices."""
    found: dict[Cell, list[Points]] = {}
    weight, share = int(node.weight.p), int(node.weight.q)
    ends = range(len(own.ends))
    bases = [unlisted_sum(node, own, end) for end in ends] if node.unlisted else [NOTHING] * 2
    for below, entries, live in choices:
        for end in ends:
            children = bases[end]
            for entry in entries:
                children = entry[end] if children is NOTHING else joined(children, entry[end])
            terms, factor = children[1:], weight * children[0]
            for box in live:
                if box.above not in found:
                    found[box.above] = [Points() for _ in ends]
                points, scale = found[box.above][end], box.scale * share
                if len(box.gains) <= _FEW_CORNERS:
                    vertices = box.vertices()
                else:
                    vertices = _promising(box, children, factor, scale, points)
                denominator = children[0] * scale
                for vertex in vertices:
                    value = sum(map(mul, terms, vertex)) * scale + vertex[-2] * factor
                    unit, across = vertex[0] * denominator, vertex[-3]
                    if not across:
                        if (best := points.first) is None or value * best[1] > best[0] * unit:
                            points.first = value, unit, 0, below, vertex
                    elif across != vertex[0]:
                        points.inner.append((value, unit, across * denominator, below, vertex))
                    elif (best := points.last) is None or value * best[1] > best[0] * unit:
                        points.last = value, unit, unit, below, vertex
    return {
        above: [points.line(above, steepest) for points in by_end]
        for above, by_end in found.items()
    }


def _promising(
    box: Box, children: Affine, factor: int, scale: int, points: Points
) -> list[Mixture]:
    """Of a large box's many vertices, those that can matter for these values."""
    sums = [children[1] * scale]
    for rise in children[:1:-1]:
        rise *= scale
        sums += [partial + rise for partial in sums]
    size, unit = len(sums), children[0] * scale
    values = [
        factor * payoff + below for payoff, below in zip(box.payoffs, sums + sums, strict=False)
    ]
    for start, best in zip(range(0, len(values), size), (points.first, points.last), strict=False):
        if best is None or max(values[start : start + size]) * best[1] > best[0] * unit:
            break
    else:
        return []
    if box.limits or len(values) <= _MANY_CORNERS:
        return box.vertices()
    sides = (range(start, start + size) for start in range(0, len(values), size))
    return box.vertices_among([i for side in sides for i in upper_hull(box.gains, values, side)])


def _table(node: Node, lines: Lines, curves: dict[tuple[Cell, Cell], Function]) -> Table:
    """Store the bounds less the first of them. They stay short, and a change soon dies out."""
    first = next(filter(None, lines.values()), None)
    if first is None:
        return Table(node.cells, ZERO, {})
    ends, _, _ = first[next(filter(first.__contains__, node.parent_cells))][0]
    bits, old = node.precision, node.table
    offset = shortened(ends[0][0], ends[0][1], bits, 8 * bits)
    shift = fmpq(*offset)
    unchanged = node.lines if node.basis and shift == old.offset else {}
    rows: Rows = {}
    for own, by_above in lines.items():
        before = unchanged.get(own, {})
        for above, by_end in by_above.items():
            if before.get(above) is by_end:
                entry = old.rows[above][own]
            else:
                sides = zip(*[line[0] for line in by_end], strict=True)
                # An exact optimum runs through the entries between points.
                longest = bits * (2 if above.is_open or own.is_open else 8)
                entry = tuple([side_through(side, offset, bits, longest) for side in sides])
            rows.setdefault(above, {})[own] = entry
    shifted = {cells: curve - Function.line([shift]) for cells, curve in curves.items()}
    return Table(node.cells, shift, rows, shifted)
