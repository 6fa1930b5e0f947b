"""Payoff bounds and weights from a CSV file with the columns player, at_least, at_most, weight."""

from __future__ import annotations

import csv
import io
from typing import Any

from flint import fmpq

from exactgames.errors import InputError, located, quoted
from exactgames.formats.files import PathLike, read_text
from exactgames.game import Game, player_index
from exactgames.numbers.rational import parse_rational

COLUMNS = ("at_least", "at_most", "weight")


def read_requirements(game: Game, path: PathLike) -> dict[str, dict[Any, fmpq]]:
    """For each of COLUMNS, the numbers by player name. An empty cell asks for nothing."""
    numbers: dict[str, dict[Any, fmpq]] = {column: {} for column in COLUMNS}
    with located(str(path)):
        reader = csv.reader(io.StringIO(read_text(path), newline=""))
        header = [name.strip().lower().replace("-", "_") for name in next(reader, [])]
        if "player" not in header or len({*header} & {"player", *COLUMNS}) != len(header):
            raise InputError(f"line 1: the columns must be player and any of {', '.join(COLUMNS)}")
        seen = set()
        for row in filter(any, reader):
            with located(f"line {reader.line_num}"):
                if len(row) != len(header):
                    raise InputError(f"{len(row)} cells, but the header has {len(header)}")
                cells = dict(zip(header, row, strict=True))
                name = game.players[player_index(game, cells.pop("player"))]
                if name in seen:
                    raise InputError(f"player {quoted(name)} is given twice")
                seen.add(name)
                for column, cell in cells.items():
                    if cell.strip():
                        with located(column):
                            numbers[column][name] = parse_rational(cell)
    return numbers
