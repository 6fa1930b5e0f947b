"""Counting finitely many equilibria without listing them."""

from __future__ import annotations

from itertools import product
from math import prod

from exactgames.forest import NO_PARENT, Rooting
from exactgames.numbers.exact import Exact
from exactgames.numbers.rational import ZERO
from exactgames.policy.effort import Effort
from exactgames.policy.intervals import Interval
from exactgames.policy.supports import Supports

Ways = dict[Exact, list[tuple[Interval, int]]]
"""For each strategy of the parent: each of the player's, and its subtree's equilibria with both."""


def count_equilibria(supports: Supports, rooting: Rooting, effort: Effort) -> int | None:
    """None if there are infinitely many, which is just when some player's range has length."""
    if any(low != high for played in supports.ranges for low, high in played):
        return None
    effort.stage("counting")
    ways: dict[int, Ways] = {}
    for player in reversed(rooting.order):
        effort.turn_to(player)
        below = {child: ways.pop(child) for child in rooting.children[player]}
        ways[player] = _ways(supports, player, rooting.parent[player], below, effort)
    return prod(sum(count for _, count in tree[ZERO]) for tree in ways.values())


def _ways(
    supports: Supports, player: int, parent: int, below: dict[int, Ways], effort: Effort
) -> Ways:
    rule, found = supports.rules[player], Ways()
    for own, _ in supports.ranges[player]:
        choices = {child: each[own] for child, each in below.items()}
        apart = prod(sum(n for _, n in choices[c]) for c in below if c not in rule.inputs)
        (condition,) = rule.bands(own)
        for above in (
            ((ZERO, ZERO),) if parent == NO_PARENT else supports.offers[player][parent].at(own)
        ):
            choices[parent], count = [(above, 1)], 0
            for chosen in product(*(choices[other] for other in rule.inputs)):
                effort.spend(1 + (len(rule.gain) >> 4))
                if condition.on([point for point, _ in chosen]).can_hold():
                    count += prod(n for _, n in chosen)
            found.setdefault(above[0], []).append(((own, own), count * apart))
    return found
