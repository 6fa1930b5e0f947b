"""Reading the tables of a proof.

A player's cuts 0 = c[0] < ... < c[m] = 1 make its cells: cell 2i is the point c[i], and cell
2i + 1 is the open interval from c[i] to c[i + 1]. So the cells cover [0, 1] by construction.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from itertools import chain, pairwise
from typing import Any

from .curves import Function, line
from .polynomials import add, nonnegative_on, trimmed
from .reading import Game, Malformed, Rational, fields, items, name_in, quote, ratio, rational

Ratio = tuple[int, int]  # a numerator and a positive denominator: much faster than a Fraction
Entry = list[list[Ratio]]  # the bound at [end of the parent's cell][end of the own cell]

MAX_DEGREE = 100
MAX_CURVE_BITS = 50_000
NO_PARENT = [(0, 1)]  # the cuts of the parent that a root lacks: one point


@dataclass
class Table:
    name: str
    parent: str | None
    cuts: list[Ratio]
    offset: Rational
    parent_cuts: list[Ratio]
    rows: dict[int, dict[int, Entry]] = field(default_factory=dict)  # [parent's cell][own cell]
    curves: dict[tuple[int, int], Function] = field(default_factory=dict)
    degree: int = 0  # the most coefficients in one of its curves
    bits: int = 0  # the longest of its cuts and corners
    children: dict[str, Table] = field(default_factory=dict)

    def function(self, above: int, own: int, with_curve: bool) -> Function:
        """An entry as a function of the one of its cells that is an interval, if any is."""
        if with_curve and (above, own) in self.curves:
            return self.curves[above, own]
        return line([Fraction(*corner) for side in self.rows[above][own] for corner in side])


def ends(cell: int) -> range:
    """The indices of the cuts at a cell's ends: one for a point, and two for an interval."""
    return range(cell // 2, (cell + 1) // 2 + 1)


def highest(row: dict[int, Entry], end: int) -> Ratio:
    """The highest corner in a row, at one end of the parent's cell."""
    best, *others = (corner for entry in row.values() for corner in entry[end])
    for top, bottom in others:
        if top * best[1] > best[0] * bottom:
            best = top, bottom
    return best


def free_table(name: str, parent: Table) -> Table:
    """A neighbour that is neither the parent nor a child may play anything, and adds nothing."""
    row = {cell: [[(0, 1)] * len(ends(cell))] * 2 for cell in (0, 1, 2)}
    rows = dict.fromkeys(range(2 * len(parent.cuts) - 1), row)
    return Table(name, parent.name, [(0, 1), (1, 1)], 0, parent.cuts, rows)


def read_tables(game: Game, data: object) -> dict[str, Table]:
    """Parents come before their children, so the tables form a forest."""
    tables: dict[str, Table] = {}
    for item in items(data, "tables"):
        fields(item, "a table", ("player", "parent", "cuts", "offset", "entries"), ("curves",))
        name, parent = name_in(game, item["player"], "a table"), item["parent"]
        place = f"the table of {quote(name)}"
        if name in tables:
            raise Malformed(f"{place} is repeated")
        if parent is not None and name_in(game, parent, place) not in tables:
            raise Malformed(f"{place} must come after that of its parent")
        cuts, offset = _read_cuts(item["cuts"], place), rational(item["offset"], place)
        table = Table(
            name, parent, cuts, offset, NO_PARENT if parent is None else tables[parent].cuts
        )
        numbers = list(cuts)
        for entry in items(item["entries"], place):
            numbers += _read_entry(table, items(entry, place), place)
        table.bits = max(map(int.bit_length, chain.from_iterable(numbers)))
        for curve in items(item.get("curves", []), place):
            _read_curve(table, items(curve, f"{place}: a curve", 4), place)
        if parent is not None:
            tables[parent].children[name] = table
        tables[name] = table
    return tables


def _read_cuts(data: object, place: str) -> list[Ratio]:
    cuts = [(0, 1), *(ratio(cut, place) for cut in items(data, place)), (1, 1)]
    if any(a * d >= c * b for (a, b), (c, d) in pairwise(cuts)):
        raise Malformed(f"{place}: the cuts must rise strictly, between 0 and 1")
    return cuts


def _read_cells(table: Table, data: list[Any], place: str) -> tuple[int, int]:
    """The parent's cell and the own cell, with which `data` starts."""
    if len(data) < 3 or type(data[0]) is not int or type(data[1]) is not int:
        raise Malformed(f"{place}: {quote(data)} must be two cells and then a bound")
    above, own = data[:2]
    if not (0 <= above < 2 * len(table.parent_cuts) - 1 and 0 <= own < 2 * len(table.cuts) - 1):
        raise Malformed(f"{place}: a cell of {quote(data)} is out of range")
    return above, own


def _read_entry(table: Table, data: list[Any], place: str) -> list[Ratio]:
    above, own = _read_cells(table, data, place)
    row, width = table.rows.setdefault(above, {}), 1 + own % 2
    if own in row:
        raise Malformed(f"{place}: the entry for cells {above}, {own} is repeated")
    if len(data) != 2 + (1 + above % 2) * width:
        raise Malformed(f"{place}: the entry for cells {above}, {own} needs one bound a corner")
    corners = [ratio(number, place) for number in data[2:]]
    row[own] = [corners[:width], corners[width:]] if above % 2 else [corners]
    return corners


def _read_curve(table: Table, data: list[Any], place: str) -> None:
    above, own = cells = _read_cells(table, data, place)
    place = f"{place}: the curve for cells {above}, {own}"
    if own not in table.rows.get(above, ()) or cells in table.curves or above % 2 == own % 2:
        raise Malformed(f"{place} needs an entry of its own, with one cell an interval")
    parts = [[ratio(c, place) for c in items(part, place)] for part in data[2:]]
    if max(map(len, parts)) > MAX_DEGREE + 1 or any(
        q != 1 or p.bit_length() > MAX_CURVE_BITS for part in parts for p, q in part
    ):
        raise Malformed(f"{place} must have integer coefficients, within the limits on size")
    top, bottom = (trimmed([p for p, _ in part]) for part in parts)
    if not nonnegative_on(add(bottom, [-1]), 0, 1):
        raise Malformed(f"{place} needs a denominator of at least 1 on [0, 1]")
    table.curves[cells], table.degree = (top, bottom), max(table.degree, len(top), len(bottom))
