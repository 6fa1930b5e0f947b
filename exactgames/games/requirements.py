"""Numbers given per player, such as payoff bounds and weights."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from flint import fmpq

from exactgames.games.game import Game, player_index
from exactgames.numbers.foreign import as_mapping
from exactgames.numbers.rational import Rational, to_fmpq
from exactgames.support.errors import InputError, located, quoted

PerPlayer = Rational | Mapping[Any, Rational] | None
"""One number for every player, or a mapping (or a pandas series) from some players to theirs."""


def by_index(game: Game, values: PerPlayer, what: str) -> dict[int, fmpq]:
    """The numbers by player index, in the game's order."""
    with located(what):
        if values is None:
            return {}
        if not isinstance(values := as_mapping(values), Mapping):
            return dict.fromkeys(range(len(game)), to_fmpq(values))
        numbers: dict[int, fmpq] = {}
        for name, value in values.items():
            index = player_index(game, name)
            with located(f"player {quoted(name)}"):
                if index in numbers:
                    raise InputError("given twice")
                numbers[index] = to_fmpq(value)
        return dict(sorted(numbers.items()))


def payoff_bounds(
    game: Game, at_least: PerPlayer, at_most: PerPlayer
) -> tuple[dict[int, fmpq], dict[int, fmpq]]:
    """Lower and upper bounds on payoffs, by player index."""
    lower, upper = by_index(game, at_least, "at_least"), by_index(game, at_most, "at_most")
    for index, low in lower.items():
        if index in upper and low > upper[index]:
            raise InputError(
                f"player {quoted(game.players[index])}: the lower bound {quoted(low)} is above "
                f"the upper bound {quoted(upper[index])}"
            )
    return lower, upper
