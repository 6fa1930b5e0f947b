"""From a player's lines to its table, in which the bounds are rounded and stored less an offset."""

from __future__ import annotations

from flint import fmpq

from exactgames.algebra.rational_functions import RationalFunction
from exactgames.binary.boxes.cells import Cell
from exactgames.binary.forest.entries import rounded_up, side_through
from exactgames.binary.forest.nodes import BoundTable, Lines, Node, Rows
from exactgames.numbers.rational import ZERO


def _offset(node: Node, lines: Lines, old_lines: Lines) -> fmpq:
    """The old one if some entry then stays as it was, and otherwise the first bound."""
    for own, before in old_lines.items():
        if any(before.get(above) is by_end for above, by_end in lines.get(own, {}).items()):
            return node.table.offset
    first_row = next(filter(None, lines.values()))
    first_ends, _, _ = first_row[next(filter(first_row.__contains__, node.parent_cells))][0]
    top, bottom = first_ends[0][:2]
    return fmpq(*rounded_up(top, bottom, node.mesh.precision, 8 * node.mesh.precision))


def table_of(
    node: Node, lines: Lines, curves: dict[tuple[Cell, Cell], RationalFunction], old_lines: Lines
) -> BoundTable:
    """Store the bounds less an offset, so that they stay short and a change soon dies out."""
    if not any(lines.values()):
        return BoundTable(node.mesh.cells, ZERO, {})
    bits, old = node.mesh.precision, node.table
    shift = _offset(node, lines, old_lines)
    offset = int(shift.p), int(shift.q)
    rows: Rows = {}
    reusable = old_lines if shift == old.offset else {}
    for own, by_above in lines.items():
        before = reusable.get(own, {})
        for above, by_end in by_above.items():
            if before.get(above) is by_end:
                entry = old.rows[above][own]
            else:
                sides = zip(*[ends for ends, _, _ in by_end], strict=True)
                # An exact optimum runs through the entries between points.
                longest = bits * (2 if above.is_open or own.is_open else 8)
                entry = tuple([side_through(side, offset, bits, longest) for side in sides])
            rows.setdefault(above, {})[own] = entry
    shifted = {cells: curve - RationalFunction.line([shift]) for cells, curve in curves.items()}
    return BoundTable(node.mesh.cells, shift, rows, shifted)
