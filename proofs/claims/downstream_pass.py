"""Section 2: Picking each child's strategy from its policy, one by one, gives an equilibrium.

A policy says that some strategies of the children make the player's strategy a best reply. It
does not say which. The repair picks all children of a player together, to make it one.
"""

from fractions import Fraction
from typing import Any

import networkx as nx

import exactgames as eg
from proofs.certified import is_rejected
from proofs.games import DUMMY, Profile, samples, stored, with_dummy
from proofs.verdicts import Finding, refuted, tested


def printed_pass(game: eg.Game) -> Profile:
    """Any pair in a policy is allowed. This takes the lowest."""
    game = with_dummy(game, game.players[-1])
    policies, profile = eg.policies(game, DUMMY), {DUMMY: Fraction(0)}
    for parent, player in nx.bfs_edges(game.graph, DUMMY):
        rectangles: Any = policies[parent, player].rectangles
        profile[player] = min(v for (a, b), (v, _) in rectangles if a <= profile[parent] <= b)
    return {name: x for name, x in profile.items() if name != DUMMY}


def joint_pass_works(game: eg.Game) -> bool:
    return bool(eg.check(game, eg.policies(game, game.players[-1]).equilibrium or {}))


def examine() -> Finding:
    game = stored("quadratic")
    return Finding(
        [
            refuted(
                "by quadratic: the checker rejects the output",
                is_rejected(game, printed_pass(game)),
            )
        ],
        "pick a player's children together",
        [tested(joint_pass_works, [game, *samples("tree4", 20)])],
    )
