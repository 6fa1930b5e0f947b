"""Section 2: A policy is a finite union of closed rectangles, and their corners are rational."""

from fractions import Fraction

import exactgames as eg
from proofs.games import samples
from proofs.programs.subtrees import rectangles_match
from proofs.verdicts import Finding, tested


def has_rational_rectangles(game: eg.Game) -> bool:
    ends = [
        x for policy in eg.policies(game).values() for axis in policy.event_points for x in axis
    ]
    return all(isinstance(x, Fraction) for x in ends) and rectangles_match(game)


def examine() -> Finding:
    return Finding([tested(has_rational_rectangles, samples("path", 3) + samples("tree4", 4))])
