"""What a question may ask of payoffs: limits on each, and a goal for all."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import product
from typing import NamedTuple

from flint import fmpq

from exactgames.numbers.rational import ZERO


class Limit(NamedTuple):
    """sign * (payoff - level) must be positive, or may also be zero if it is not strict."""

    sign: int
    level: fmpq
    strict: bool = False


class Miss(NamedTuple):
    """A limit that a payoff does not keep to. `by` is 0 if it only fails to be strict."""

    limit: Limit
    by: fmpq


def misses_of(payoff: fmpq, limits: Iterable[Limit]) -> list[Miss]:
    shortfalls = ((limit, limit.sign * (limit.level - payoff)) for limit in limits)
    return [Miss(limit, by) for limit, by in shortfalls if by > 0 or (limit.strict and not by)]


class Goal(NamedTuple):
    """The weighted sum, or, if `cap` is given, the least payoff, of which more is not needed."""

    cap: fmpq | None = None
    floor: fmpq = ZERO  # no least payoff below this is of interest


def are_contradictory(limits: Sequence[Limit]) -> bool:
    return len(limits) > 1 and any(
        low.level > high.level or (low.level == high.level and (low.strict or high.strict))
        for low, high in product(limits, repeat=2)
        if low.sign > high.sign
    )


def tightest(limits: Sequence[Limit]) -> list[Limit]:
    """At most one lower limit and one upper, which imply the rest."""
    by_sign = ([limit for limit in limits if limit.sign == sign] for sign in (1, -1))
    return [max(each, key=lambda x: (x.sign * x.level, x.strict)) for each in by_sign if each]
