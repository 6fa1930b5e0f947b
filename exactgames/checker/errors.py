"""The three ways in which a check can fail, and how a message quotes what it is about."""

from __future__ import annotations

from decimal import Context
from fractions import Fraction
from operator import itemgetter
from typing import Any


class Rejected(Exception):
    """The claim is false, or the certificate does not prove it."""


class Malformed(Exception):
    """The input does not follow its format, or is past a limit."""


class Unchecked(Exception):
    """There is no verdict: the certificate is of a newer format, or asks for too much work."""


class NotEquilibrium(Rejected):
    """Each deviation is a player, what it would gain, and by which action."""

    def __init__(self, deviations: list[tuple[str, Any, int]]) -> None:
        worst = "; ".join(
            f"{quote(name)} gains {show(gain)} by deviating to action {action}"
            for name, gain, action in sorted(deviations, key=itemgetter(1), reverse=True)[:3]
        )
        more = f"; and {len(deviations) - 3:,} more would deviate" if len(deviations) > 3 else ""
        super().__init__(f"the profile is not an equilibrium: {worst}{more}")


class NotObeyed(Rejected):
    """Each temptation is a player, an advice, and its gain when so advised and then overall."""

    def __init__(self, temptations: list[tuple[str, int, Any, Any]]) -> None:
        self.temptations = temptations
        greatest = sorted(temptations, key=itemgetter(3), reverse=True)[:3]
        worst = "; ".join(
            f"{quote(name)}, when advised to play action {advice}, gains {show(gain)} by playing "
            f"action {1 - advice} (that is {show(overall)} overall)"
            for name, advice, gain, overall in greatest
        )
        more = f"; and {len(temptations) - 3:,} more such gains" if len(temptations) > 3 else ""
        super().__init__(f"the distribution is not a correlated equilibrium: {worst}{more}")


def quote(value: object) -> str:
    try:
        text = repr(value)
    except (ValueError, RecursionError):
        return "a very large value"
    return text if len(text) <= 60 else text[:57] + "..."


def show_range(low: object, high: object) -> str:
    ends = list(dict.fromkeys(map(show, [low] if low is high else [low, high])))
    return ends[0] if len(ends) == 1 else f"between {ends[0]} and {ends[1]}"


def show(number: object) -> str:
    """A number for a sentence: exact if it is short, and otherwise marked as rounded."""
    if not isinstance(number, int | Fraction):
        return str(number)
    if max(abs(number.numerator), number.denominator) < 10**18:
        return str(number)
    return rounded(number)


def rounded(number: int | Fraction) -> str:
    rounding = Context(prec=15, Emax=10**9, Emin=-(10**9))
    return f"about {rounding.divide(number.numerator, number.denominator).normalize(rounding):g}"
