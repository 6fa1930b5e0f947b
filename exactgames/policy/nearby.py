"""The exact equilibrium that a rounded profile stands for.

The best response policies are computed inside a small box around the profile. They are complete,
so if the box holds an equilibrium, one is found.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from flint import fmpq

from exactgames.algebra.intervals import Interval
from exactgames.games.forests import Rooting, root_forest
from exactgames.games.game import Game, adjacency, player_data
from exactgames.numbers.exact import Exact, to_public
from exactgames.numbers.rational import ONE, ZERO
from exactgames.policy.effort import DEFAULT_BUDGET, Effort
from exactgames.policy.passes import downstream, upstream
from exactgames.policy.rules import Rule
from exactgames.support.budget import Deadline
from exactgames.verification.verdicts import confirm_equilibria

# Numerical solvers often print more digits than they got right, so the box is widened in turn.
_PLACES = (15, 12, 9, 6, 4, 2)


class Nearby(NamedTuple):
    radius: fmpq  # of the last box that was searched
    profile: Mapping[Any, Any] | None  # it has passed the checker
    distance: Exact | None  # the greatest change of a strategy


def find_nearby(game: Game, rounded: Sequence[fmpq], places: int, deadline: Deadline) -> Nearby:
    """Look within one unit of the last decimal place, and then further, up to 1/100.

    >>> from exactgames import read
    >>> rounded = [fmpq(n, 1000) for n in (616, 625, 222, 310)]
    >>> find_nearby(read("example:off-grid"), rounded, 3, Deadline()).profile["A"]
    Fraction(45, 73)
    """
    rules = [Rule.of(player) for player in player_data(game)]
    rooting = root_forest(adjacency(game))
    effort = Effort(game, DEFAULT_BUDGET, deadline.remaining())
    for digits in dict.fromkeys(min(places, each) for each in _PLACES):
        radius = fmpq(1, 10**digits)
        box = [(max(ZERO, x - radius), min(ONE, x + radius)) for x in rounded]
        if found := _equilibrium_in(box, rules, rooting, effort):
            profile = dict(zip(game.players, map(to_public, found), strict=True))
            confirm_equilibria(game, [profile])
            distance = max(abs(x - y) for x, y in zip(found, rounded, strict=True))
            return Nearby(radius, profile, distance)
    return Nearby(radius, None, None)


def _equilibrium_in(
    box: Sequence[Interval], rules: Sequence[Rule], rooting: Rooting, effort: Effort
) -> list[Exact] | None:
    if any(low > high for low, high in box):
        return None
    found = upstream(rules, rooting, effort, box=box)
    if not all(found.roots.values()):
        return None
    return downstream(rules, rooting, found.offers, found.roots, effort)
