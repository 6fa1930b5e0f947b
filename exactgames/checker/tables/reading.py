"""The tables of a case, from JSON."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from math import lcm
from typing import Any, NamedTuple

from ..core.errors import Malformed, quote
from ..core.games import Game, name_in
from ..core.parts import part_for
from ..core.syntax import Rational, fields, items, ratio, rational
from ..core.work import FREE_STEPS, take_steps
from ..tools.corners import Values

Curve = tuple[list[int], list[int]]  # the coefficients of a numerator and a positive denominator
# The entries, by the parent's cell and then the own. Corners go by the parent's end first.
Rows = dict[int, dict[int, Values]]
UNCUT: list[Values] = [([0], 1), ([0, 1], 1), ([1], 1)]


@dataclass(slots=True)
class Table:
    """Section "Cells and entries". A cell is known by its number, which is odd for an interval."""

    parent_cells: list[Values]
    cells: list[Values]  # the ends of each: one for a point, and two for an interval
    rows: Rows = field(default_factory=dict)
    curves: dict[tuple[int, int], Curve] = field(default_factory=dict)

    def __hash__(self) -> int:
        """Tables are equal only if all their fields are. This merely tells most of them apart."""
        return sum([hash(tops[0]) for row in self.rows.values() for tops, _ in row.values()])


class Owner(NamedTuple):
    """A player who has a table."""

    parent: str | None
    children: dict[str, Table]
    offset: Rational
    table: Table
    moves: list[Any] | None  # of a hub, and not yet read


def read_tables(game: Game, data: object, version: int) -> dict[str, Owner]:
    """Parents come before their children, so the tables form a forest."""
    owners: dict[str, Owner] = {}
    known: dict[str | None, Rows] = {}
    for item in items(data, "tables"):
        extra = "moves" if version > 2 and isinstance(item, dict) and "moves" in item else "curves"
        fields(item, "a table", ("player", "parent", "cuts", "offset", "entries"), [extra])
        name, parent = name_in(game, item["player"], "a table"), item["parent"]
        place = f"the table of {quote(name)}"
        if name in owners:
            raise Malformed(f"{place} is repeated")
        if parent is not None and name_in(game, parent, place) not in owners:
            raise Malformed(f"{place} must come after that of its parent")
        above = UNCUT[:1] if parent is None else owners[parent].table.cells
        table = Table(above, read_cuts(items(item["cuts"], place), place))
        entries = items(item["entries"], place)
        take_steps(-FREE_STEPS * len(entries))
        try:  # the same text, for as many cells, gives the same rows
            text = repr((len(above), len(table.cells), entries)) if len(entries) < 20 else None
        except (ValueError, RecursionError):
            text = None
        table.rows = known.get(text) or read_rows(table, entries, place)
        if text and len(known) < 5000:
            known[text] = table.rows
        for curve in items(item.get("curves", []), place):
            part_for("curves")(table, items(curve, f"{place}: a curve", 4), place)
        moves = items(item["moves"], f"{place}: moves") if extra == "moves" else None
        owners[name] = Owner(parent, {}, rational(item["offset"], place), table, moves)
        if parent is not None:
            owners[parent].children[name] = table
    return owners


def over_one_unit(ratios: Sequence[tuple[int, int]]) -> Values:
    if len(ratios) == 1:
        return [ratios[0][0]], ratios[0][1]
    unit = lcm(*[bottom for _, bottom in ratios])
    return [top * (unit // bottom) for top, bottom in ratios], unit


def read_cuts(data: list[Any], place: str) -> list[Values]:
    """The cells that the cuts make: each cut, and the interval between each two."""
    if not data:
        return UNCUT
    cells = UNCUT[:1]
    for low, high in pairwise([(0, 1), *(ratio(cut, place) for cut in data), (1, 1)]):
        (start, stop), _ = interval = over_one_unit([low, high])
        if start >= stop:
            raise Malformed(f"{place}: the cuts must rise strictly, between 0 and 1")
        cells += [interval, over_one_unit([high])]
    return cells


def read_cells(table: Table, data: list[Any], place: str) -> tuple[int, int]:
    """The parent's cell and the own cell, with which `data` starts."""
    if len(data) < 3 or type(data[0]) is not int or type(data[1]) is not int:
        raise Malformed(f"{place}: {quote(data)} must be two cells and then a bound")
    if not (0 <= data[0] < len(table.parent_cells) and 0 <= data[1] < len(table.cells)):
        raise Malformed(f"{place}: a cell of {quote(data)} is out of range")
    return data[0], data[1]


def read_rows(table: Table, entries: list[Any], place: str) -> Rows:
    rows: Rows = {}
    for entry in entries:
        above, own = read_cells(table, items(entry, place), place)
        if own in (row := rows.setdefault(above, {})):
            raise Malformed(f"{place}: the entry for cells {above}, {own} is repeated")
        if len(entry) != 2 + (1 + above % 2) * (1 + own % 2):
            raise Malformed(f"{place}: the entry for cells {above}, {own} needs one bound a corner")
        row[own] = over_one_unit([ratio(number, place) for number in entry[2:]])
    return rows
