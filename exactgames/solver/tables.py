"""The dynamic program's step: a player's table of upper bounds, from its children's tables."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

from flint import fmpq, fmpz

from exactgames.budget import Deadline
from exactgames.numbers.rational import ONE, ZERO
from exactgames.solver.boxes import Box, Boxes, Vertex
from exactgames.solver.cells import Cell, Cells
from exactgames.solver.curves import follow_curves
from exactgames.solver.functions import Function
from exactgames.solver.lines import Line, Point, Points, upper_hull
from exactgames.solver.nodes import Entry, Node, Rows, Table

Lines = dict[tuple[Cell, Cell], list[Line]]  # by [parent's cell, own cell], for each own end

_HALF = fmpq(1, 2)
_FEW_CORNERS = 8  # up to here, all of a box's vertices are worth keeping


def update_table(node: Node, steepest: fmpq, deadline: Deadline) -> None:
    boxes = node.boxes or Boxes(node.whole, node.limits)
    if node.table.rows:  # most players are visited once or twice, and are not worth the memory
        node.boxes = boxes
    lines: Lines = {}
    # Points come first, so that they win ties: they need no refinement.
    for own in node.cells[::2] + node.cells[1::2]:
        if all(own in child.table.rows for child in node.children):
            live = combinations(node, own, boxes, deadline)
            if node.idle:
                _add_idle_lines(lines, own, live)
                continue
            for above, by_end in _points(node, own, live).items():
                lines[above, own] = [points.line(above, steepest) for points in by_end]
    curves = _add_curves(node, boxes, lines, deadline) if node.follows_curves else {}
    node.lines, node.table = lines, _table(node, lines, curves)


def _add_curves(
    node: Node, boxes: Boxes, lines: Lines, deadline: Deadline
) -> dict[tuple[Cell, Cell], Function]:
    """Returns the entries' curves, and replaces lines by curves' maxima where the chain ends."""
    curves, peaks = {}, set()
    for own in dict.fromkeys(own for _, own in lines):
        deadline.check()
        live = [(below, found) for below, _, found in combinations(node, own, boxes, deadline)]
        for above, curve, peak in follow_curves(node, own, live):
            if curve:
                curves[above, own] = curve
            if peak:
                lines[above, own] = [peak] * len(own.ends)
                peaks.add((above, own))
    node.peaks = peaks
    return curves


def combinations(
    node: Node, own: Cell, boxes: Boxes, deadline: Deadline
) -> Iterator[tuple[Cells, tuple[Entry, ...], list[Box]]]:
    """Each choice of the listed children's cells that leaves a live box."""
    rows = [child.table.rows[own] for child in node.listed]
    kind, above = own.kind, node.parent_cells
    choices = zip(product(*rows), product(*[row.values() for row in rows]), strict=True)
    for count, (below, entries) in enumerate(choices):
        if count & 63 == 63:
            deadline.check()
        if live := boxes.live(below, kind, above):
            yield below, entries, live


def _add_idle_lines(
    lines: Lines,
    own: Cell,
    choices: Iterator[tuple[Cells, tuple[Entry, ...], list[Box]]],
) -> None:
    """With nothing to maximise, any live box will do, and its middle is the safest place."""
    for below, _, live in choices:
        for box in live:
            if (box.above, own) not in lines:
                point = Point(ZERO, _HALF, below, (_HALF,) * sum(cell.is_open for cell in below))
                line = Line((ZERO,) * len(box.above.ends), point, point)
                lines[box.above, own] = [line] * len(own.ends)


def _points(
    node: Node, own: Cell, choices: Iterator[tuple[Cells, tuple[Entry, ...], list[Box]]]
) -> dict[Cell, list[Points]]:
    """What the bound must lie above: for each cell of the parent, at each end of the own cell."""
    bases = [ZERO] * len(own.ends)
    for child in node.unlisted:
        row = child.table.rows[own].values()
        bases = [base + max(max(entry[end]) for entry in row) for end, base in enumerate(bases)]
    found: dict[Cell, list[Points]] = {}
    weight = node.weight
    for below, entries, live in choices:
        for end, base in enumerate(bases):
            slopes = []
            for entry in entries:
                side = entry[end]
                base += side[0]
                if len(side) == 2:
                    slopes.append(side[1] - side[0])
            for box in live:
                if box.above not in found:
                    found[box.above] = [Points() for _ in bases]
                points = found[box.above][end]
                if len(box.gains) <= _FEW_CORNERS:
                    vertices = box.vertices
                else:
                    vertices = _promising(box, weight, base, slopes, points.floor(box.above))
                for payoff, across, positions in vertices:
                    value = base + weight * payoff
                    for position, slope in zip(positions, slopes, strict=True):
                        value += position * slope
                    if across is ZERO:
                        if points.first is None or value > points.first.value:
                            points.first = Point(value, across, below, positions)
                    elif across is not ONE:
                        points.inner.append(Point(value, across, below, positions))
                    elif points.last is None or value > points.last.value:
                        points.last = Point(value, across, below, positions)
    return found


def _promising(
    box: Box, weight: fmpq, base: fmpq, slopes: Sequence[fmpq], floor: fmpq | None
) -> list[Vertex]:
    """Of a large box's many vertices, those that can matter for these values."""
    sums = [base]
    for slope in reversed(slopes):
        sums += [partial + slope for partial in sums]
    unit, size = weight / box.scale, len(sums)
    values = [unit * payoff + sums[corner % size] for corner, payoff in enumerate(box.payoffs)]
    if floor is not None and max(values) <= floor:
        return []
    if box.limits:
        return box.vertices
    sides = (range(start, start + size) for start in range(0, len(values), size))
    return box.vertices_among([i for side in sides for i in upper_hull(box.gains, values, side)])


def _table(node: Node, lines: Lines, curves: dict[tuple[Cell, Cell], Function]) -> Table:
    """Store the bounds less the first of them. They stay short, and a change soon dies out."""
    rows: Rows = {}
    bits = node.precision
    offset = _shortened(next(iter(lines.values()))[0].ends[0], bits) if lines else ZERO
    for (above, own), by_end in lines.items():
        sides = [[_shortened(end - offset, bits) for end in line.ends] for line in by_end]
        rows.setdefault(above, {})[own] = tuple(zip(*sides, strict=True))
    return Table(
        node.cells, offset, rows, {k: f - Function.line([offset]) for k, f in curves.items()}
    )


def _shortened(bound: fmpq, bits: int) -> fmpq:
    """Round a long bound up. Where the loss matters, refinement raises the precision."""
    if bound.height_bits() <= 8 * bits or bound.q.bit_length() <= 8 * bits:
        return bound
    unit = fmpz(1) << bits
    return fmpq((bound * unit).ceil(), unit)
