"""Whether a profile is an exact Nash equilibrium, and what it pays."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .algebraic import length
from .notation import read_number
from .reading import Game, Malformed, Rejected, limit_work, name_in, quote, show

Number = Any  # an int, a Fraction or an algebraic Real: all add, multiply and compare exactly


class NotEquilibrium(Rejected):
    """`regrets` maps each player who would deviate to what it would gain."""

    def __init__(self, reason: str, regrets: dict[str, Number]) -> None:
        super().__init__(reason)
        self.regrets = regrets


def total(terms: Sequence[Number]) -> Number:
    """Add pairwise: left to right is quadratic once the denominators pile up."""
    if len(terms) <= 8:
        return sum(terms)
    return total(terms[: len(terms) // 2]) + total(terms[len(terms) // 2 :])


def equilibrium_payoffs(game: Game, data: object, max_work: int | None) -> dict[str, Number]:
    """Each player's expected payoff. Raises unless the profile is an exact equilibrium."""
    profile = _read_profile(game, data)
    needed = sum(
        40 * (length(*map(profile.get, player.neighbors)) // 2000) ** 2 << len(player.neighbors)
        for player in game.values()
        if len(player.neighbors) > 3  # smaller ones cost little more than reading the numbers
    )
    limit_work("the profile", needed, max_work)
    payoffs, regrets, better = {}, {}, {}
    for name, player in game.items():
        others = [profile[neighbor] for neighbor in player.neighbors]
        zero, one = (_expected(table, others) for table in player.payoffs)
        action = 1 if one > zero else 0
        payoffs[name] = one if action else zero
        if profile[name] != action and one != zero:
            regrets[name], better[name] = (action - profile[name]) * (one - zero), action
    if regrets:
        worst = sorted(regrets, key=regrets.__getitem__, reverse=True)[:3]
        deviations = "; ".join(
            f"{quote(name)} gains {show(regrets[name])} by deviating to action {better[name]}"
            for name in worst
        )
        more = f"; and {len(regrets) - 3:,} more would deviate" if len(regrets) > 3 else ""
        raise NotEquilibrium(f"the profile is not an equilibrium: {deviations}{more}", regrets)
    return payoffs


def _read_profile(game: Game, data: object) -> dict[str, Number]:
    if not isinstance(data, dict):
        raise Malformed("a profile must be an object from names to strategies")
    profile = {}
    for name, entry in data.items():
        place = f"the strategy of {quote(name_in(game, name, 'the profile'))}"
        profile[name] = read_number(entry, place)
        if not 0 <= profile[name] <= 1:
            raise Rejected(f"{place} is {show(profile[name])}, which is outside [0, 1]")
    for name in game:
        if name not in profile:
            raise Rejected(f"the profile has no strategy for {quote(name)}")
    return profile


def _expected(table: list[Number], strategies: list[Number]) -> Number:
    """Average out one neighbour at a time. The first is the highest bit of the index."""
    for x in strategies:
        low, high = table[: len(table) // 2], table[len(table) // 2 :]
        if type(x) is int:
            table = high if x else low
        else:
            table = [a + x * (b - a) for a, b in zip(low, high, strict=True)]
    return table[0]
