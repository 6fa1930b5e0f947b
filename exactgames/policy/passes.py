"""The upstream pass, which finds the policies, and the downstream pass, which follows them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from flint import fmpq

from exactgames.forest import NO_PARENT, Rooting
from exactgames.numbers.exact import Exact
from exactgames.numbers.rational import ZERO
from exactgames.policy.effort import Effort
from exactgames.policy.intervals import EVERYTHING, Intervals, intersection, pick, union
from exactgames.policy.relations import Relation
from exactgames.policy.rules import Rule, choose, respond

Offers = Sequence[Mapping[int, Relation]]
"""`offers[a][b]` holds pairs (a's strategy, b's strategy)."""


@dataclass(frozen=True)
class Upstream:
    offers: list[dict[int, Relation]]  # offers[W][V] is the policy B(W, V) of each child V
    roots: dict[int, Intervals]  # what each root plays in some equilibrium of its tree


def upstream(
    rules: Sequence[Rule], rooting: Rooting, effort: Effort, *, rational: bool = False
) -> Upstream:
    """With `rational`, leave out the parts of the policies that have no rational point."""
    effort.stage("upstream pass")
    found = Upstream([{} for _ in rules], {})
    for player in reversed(rooting.order):
        effort.turn_to(player)
        rule, parent, offers = rules[player], rooting.parent[player], found.offers[player]
        # A child without effect still rules out the strategies that its subtree cannot answer.
        allowed = EVERYTHING
        for child in rooting.children[player]:
            if child not in rule.inputs:
                allowed = intersection(allowed, offers[child].domain())
        policy = respond(rule, parent, offers, Relation.strips(allowed), effort)
        if rational:
            policy = _without_irrational_lines(policy)
        if parent == NO_PARENT:
            found.roots[player] = policy.domain()
        else:
            found.offers[parent][player] = policy.transposed()
    return found


def _without_irrational_lines(relation: Relation) -> Relation:
    slices = [
        tuple((low, high) for low, high in found if low != high or isinstance(low, fmpq))
        for found in relation.slices
    ]
    for position, cut in enumerate(relation.cuts):
        if not isinstance(cut, fmpq):
            slices[2 * position] = union(slices[2 * position - 1] + slices[2 * position + 1])
    return Relation.of(relation.cuts, slices)


def downstream(
    rules: Sequence[Rule],
    rooting: Rooting,
    offers: Offers,
    roots: Mapping[int, Intervals],
    effort: Effort,
    *,
    inside: bool = False,
) -> list[Exact]:
    """An equilibrium. A best response ties all of a player's children, so they go together."""
    profile: list[Exact] = [ZERO] * len(rules)
    for player in rooting.order:
        effort.turn_to(player)
        rule, parent = rules[player], rooting.parent[player]
        if parent == NO_PARENT:
            profile[player] = pick(roots[player], inside=inside)
        own = profile[player]
        for child in rooting.children[player]:
            if child not in rule.inputs:
                profile[child] = pick(offers[player][child].at(own), inside=inside)
        if choices := {c: offers[player][c].at(own) for c in rule.inputs if c != parent}:
            if parent in rule.inputs:
                choices[parent] = ((profile[parent], profile[parent]),)
            for other, strategy in choose(rule, own, choices, effort, inside=inside).items():
                profile[other] = strategy
    return profile
