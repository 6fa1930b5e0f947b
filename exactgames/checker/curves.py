"""Bounds that are rational functions, for boxes that leave one degree of freedom.

A function's variable is the position in a cell, from 0 at its low end to 1 at its high end.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from .corners import Kind
from .polynomials import add, cleared, multiply, nonnegative_on
from .reading import Rational

# A numerator and a denominator. The denominator is positive wherever the function is used.
Function = tuple[list[int], list[int]]


def line(ends: Sequence[Rational]) -> Function:
    """The linear function with these values at 0 and 1, or the constant if there is one value."""
    top, bottom = cleared([ends[0], ends[-1] - ends[0]])
    return top, [bottom]


def plus(f: Function, g: Function, sign: int = 1) -> Function:
    return add(multiply(f[0], g[1]), multiply(multiply([sign], g[0]), f[1])), multiply(f[1], g[1])


def _compose(f: Function, inner: Function) -> Function:
    """Horner's rule on both parts of f, with the same power of inner's denominator cleared."""
    top: list[int] = []
    bottom: list[int] = []
    power = [1]
    for k in reversed(range(max(map(len, f)))):
        top = add(multiply(top, inner[0]), multiply(f[0][k : k + 1], power))
        bottom = add(multiply(bottom, inner[0]), multiply(f[1][k : k + 1], power))
        power = multiply(power, inner[1])
    return top, bottom


def holds_on_track(
    corners: Sequence[Rational], terms: Sequence[Function], gains: Sequence[Rational], kind: Kind
) -> bool:
    """Whether a slack is >= 0 wherever the gain has the sign that `kind` demands.

    The box has an axis for each term. The slack is multilinear, with the values `corners`, plus
    each term of its own axis. False also if the box does not come down to one variable.
    """
    if len(terms) == 1:
        slack = plus(line(corners), terms[0])
        signs = [1] * (kind != "zero") + [-1] * (kind != "one")
        conditions = [(sign * gains[0], sign * gains[-1]) for sign in signs]
    elif len(terms) == 2 and kind == "mixed":
        # The gain is `first` at u = 0 and `last` at u = 1, so it is 0 at u = first/drop.
        sign = 1 if gains[0] > gains[1] else -1
        first, last = ([sign * gain for gain in gains[end::2]] for end in (0, 1))
        drop = [a - b for a, b in zip(first, last, strict=True)]
        if min(drop) <= 0:
            return False
        (a, b), (c, d) = line(first), line(drop)
        u = multiply(a, d), multiply(b, c)
        rise = plus(line(corners[1::2]), line(corners[::2]), -1)
        slack = multiply(rise[0], u[0]), multiply(rise[1], u[1])
        for term in (line(corners[::2]), terms[0], _compose(terms[1], u)):
            slack = plus(slack, term)
        conditions = [(first[0], first[1]), (-last[0], -last[1])]
    else:
        return False
    low: Rational = 0
    high: Rational = 1
    for start, stop in conditions:  # each is a line that must be >= 0
        if start < 0 and stop < 0:
            return True
        if start < 0:
            low = max(low, Fraction(start, start - stop))
        elif stop < 0:
            high = min(high, Fraction(start, start - stop))
    return low > high or nonnegative_on(slack[0], low, high)
