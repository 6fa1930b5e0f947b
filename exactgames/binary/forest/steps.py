"""The dynamic program's step: a player's table of upper bounds, from its children's tables."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import singledispatch
from math import prod

from exactgames.algebra.intervals import Span
from exactgames.algebra.rational_functions import RationalFunction
from exactgames.binary.boxes.cells import Cell, Cells
from exactgames.binary.forest.boxes import BoxFinder
from exactgames.binary.forest.curves import follow_curves
from exactgames.binary.forest.hubs.lines import HubStep
from exactgames.binary.forest.lines import Choice, lines_above, live_choices
from exactgames.binary.forest.nodes import (
    BoundTable,
    Hub,
    Inputs,
    Lines,
    Node,
    Workings,
    effort_in,
    lies_within,
    spans_above,
)
from exactgames.binary.forest.repeats import Repeats
from exactgames.binary.forest.tables import table_of
from exactgames.binary.forest.upper_lines import Line
from exactgames.support import tuning
from exactgames.support.budget import Deadline
from exactgames.support.log import count


class TooManyBoxes(Exception):
    """Players with this many neighbours had better be hubs."""

    def __init__(self, degree: int) -> None:
        self.degree = degree


def _inputs(node: Node) -> tuple[Inputs, Inputs | None]:
    """The present ones, and those of the node's old lines if they were for the same terms."""
    earlier, mesh = node.workings.inputs, node.mesh
    tables, manner = [child.table for child in node.children], (mesh.precision, mesh.follows_curves)
    inputs = Inputs(node.terms, manner, node.parent_cells, tables, mesh.efforts, mesh.curve_spans)
    is_comparable = earlier and earlier.terms is inputs.terms and earlier.manner == manner
    return inputs, earlier if is_comparable else None


@singledispatch
def next_table(node: Node, steepest: int, repeats: Repeats, deadline: Deadline) -> BoundTable:
    """The table for the present terms, cells and children. It also renews `node.workings`."""
    workings, mesh, (inputs, earlier) = node.workings, node.mesh, _inputs(node)
    if (key := repeats.key(node)) and (known := repeats.find(key)):
        count("tables looked up")
        node.workings = Workings(known.lines, inputs)
        return known.table
    if len(node.neighbors) > tuning.NEVER_A_HUB and _most_corners(node) > tuning.HUB_CORNERS:
        raise TooManyBoxes(len(node.neighbors))
    boxes = box_finder(node)
    workings.visits += 1
    if workings.visits > tuning.FEW_VISITS:
        workings.boxes, workings.thinnings = boxes, _thinnings_around(node)

    if not earlier:
        workings.curves, workings.peaks = {}, set()

    def lines_in(own: Cell, above: Cells) -> dict[Cell, list[Line]]:
        choices = live_choices(node, own, boxes, deadline, above)
        if not (mesh.follows_curves and spans_above(own.span, mesh.curve_spans)):
            return lines_above(node, own, choices, steepest)
        found = lines_above(node, own, listed := list(choices), steepest)
        _add_curves(node, own, above, listed, found)
        return found

    lines = _all_lines(node, inputs, earlier, lines_in)
    if mesh.follows_curves:
        pairs = workings.curves.items()
        workings.curves = {(a, own): curve for (a, own), curve in pairs if a in lines.get(own, ())}
    table = table_of(node, lines, workings.curves, workings.lines if earlier else {})
    workings.lines, workings.inputs = lines, inputs
    return repeats.keep(key, node, table, lines) if key else table


def _most_corners(node: Node) -> int:
    return max(
        prod(sum(len(cell.ends) for cell in child.table.rows.get(own, ())) for child in node.listed)
        for own in node.mesh.cells
    )


@next_table.register(Hub)
def _hub_table(hub: Hub, steepest: int, repeats: Repeats, deadline: Deadline) -> BoundTable:
    moves, (inputs, earlier) = dict(hub.table.moves), _inputs(hub)

    def lines_in(own: Cell, above: Cells) -> dict[Cell, list[Line]]:
        step = HubStep(hub, own, steepest, deadline)
        found = step.lines(above)
        moves[own] = {**moves.get(own, {}), **step.moves}
        return found

    lines = _all_lines(hub, inputs, earlier, lines_in)
    table = table_of(hub, lines, {}, hub.workings.lines if earlier else {})
    hub.workings.lines, hub.workings.inputs = lines, inputs
    current = {own: {a: moves[own].get(a, {}) for a in inputs.parent_cells} for own in lines}
    return table._replace(moves=current)


def box_finder(node: Node) -> BoxFinder:
    """The one that is kept, if it is for these limits and cells have only got finer since."""
    kept, limits = node.workings.boxes, node.terms.limits
    if kept and kept.limits is limits and node.workings.thinnings == _thinnings_around(node):
        return kept
    return BoxFinder(node.corners, limits)


def _thinnings_around(node: Node) -> int:
    return sum([other.mesh.thinnings for other in (node.parent or node, *node.listed)])


def _all_lines(
    node: Node,
    inputs: Inputs,
    earlier: Inputs | None,
    lines_in: Callable[[Cell, Cells], dict[Cell, list[Line]]],
) -> Lines:
    count("tables computed")
    cells, old_lines, lines = node.mesh.cells, node.workings.lines, Lines()
    new_above = (
        tuple(c for c in inputs.parent_cells if c not in earlier.parent_cells) if earlier else ()
    )
    points, intervals = cells[::2], cells[1::2]
    for own in points + intervals:  # points come first, and so win ties: they need no refinement
        rows = [table.rows.get(own) for table in inputs.child_tables]
        if None in rows:
            continue
        above, lines[own] = inputs.parent_cells, {}
        if (
            earlier
            and own in old_lines
            and rows == [old.rows.get(own) for old in earlier.child_tables]
            and (not inputs.curve_spans or _curves_at(own, earlier) == _curves_at(own, inputs))
            and (
                not inputs.efforts
                or effort_in(own, earlier.efforts) == effort_in(own, inputs.efforts)
            )
        ):
            # Nothing below has changed, so only the parent's new cells are left to do.
            old = old_lines[own]
            lines[own], above = {cell: old[cell] for cell in above if cell in old}, new_above
        if above:
            lines[own] |= lines_in(own, above)
    return lines


def _curves_at(own: Cell, inputs: Inputs) -> list[Span | RationalFunction | None]:
    """Where curves are followed in this cell, and the children's curves if that is anywhere."""
    spans = spans_above(own.span, inputs.curve_spans)
    tables = inputs.child_tables if spans else ()
    return [*spans, *(each.curves.get((own, cell)) for each in tables for cell in each.rows[own])]


def _add_curves(
    node: Node, own: Cell, above: Cells, choices: Iterable[Choice], lines: dict[Cell, list[Line]]
) -> None:
    """Renew these entries' curves. A bound from the curve may replace an entry's lines."""
    curves, peaks = node.workings.curves, node.workings.peaks
    for cell in above:
        curves.pop((cell, own), None)
        peaks.discard((cell, own))
    spans = spans_above(own.span, node.mesh.curve_spans)
    wanted = {cell for cell in lines if lies_within(cell.span, spans)}
    boxes = [(below, box) for below, _, live in choices for box in live if box.above in wanted]
    for cell, curve, tighter in follow_curves(node, own, boxes, lines):
        if curve:
            curves[cell, own] = curve
        if tighter:
            lines[cell] = tighter
            peaks.add((cell, own))
