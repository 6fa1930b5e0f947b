"""Options that several commands share."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any

import click
from flint import fmpq

from exactgames.errors import InputError, located, quoted
from exactgames.game import Game, player_index
from exactgames.numbers.rational import parse_rational


class _RationalType(click.ParamType[fmpq]):
    name = "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> fmpq:
        with located(param.opts[-1] if param else self.name):
            return parse_rational(str(value))


RATIONAL = _RationalType()

game_argument = click.argument("game_file", metavar="GAME")
json_option = click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
time_limit_option = click.option(
    "--time-limit", type=RATIONAL, metavar="SECONDS", help="Stop then, with exit code 3."
)
at_least_option = click.option(
    "--at-least", multiple=True, metavar="[NAME=]T", help="A payoff must be T or more."
)
at_most_option = click.option(
    "--at-most", multiple=True, metavar="[NAME=]T", help="A payoff must be T or less."
)


def per_player(game: Game, flag: str, values: Sequence[str]) -> dict[Any, fmpq]:
    """Read repeated `[NAME=]T` flags. A value without a name is the default for every player."""
    given: dict[int | None, fmpq] = {}
    for value in values:
        with located(f"{flag} {quoted(value)}"):
            name, named, number = value.rpartition("=")
            player = player_index(game, name) if named else None
            if player in given:
                raise InputError("given twice for " + (quoted(name) if named else "all players"))
            given[player] = parse_rational(number)
    return {
        name: given[index if index in given else None]
        for index, name in enumerate(game.players)
        if index in given or None in given
    }


def protect_input(output: str, *inputs: str | None) -> None:
    """Refuse to write a result over the file that it was computed from."""
    for name in inputs:
        if (
            name
            and os.path.exists(name)
            and os.path.exists(output)
            and os.path.samefile(name, output)
        ):
            raise InputError(f"{output}: this is an input file, and would be overwritten")
