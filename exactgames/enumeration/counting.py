"""Counting finitely many equilibria without listing them."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from itertools import product
from math import prod
from operator import itemgetter

from exactgames.algebra.intervals import UNIT
from exactgames.binary.policies.rules import Rule
from exactgames.enumeration.supports import Supports
from exactgames.games.effort import Effort
from exactgames.games.forests import NO_PARENT, Rooting, fold_upwards
from exactgames.numbers.exact import Exact
from exactgames.numbers.rational import ZERO

Weighted = list[tuple[Exact, int]]
"""A player's strategies, in order, each with the number of its subtree's equilibria."""
Ways = dict[Exact, Weighted]  # by the parent's strategy

_at = itemgetter(0)


def count_equilibria(supports: Supports, rooting: Rooting, effort: Effort) -> int | None:
    """None if there are infinitely many, which is just when some player's range has length."""
    if any(low != high for played in supports.ranges for low, high in played):
        return None
    effort.stage("counting")

    def step(player: int, below: dict[int, Ways]) -> Ways:
        effort.turn_to(player)
        return _ways(supports, player, rooting.parent[player], below, effort)

    return prod(_total(tree[ZERO]) for tree in fold_upwards(rooting, step).values())


def _ways(
    supports: Supports, player: int, parent: int, below: dict[int, Ways], effort: Effort
) -> Ways:
    rule, found = supports.rules[player], Ways()
    for own, _ in supports.ranges[player]:
        choices = {child: ways[own] for child, ways in below.items()}
        apart = prod(_total(each) for child, each in choices.items() if child not in rule.inputs)
        partners = (
            supports.offers[player][parent].at(own) if parent != NO_PARENT else [(ZERO, ZERO)]
        )
        for above, _ in partners:
            choices[parent] = [(above, 1)]
            count = apart * _together(rule, own, choices, effort)
            found.setdefault(above, []).append((own, count))
    return found


def _together(rule: Rule, own: Exact, choices: dict[int, Weighted], effort: Effort) -> int:
    """The total weight of the inputs' joint choices to which `own` is a best response."""
    if not rule.inputs:
        return 1
    # The input with the most choices is solved for, and only the others are tried one by one.
    solved, *others = sorted(rule.inputs, key=lambda other: -len(choices[other]))
    (condition,) = rule.over([solved, *others]).constraints(own)
    points, count = choices[solved], 0
    for chosen in product(*(choices[other] for other in others)):
        effort.spend(1 + (len(rule.gain) >> 4))
        for low, high in condition.projected([UNIT, *((x, x) for x, _ in chosen)]):
            first, last = bisect_left(points, low, key=_at), bisect_right(points, high, key=_at)
            count += _total(points[first:last]) * prod(weight for _, weight in chosen)
    return count


def _total(weighted: Weighted) -> int:
    return sum(weight for _, weight in weighted)
