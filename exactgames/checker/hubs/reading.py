"""The moves of a hub's table, from JSON."""

from typing import Any

from ..core.errors import Malformed, quote
from ..core.syntax import Rational, items, rational
from ..tables.reading import Table, read_cells

Move = tuple[str, str, list[Rational]]  # the action, the child of a split, and else the multipliers


def read_moves(table: Table, rows: list[Any], place: str) -> dict[object, list[Move]]:
    """By the parent's cell, the own cell and the own end."""
    found: dict[object, list[Move]] = {}
    for row in rows:
        above, own = read_cells(table, items(row, f"{place}: a row of moves"), place)
        if type(end := row[2]) is not int or not 0 <= end <= own % 2 or (above, own, end) in found:
            raise Malformed(f"{place}: the moves for cells {above}, {own} need an end of their own")
        found[above, own, end] = [read_move(move, place) for move in row[3:]]
    return found


def read_move(data: object, place: str) -> Move:
    match items(data, f"{place}: a move"):
        case ["split", str(child)]:
            return "split", child, []
        case ["bound" | "refute" as action, of_gain, lower, upper]:
            return action, "", [rational(x, place) for x in (of_gain, lower, upper)]
    raise Malformed(f"{place}: {quote(data)} is not a move")
