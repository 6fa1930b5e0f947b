"""A policy by its definition: hold the parent still, and solve the game that is left below it."""

from __future__ import annotations

from fractions import Fraction
from itertools import pairwise, product
from typing import Any

import networkx as nx

import exactgames as eg
from proofs.games import action_payoffs, entries


def held_at(game: eg.Game, parent: str, player: str, w: Fraction) -> eg.Game:
    """The player's subtree, with the parent's strategy fixed at w."""
    tree = nx.restricted_view(game.graph, [parent], [])
    below = nx.node_connected_component(tree, player)
    others = [name for name in game.graph.nodes[player]["neighbors"] if name != parent]
    rows = [
        action_payoffs(game, player, {parent: w, **dict(zip(others, pure, strict=True))})
        for pure in product((0, 1), repeat=len(others))
    ]
    held = {"name": player, "neighbors": others, "payoffs": list(zip(*rows, strict=True))}
    return eg.Game([held, *(e for e in entries(game) if e["name"] in below - {player})])


def _probes(points: Any) -> list[Fraction]:
    """The rational ones among the points, and a rational near the middle of each gap."""
    middles = [Fraction(float((a + b) / 2)).limit_denominator(10**4) for a, b in pairwise(points)]
    return [x for x in (*points, *middles) if isinstance(x, Fraction)]


def rectangles_match(game: eg.Game, at_least: Fraction | None = None) -> bool:
    """Whether each policy's rectangles agree with the definition, at and between their ends."""
    for (parent, player), policy in eg.policies(game, at_least=at_least).items():
        for w in _probes(policy.event_points[0]):
            played = eg.policies(held_at(game, parent, player, w), at_least=at_least).roots[player]
            listed = [v_side for (low, high), v_side in policy.rectangles if low <= w <= high]
            for v in _probes(policy.event_points[1]):
                if any(a <= v <= b for a, b in played) != any(a <= v <= b for a, b in listed):
                    return False
    return True
