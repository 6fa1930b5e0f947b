"""Closed subsets of [0, 1], as sorted tuples of disjoint closed intervals."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import groupby
from operator import itemgetter
from typing import TypeVar

from flint import fmpq

from exactgames.numbers.equations import rational_between
from exactgames.numbers.exact import Exact, Number, to_public
from exactgames.numbers.rational import ONE, ZERO, simplest_between

Interval = tuple[Exact, Exact]
Intervals = tuple[Interval, ...]
Span = tuple[fmpq, fmpq]  # an interval with rational ends
Box = Sequence[Interval]  # their product
N = TypeVar("N", fmpq, Exact)
PublicInterval = tuple[Number, Number]

UNIT: Interval = (ZERO, ONE)
EVERYTHING: Intervals = (UNIT,)

_low = itemgetter(0)


def distinct(points: Iterable[Exact]) -> list[Exact]:
    """Sorted, without repeats. Comparing rationals is much faster than hashing them."""
    return [point for point, _ in groupby(sorted(points))]


def union(intervals: Iterable[Interval]) -> Intervals:
    merged: list[Interval] = []
    for interval in sorted(intervals, key=_low):
        if not merged or merged[-1][1] < interval[0]:
            merged.append(interval)
        elif merged[-1][1] < interval[1]:
            merged[-1] = (merged[-1][0], interval[1])
    return tuple(merged)


def intersection(a: tuple[tuple[N, N], ...], b: tuple[tuple[N, N], ...]) -> tuple[tuple[N, N], ...]:
    if a is EVERYTHING or b is EVERYTHING:
        return b if a is EVERYTHING else a
    shared, i, j = [], 0, 0
    while i < len(a) and j < len(b):
        low, high = max(a[i][0], b[j][0]), min(a[i][1], b[j][1])
        if low <= high:
            shared.append((low, high))
        i, j = (i + 1, j) if a[i][1] < b[j][1] else (i, j + 1)
    return tuple(shared)


def covers(intervals: Intervals, part: Interval) -> bool:
    position = bisect_right(intervals, part[0], key=_low)
    return position > 0 and part[1] <= intervals[position - 1][1]


def hull(pieces: Sequence[Span]) -> Span:
    return pieces[0][0], pieces[-1][1]


def clamp(point: fmpq, span: Span) -> fmpq:
    return min(max(point, span[0]), span[1])


def nearest(pieces: Sequence[Span], point: fmpq) -> Span:
    if len(pieces) == 1:
        return pieces[0]
    return min(pieces, key=lambda piece: abs(clamp(point, piece) - point))


def pick(intervals: Intervals, *, inside: bool = False) -> Exact:
    """A short rational if the set has one. With `inside`, avoid the ends if that is possible."""
    if inside:
        for low, high in intervals:
            if low < high:
                return rational_between(low, high)
    rationals = []
    for low, high in intervals:
        if isinstance(low, fmpq) and isinstance(high, fmpq):
            rationals.append(low if low == high else simplest_between(low, high))
        elif low < high:
            rationals += [
                x for x in (low, rational_between(low, high), high) if isinstance(x, fmpq)
            ]
    return min(rationals, key=lambda x: x.q) if rationals else intervals[0][0]


def public_interval(interval: Interval) -> PublicInterval:
    return to_public(interval[0]), to_public(interval[1])
