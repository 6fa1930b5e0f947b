"""The finite sets of strategies on which the dynamic programs run."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from typing import Any

import networkx as nx

import exactgames as eg
from proofs.games import DUMMY, action_payoffs, with_dummy


@dataclass(frozen=True)
class Grid:
    """A tree game, rooted at a dummy above its last player, with each player's strategies."""

    game: eg.Game
    children: Mapping[str, Sequence[str]]  # in order from the leaves up
    strategies: Mapping[str, Sequence[Fraction]]
    in_policy: Callable[[str, Fraction, Fraction], bool]  # player, parent's strategy, its own

    def only(self, keep: Callable[[str, Fraction], bool]) -> Grid:
        kept = {name: [x for x in own if keep(name, x)] for name, own in self.strategies.items()}
        return replace(self, strategies=kept)


def uniform_grid(game: eg.Game, steps: int) -> Grid:
    """The multiples of 1/steps, with no policies."""
    if not nx.is_tree(game.graph):
        raise ValueError(f"{game} is not connected")
    game = with_dummy(game, game.players[-1])
    tree = nx.bfs_tree(game.graph, DUMMY)
    multiples = [Fraction(step, steps) for step in range(steps + 1)]
    return Grid(
        game,
        {name: list(tree[name]) for name in reversed(list(tree))},
        dict.fromkeys(game.players, multiples),
        lambda player, w, v: True,
    )


@cache
def paper_grid(game: eg.Game, steps: int) -> Grid:
    """The paper's sets X_i: the multiples of 1/steps, and the event points on a player's axis."""
    grid = uniform_grid(game, steps)
    points: dict[str, set[Any]] = {name: set(own) for name, own in grid.strategies.items()}
    rectangles = {}
    for (parent, player), policy in eg.policies(grid.game, DUMMY).items():
        points[parent].update(policy.event_points[0])
        points[player].update(policy.event_points[1])
        rectangles[player] = policy.rectangles

    def in_policy(player: str, w: Fraction, v: Fraction) -> bool:
        return any(a <= w <= b and c <= v <= d for (a, b), (c, d) in rectangles[player])

    return Grid(
        grid.game, grid.children, {name: sorted(points[name]) for name in points}, in_policy
    )


@cache
def closed_grid(game: eg.Game, steps: int) -> Grid:
    """The paper's sets on a path, and what they lead to along it by players' indifference.

    A player's indifference ties its two neighbours. A point is carried along such ties to either
    end of the path, and never back, so it adds at most one point to each other player.
    """
    grid = paper_grid(game, steps)
    points = {name: set(own) for name, own in grid.strategies.items()}
    for path in (list(grid.children), list(grid.children)[::-1]):
        carried = {name: set(own) for name, own in grid.strategies.items()}
        # The player at an end has one neighbour: any name will do for the other.
        for before, player, after in zip(["", *path], path, path[1:], strict=False):
            for x in carried.get(before, [Fraction(0)]):
                ends = (action_payoffs(grid.game, player, {before: x, after: y}) for y in (0, 1))
                at_0, at_1 = (one - zero for zero, one in ends)
                if at_0 * at_1 < 0:
                    carried[after].add(at_0 / (at_0 - at_1))
            points[after] |= carried[after]
    return replace(grid, strategies={name: sorted(own) for name, own in points.items()})
