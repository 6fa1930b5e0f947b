"""Two repairs of the paper's program on paths. The first is necessary, and both are enough."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import cache

import exactgames as eg
from proofs.games import largest_payoff, samples, stored
from proofs.programs.grids import Grid, closed_grid, paper_grid
from proofs.programs.printed import Admits, Entry, anything, between, path_program

STEPS = 24
BOTH_REPAIRS = "test best replies, and close the grid"
REJECTED = "by off-grid: the checker rejects the output"
Bounded = Callable[[Fraction, Fraction | None], Entry | None]  # from bounds on every payoff


def with_best_replies(admits: Admits) -> Admits:
    """The missing test: a player replies best to all of its neighbours at once."""
    return lambda player, earned, best: earned == best and admits(player, earned, best)


def obvious_repair(game: eg.Game, steps: int, admits: Admits = anything) -> Entry | None:
    """The missing test, on the paper's own grid."""
    return path_program(paper_grid(game, steps), with_best_replies(admits))


def full_repair(game: eg.Game, admits: Admits = anything) -> Entry | None:
    """The missing test, on the closed grid of STEPS steps."""
    return path_program(_playable(game), with_best_replies(admits))


def slack(game: eg.Game) -> Fraction:
    """What a player can lose in `full_repair`: Lemma 3, with the constant that we prove."""
    return 6 * largest_payoff(game) / STEPS


def bounded(game: eg.Game, eps: Fraction, repaired: bool) -> Bounded:
    """The program of Theorem 5, which may miss the bounds by eps."""

    def run(low: Fraction, high: Fraction | None) -> Entry | None:
        admits = between(low - eps, None if high is None else high + eps)
        if repaired:
            return full_repair(game, admits)
        steps = max(5 * (len(game) + 1), int(24 * largest_payoff(game) / eps)) + 1
        return path_program(paper_grid(game, steps), admits)

    return run


def small_paths() -> list[eg.Game]:
    """What the repairs are tested on."""
    return [stored("quadratic"), stored("off-grid"), *samples("path", 6, most_players=4)]


@cache
def _playable(game: eg.Game) -> Grid:
    """For speed alone, drop the strategies that no equilibrium uses."""
    ranges = eg.equilibria(game).ranges
    return closed_grid(game, STEPS).only(
        lambda name, x: any(low <= x <= high for low, high in ranges.get(name, [(0, 0)]))
    )
