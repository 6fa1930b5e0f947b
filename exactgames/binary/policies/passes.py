"""The upstream pass, which finds the policies, and the downstream pass, which follows them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from flint import fmpq

from exactgames.algebra.intervals import EVERYTHING, Box, Intervals, intersection, pick, union
from exactgames.binary.policies.relations import Relation
from exactgames.binary.policies.rules import Rule, choose, respond
from exactgames.games.effort import Effort
from exactgames.games.forests import NO_PARENT, Rooting, fold_upwards
from exactgames.numbers.exact import Exact
from exactgames.numbers.rational import ONE, ZERO

Offers = Sequence[Mapping[int, Relation]]
"""`offers[a][b]` holds pairs (a's strategy, b's strategy)."""


@dataclass(frozen=True)
class Upstream:
    offers: list[dict[int, Relation]]  # offers[W][V] is the policy B(W, V) of each child V
    roots: dict[int, Intervals]  # what each root plays in some equilibrium of its tree


def upstream(
    rules: Sequence[Rule],
    rooting: Rooting,
    effort: Effort,
    *,
    rational: bool = False,
    box: Box | None = None,
) -> Upstream:
    """The policies, for the equilibria in `box` if one is given.

    With `rational`, leave out the parts of the policies that have no rational point.
    """
    effort.stage("upstream pass")
    all_offers: list[dict[int, Relation]] = [{} for _ in rules]

    def policy_of(player: int, offers: dict[int, Relation]) -> Relation:
        """The pairs (parent's strategy, own strategy)."""
        effort.turn_to(player)
        rule, parent, all_offers[player] = rules[player], rooting.parent[player], offers
        # A child without effect still rules out the strategies that its subtree cannot answer.
        allowed = EVERYTHING if box is None else (box[player],)
        for child, offer in offers.items():
            if child not in rule.inputs:
                allowed = intersection(allowed, offer.domain())
        within = Relation.strips(allowed)
        if box is not None and parent != NO_PARENT:
            within = Relation([ZERO, ONE], [(box[parent],)] * 3).restricted(allowed)
        policy = respond(rule, parent, offers, within, effort)
        return (_without_irrational_lines(policy) if rational else policy).transposed()

    roots = fold_upwards(rooting, policy_of)
    return Upstream(
        all_offers, {root: pairs.transposed().domain() for root, pairs in roots.items()}
    )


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
