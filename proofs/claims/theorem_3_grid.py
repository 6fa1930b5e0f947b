"""Theorem 3, its grid: Within 1/N of each equilibrium is one on the grid and the event points.

The only equilibrium of `off-grid` is (45/73, 5/8, 2/9, 9/29). Rooted at the last player, neither
45/73 nor 2/9 is an event point, so the grid holds no equilibrium unless 657 divides N.

The repair is `closed_grid`, which has O(nN) points a player. Take an equilibrium. Fix the pure
players, hold each other player indifferent and within its step of the grid, and take the
lexicographically least such equilibrium. A condition that is tight there either pins one of the
player's neighbours, or ties the two by a strictly monotone Mobius map. A run of tied strategies
holds a pinned one or a multiple of 1/N, or else it could move both ways, and one way is less. So
each strategy is a grid point, carried in one direction along the path.
"""

from itertools import islice
from math import lcm

import sympy

import exactgames as eg
from proofs.algebra import same
from proofs.certified import only_equilibrium
from proofs.games import Profile, samples, stored
from proofs.programs.grids import closed_grid, paper_grid
from proofs.programs.printed import anything, path_program
from proofs.programs.repaired import with_best_replies
from proofs.verdicts import Finding, argued, refuted, tested


def has_close_equilibrium(game: eg.Game) -> bool:
    """Near the best equilibrium, and near one of each piece, on a coarse grid."""
    grid, targets = closed_grid(game, 7), [eg.optimum(game).profile or {}]
    targets += islice(eg.equilibria(game), 3)

    def close_to(target: Profile) -> bool:
        near = grid.only(lambda name, x: 7 * abs(x - target.get(name, 0)) <= 1)
        found = path_program(near, with_best_replies(anything))
        return found is not None and bool(eg.check(game, found.profile))

    return all(map(close_to, targets))


def examine() -> Finding:
    game = stored("off-grid")
    only, points = only_equilibrium(game) or {}, paper_grid(game, 1).strategies
    needed = lcm(*(x.denominator for name, x in only.items() if x not in points[name]))
    x, y, a, b, c, d = sympy.symbols("x y a b c d")
    tie = sympy.solve(a * x * y + b * x + c * y + d, y)[0]
    return Finding(
        [refuted("by off-grid, with certificates", only, needed == 657)],
        "close the grid under indifference",
        [
            argued(same(tie.diff(x), (a * d - b * c) / (a * x + c) ** 2)),
            tested(has_close_equilibrium, [game, stored("quadratic"), *samples("path", 8)]),
        ],
    )
