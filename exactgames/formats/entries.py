"""From the players that a reader found to a Game."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from exactgames.algebra.multilinear import rearranged, without_idle
from exactgames.games.game import Game
from exactgames.support.errors import InputError, quoted
from exactgames.support.limits import MAX_NEIGHBORS, MAX_PAYOFFS


def build_game(players: Sequence[Any], title: str) -> Game:
    """Count the tables' entries before any expression is spelled out."""
    lists = (player.get("neighbors") for player in players if isinstance(player, dict))
    degrees = (len(others) for others in lists if isinstance(others, list))
    limit_payoffs(sum(2 << degree for degree in degrees if degree <= MAX_NEIGHBORS))
    return Game(players, title)


def limit_payoffs(count: int) -> None:
    if count > MAX_PAYOFFS:
        raise InputError(f"the payoff tables are past the limit of {MAX_PAYOFFS:,} entries in all")


def refuse_booleans(name: str, payoffs: object) -> None:
    """Python counts True as 1, but in a file it is a mistake."""
    for row in payoffs if isinstance(payoffs, list) else ():
        if bool in map(type, row if isinstance(row, list) else [row]):
            raise InputError(f"player {quoted(name)}: payoffs: true and false are not numbers")


def require_two_actions(name: str, count: int) -> None:
    if count != 2:
        raise InputError(
            f"player {quoted(name)} has {count:,} action{'s' * (count != 1)}, "
            "but every player must have exactly two"
        )


def derived_entry(
    names: Sequence[str], own: int, tables: Sequence[tuple[Sequence[Any], Sequence[int]]]
) -> dict[str, Any]:
    """A player whose neighbours are those who change its payoff.

    `tables` has, for each action, the payoffs and the players that index them.
    """
    pruned = [without_idle(*table) for table in tables]
    mentioned = dict.fromkeys(other for _, variables in tables for other in variables)
    others = [other for other in mentioned if any(other in kept for _, kept in pruned)]
    if len(others) > MAX_NEIGHBORS:
        raise InputError(
            f"player {quoted(names[own])}: its payoffs depend on {len(others)} others, "
            f"past the limit of {MAX_NEIGHBORS} neighbors"
        )
    return {
        "name": names[own],
        "neighbors": [names[other] for other in others],
        "payoffs": [rearranged(values, kept, others) for values, kept in pruned],
    }
