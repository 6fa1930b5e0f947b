"""Section "The peak": a bound on a multilinear function, plus a bonus for each variable's place.

Each variable is at one of its *corners*: a place in [0, 1] with a bonus. Variables are taken out
one at a time. What is left is always a list of functions of the other variables, such that every
choice of corners so far is covered by one of them, at each pure profile and so everywhere.
"""

from collections.abc import Iterable, Sequence
from itertools import accumulate

from ..core.payoffs import Compact, Number, Payoff, padded, tossed
from ..core.syntax import Rational
from ..core.work import take_steps
from .corners import rearranged

Hull = Sequence[tuple[Rational, Rational]]


def hull_of(corners: Iterable[tuple[Rational, Rational]]) -> Hull:
    """The function is a line along the variable, so a corner on or below a chord is never best."""
    hull: list[tuple[Rational, Rational]] = []
    for x, y in dict(sorted(corners)).items():  # which keeps the highest at each place
        while len(hull) > 1:
            (x0, y0), (x1, y1) = hull[-2:]
            if (y1 - y0) * (x - x0) > (y - y0) * (x1 - x0):
                break
            hull.pop()
        hull.append((x, y))
    return hull


def is_pure(hull: Hull) -> bool:
    return len(hull) == 2 and hull[0][0] == 0 and hull[1][0] == 1


def peak(function: Payoff, hulls: Sequence[Hull]) -> Number:
    take_steps(10 * len(hulls))
    if isinstance(function, Compact):
        return peak_of_count(function, hulls)
    order = sorted(range(len(hulls)), key=lambda at: (is_pure(hulls[at]), len(hulls[at])))
    functions = [rearranged(function, range(len(hulls)), order[::-1])]
    for hull in (hulls[at] for at in order):
        take_steps(len(functions) * len(functions[0]) * len(hull))
        lines = [[*zip(f[::2], f[1::2], strict=True)] for f in functions]
        functions = few_of([[[a + x * (b - a) + y for a, b in f] for x, y in hull] for f in lines])
    return max(value for (value,) in functions)


def few_of(parts: list[list[list[Rational]]]) -> list[list[Rational]]:
    """For each function, `parts` has one at each corner. Their maximum covers them all."""
    if len(parts) * len(parts[0]) <= 16:
        return [function for each in parts for function in each]
    return [[max(values) for values in zip(*each, strict=True)] for each in parts]


def peak_of_count(function: Compact, hulls: Sequence[Hull]) -> Number:
    pairs = zip(function.linear, hulls, strict=True)
    hulls = [[(x, y + slope * x) for x, y in hull] for slope, hull in pairs]
    if len(function.by_count) == 1:
        return function.by_count[0] + sum(max(y for _, y in hull) for hull in hulls)
    functions, others = [function.by_count], [hull for hull in hulls if not is_pure(hull)]
    others.sort(key=lambda h: (len(h), [x for x, _ in h], [y - h[0][1] for _, y in h]))
    for left, hull in zip(range(len(hulls), 0, -1), others, strict=False):
        take_steps(len(functions) * len(functions[0]) * len(hull))
        parts = [[[c + y for c in tossed(f, x, left)] for x, y in hull] for f in functions]
        functions = few_of(parts)
    # Of the pure variables, any number at 1 are best chosen from those who gain most by it.
    pure = [(hull[0][1], hull[1][1]) for hull in hulls if is_pure(hull)]
    gains = sorted((one - zero for zero, one in pure), reverse=True)
    sums = list(accumulate(gains, initial=sum(zero for zero, _ in pure)))
    take_steps(len(functions) * len(sums))
    return max(c + x for f in functions for c, x in zip(padded(f, len(sums)), sums, strict=True))
