"""A peer's answer: how it is recorded, and how it compares with ours."""

from fractions import Fraction

import exactgames as eg
from tests.benchmarks.tasks import enclosure

TOLERANCE = 1e-6


def exact_answer(game, profile, low, high):
    """The best welfare is said to lie between `low` and `high`."""
    try:
        exact = bool(eg.check(game, profile))
    except eg.InputError:  # algebraic numbers past the checker's limits
        exact = None
    return enclosure(low, high) | {"slack": 0, "exact": exact}


def float_answer(game, profile, low, high):
    """Floats get the benefit of the doubt: each player's payoff may be off by the tolerance."""
    rounded = {name: round(x) if min(x, 1 - x) < TOLERANCE else x for name, x in profile.items()}
    tables = (zero + one for _, (zero, one) in game.graph.nodes(data="payoffs"))
    slack = TOLERANCE * sum(max(table) - min(table) + 1 for table in tables)
    return exact_answer(game, rounded, Fraction(low), Fraction(high)) | {"slack": slack}


def difference(ours, theirs):
    """0 if the answers agree. Otherwise how far the peer's lies above (+) or below (-) ours."""
    above = Fraction(theirs["low"]) - Fraction(ours["high"])
    below = Fraction(ours["low"]) - Fraction(theirs["high"])
    return above if above > theirs["slack"] else -below if below > theirs["slack"] else 0


def contradicts(ours, theirs):
    """Whether exact evidence speaks against us, which rounding in a peer cannot explain."""
    off = difference(ours, theirs)
    return bool(off and not theirs["slack"] or off > 0 and theirs["exact"])
