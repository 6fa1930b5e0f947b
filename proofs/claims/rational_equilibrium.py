"""Section 1: Every tree game has an equilibrium in rational numbers.

Policies are rectangles with rational corners. Going down the tree, the children of a player must
bring a multilinear function to zero, or to one side of it, within a rational box. If any point of
the box does so, a point on one of its edges does, and there the condition is linear.
"""

from fractions import Fraction

import exactgames as eg
from proofs.games import samples
from proofs.verdicts import Finding, tested


def has_rational_equilibrium(game: eg.Game) -> bool:
    profile = eg.policies(game).equilibrium
    if profile is None:
        return False
    return all(isinstance(x, Fraction) for x in profile.values()) and bool(eg.check(game, profile))


def examine() -> Finding:
    return Finding([tested(has_rational_equilibrium, samples("path", 15) + samples("tree4", 20))])
