"""Section "What is claimed": whether a profile is an exact Nash equilibrium, and what it pays."""

from __future__ import annotations

from collections.abc import Sequence

from ..errors import NotEquilibrium, Rejected, quote, show
from .model import Game, Number, Profile


def equilibrium_payoffs(game: Game, profile: Profile) -> dict[str, Number]:
    """Each player's expected payoff. Raises unless every strategy is a best response."""
    for name in game:
        if name not in profile:
            raise Rejected(f"the profile has no strategy for {quote(name)}")
        if not 0 <= profile[name] <= 1:
            strategy = f"the strategy of {quote(name)} is {show(profile[name])}"
            raise Rejected(f"{strategy}, which is outside [0, 1]")
    payoffs, deviations = {}, []
    for name, player in game.items():
        others = [profile[neighbor] for neighbor in player.neighbors]
        zero, one = (expected(table, others) for table in player.payoffs)
        better = 1 if one > zero else 0
        payoffs[name] = one if better else zero
        if profile[name] != better and one != zero:
            deviations.append((name, (better - profile[name]) * (one - zero), better))
    if deviations:
        raise NotEquilibrium(deviations)
    return payoffs


def expected(table: list[Number], strategies: list[Number]) -> Number:
    """Average out one neighbour at a time. The first is the highest bit of the index."""
    for x in strategies:
        low, high = table[: len(table) // 2], table[len(table) // 2 :]
        if type(x) is int:
            table = high if x else low
        else:
            table = [a + x * (b - a) for a, b in zip(low, high, strict=True)]
    return table[0]


def total(terms: Sequence[Number]) -> Number:
    """Add pairwise: left to right is quadratic once the denominators pile up."""
    if len(terms) <= 8:
        return sum(terms)
    return total(terms[: len(terms) // 2]) + total(terms[len(terms) // 2 :])
