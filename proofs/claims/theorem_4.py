"""Theorem 4: On trees of bounded degree with small policies, an equilibrium within eps of the best
welfare takes time polynomial in n, Pmax and 1/eps.

That would decide exact cover by 3-sets, which is NP-complete. The game is in exact_cover.py.

1. A gate gains x - f(inputs) from action 1, and its follower x gains 1 - 2g, where g is the gate's
   strategy. If x > f the gate plays 1, and then x = 0. If x < f, likewise, x = 1. So x is f
   clipped to [0, 1] in every equilibrium, and any choice of the free players extends to one.
2. Give each element a prime, and each of the m sets the product N of its primes and a free player
   s. Gates compute y, the product of all 1 - s (1 - 1/N), and t, the product of all 1/p. For pure
   s, y = t just for an exact cover. Otherwise |y - t| >= 1/Q, for a common denominator Q.
3. More gates compute y - t and t - y, clipped, and for each set s + b - 2sb with a new free
   player b. That is at least the distance of s from {0, 1}, and zero if s = b is pure. Each of
   these numbers is doubled L times, with 2^L > (m + 1) Q, and a judge pays K times the result.
4. With a cover, all judges can pay nothing. If all pay less than K, each s is within 2^-L of pure
   and |y - t| < 2^-L. Rounding the s moves y by less than m 2^-L, so it gives a cover.
5. All other players earn between 0 and 1, and K is their number plus 2. So the best welfare is at
   least 0 with a cover and at most -2 without, and eps = 1 tells the two apart.
6. The graph is a tree of degree 3. Its size and its integer payoffs are polynomial, as L is and as
   the k-th prime is O(k log k). The inputs of a gate range over intervals, independently, and f is
   affine in each. So each policy has O(1) rectangles, whose ends have polynomially many digits.
"""

from collections.abc import Callable

import networkx as nx
import sympy

import exactgames as eg
from proofs.algebra import nonnegative, positive, same
from proofs.certified import bound
from proofs.games import payoffs, table_entries
from proofs.programs.exact_cover import Reduction, mismatch, set_factor, small_reductions
from proofs.verdicts import Evidence, Finding, refuted

MOST_RECTANGLES = 4


def decides_the_instance(reduction: Reduction) -> bool:
    game = reduction.game
    policies = eg.policies(game, game.players[-1]).values()
    small = (
        nx.is_tree(game.graph)
        and max(len(game.graph[name]) for name in game.players) <= 3
        and all(x.denominator == 1 for x in table_entries(game))
        and all(len(policy.rectangles) <= MOST_RECTANGLES for policy in policies)
    )
    if reduction.cover is None:
        return small and bound(game, eps=1) <= -2
    profile = reduction.equilibrium(reduction.cover)
    return small and bool(eg.check(game, profile)) and sum(payoffs(game, profile)) >= 0


def reduction_steps() -> list[bool]:
    s, guess, rest = sympy.symbols("s b y")
    number = 1 + sympy.Symbol("k", positive=True)
    slope = (rest * set_factor(number, s)).diff(s)
    return [
        same(set_factor(number, 0), 1) and same(set_factor(number, 1), 1 / number),
        positive(set_factor(number, s), s) and nonnegative(1 - set_factor(number, s), s),
        nonnegative(1 + slope, rest) and nonnegative(1 - slope, rest),
        same(mismatch(s, guess), (1 - guess) * s + guess * (1 - s)),  # a mean of s and 1 - s
    ]


def hardness(decides: Callable[[Reduction], bool]) -> Evidence:
    instances = small_reductions()
    by = f"unless P = NP, by a written reduction, checked on {len(instances)} instances"
    return refuted(by, *reduction_steps(), *map(decides, instances))


def examine() -> Finding:
    return Finding([hardness(decides_the_instance)])
