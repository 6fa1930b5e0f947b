"""The best exact equilibrium in which each player keeps to a finite set of strategies."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

from flint import fmpq

from exactgames.games.forests import NO_PARENT, fold_upwards, root_forest
from exactgames.games.game import Game, adjacency, player_data
from exactgames.games.players import Player
from exactgames.numbers.rational import ONE, ZERO, total

# For each strategy of the parent: the player's possible strategies, and its subtree's best welfare.
Replies = dict[fmpq, dict[fmpq, fmpq]]


def best_pure_welfare(game: Game) -> fmpq | None:
    """The highest welfare of a pure equilibrium, or None if there is none.

    >>> from exactgames import read
    >>> best_pure_welfare(read("example:two-points")), best_pure_welfare(read("example:quadratic"))
    (2, None)
    """
    return best_welfare(game, [(ZERO, ONE)] * len(game))


def best_welfare(game: Game, strategies: Sequence[Sequence[fmpq]]) -> fmpq | None:
    players, rooting = player_data(game), root_forest(adjacency(game))

    def replies(index: int, below: dict[int, Replies]) -> Replies:
        parent = rooting.parent[index]
        return {
            w: {
                v: best
                for v in strategies[index]
                if (best := _best_subtree(players[index], v, {parent: w}, below)) is not None
            }
            for w in ((ZERO,) if parent == NO_PARENT else strategies[parent])
        }

    trees = [root[ZERO] for root in fold_upwards(rooting, replies).values()]
    return total(max(tree.values()) for tree in trees) if all(trees) else None


def _best_subtree(
    player: Player, own: fmpq, above: dict[int, fmpq], below: dict[int, Replies]
) -> fmpq | None:
    found = []
    for choice in product(*(each[own].items() for each in below.values())):
        plays = above | {child: u for child, (u, _) in zip(below, choice, strict=True)}
        point = [plays[other] for other in player.neighbors]
        zero, one = (payoff.at(point) for payoff in player.payoffs)
        if (own == ZERO or one >= zero) and (own == ONE or one <= zero):
            found.append(max(zero, one) + total(welfare for _, welfare in choice))
    return max(found, default=None)
