"""The exact equilibrium that a rounded profile stands for.

The best response policies are computed inside a small box around the profile. They are complete,
so if the box holds an equilibrium, one is found.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from flint import fmpq

from exactgames.budget import Deadline
from exactgames.forest import NO_PARENT, Rooting, root_forest
from exactgames.game import Game, adjacency, player_data
from exactgames.numbers.exact import Exact, to_public
from exactgames.numbers.rational import ONE, ZERO
from exactgames.policy.effort import DEFAULT_BUDGET, Effort
from exactgames.policy.intervals import UNIT, Interval, Intervals, intersection
from exactgames.policy.passes import downstream
from exactgames.policy.relations import Relation
from exactgames.policy.rules import Rule, respond
from exactgames.verification import confirm_equilibria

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
    effort.stage("looking for an exact equilibrium nearby")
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
    offers: list[dict[int, Relation]] = [{} for _ in rules]
    roots: dict[int, Intervals] = {}
    for player in reversed(rooting.order):
        effort.turn_to(player)
        parent = rooting.parent[player]
        own: Intervals = (box[player],)
        for offer in offers[player].values():
            own = intersection(own, offer.domain())
        above = UNIT if parent == NO_PARENT else box[parent]
        within = Relation([ZERO, ONE], [(above,)] * 3).restricted(own)
        policy = respond(rules[player], parent, offers[player], within, effort)
        if not (possible := policy.domain()):
            return None
        if parent == NO_PARENT:
            roots[player] = possible
        else:
            offers[parent][player] = policy.transposed()
    return downstream(rules, rooting, offers, roots, effort)
