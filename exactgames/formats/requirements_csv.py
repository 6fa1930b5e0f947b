"""Payoff bounds and weights from a CSV file with the columns player, at_least, at_most, weight."""

from __future__ import annotations

from typing import Any

from flint import fmpq

from exactgames.formats.files import PathLike, file_name, read_text
from exactgames.formats.sheets import Sheet, player_rows, player_sheet
from exactgames.games.game import Game
from exactgames.numbers.rational import parse_rational
from exactgames.support.errors import InputError, located, quoted

COLUMNS = ("at_least", "at_most", "weight")

_HEADINGS = {"atleast": "at_least", "atmost": "at_most", "weight": "weight", "weights": "weight"}
_REMARKS = ("note", "notes", "comment", "comments", "remark", "remarks")
_EXPECTED = f"player and any of {', '.join(COLUMNS)}, note"


def read_requirements(game: Game, path: PathLike) -> dict[str, dict[Any, fmpq]]:
    """For each of COLUMNS, the numbers by player name. An empty cell asks for nothing."""
    numbers: dict[str, dict[Any, fmpq]] = {column: {} for column in COLUMNS}
    with located(file_name(path)):
        sheet = player_sheet(read_text(path), _HEADINGS)
        if sheet is None:
            raise InputError(f"line 1: there is no header: the columns must be {_EXPECTED}")
        _refuse_unknown_columns(sheet)
        for row in player_rows(game, sheet, COLUMNS):
            for column, cell in row.numbers.items():
                with located(f"line {row.line}: {column}"):
                    numbers[column][game.players[row.player]] = parse_rational(cell)
    return numbers


def _refuse_unknown_columns(sheet: Sheet) -> None:
    """To skip a misspelled column would drop a requirement in silence."""
    for position, column in enumerate(sheet.header.cells):
        if not column:  # pandas writes its index first, with no heading
            known = position == 0 or not any(
                "".join(row.cells[position : position + 1]).strip() for row in sheet.rows
            )
        else:
            known = column in ("player", *COLUMNS) or column.lower() in _REMARKS
        if not known:
            raise InputError(
                f"line {sheet.header.line}: unknown column {quoted(column)}: "
                f"the columns must be {_EXPECTED}"
            )
