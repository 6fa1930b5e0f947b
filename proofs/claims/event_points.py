"""Sections 2 and 4: On a path, a policy has at most two more event points than the one before it.

So none has more than 2n + 4 on its parent's axis. The paper quotes both facts from earlier work.
"""

from itertools import pairwise

import exactgames as eg
from proofs.verdicts import Finding, tested


def grows_slowly(game: eg.Game) -> bool:
    policies = eg.policies(game, game.players[-1])
    axes = [policies[parent, player].event_points for player, parent in pairwise(game.players)]
    counts = [len(w) + len(v) for w, v in axes]
    steady = all(later <= earlier + 2 for earlier, later in pairwise(counts))
    return steady and all(len(w) <= 2 * len(game) + 4 for w, _ in axes)


def examine() -> Finding:
    families = ("ties", "pennies", "generic")
    paths = [eg.generate(name, players=30, seed=seed) for name in families for seed in range(15)]
    return Finding([tested(grows_slowly, paths, "paths of 30 players")])
