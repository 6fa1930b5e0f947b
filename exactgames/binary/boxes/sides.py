"""Sides: the intervals, open or closed at each end, of which boxes of strategies are made."""

from __future__ import annotations

from typing import Any
from weakref import WeakValueDictionary

from flint import fmpq

from exactgames.binary.boxes.cells import Cell, Kind
from exactgames.numbers.rational import ONE, ZERO, near_middle


class Side(Cell):
    """Equal sides are the same object, so make them with `side`.

    `demand` is the kind whose condition all its strategies share. A strategy above 0 needs a gain
    >= 0, and one below 1 a gain <= 0. So it is None only if the side has both 0 and 1.
    """

    __slots__ = (
        *("low", "high", "has_low", "has_high", "start", "stop"),
        *("demand", "is_decided", "__weakref__"),
    )

    def __init__(self, low: fmpq, high: fmpq, has_low: bool, has_high: bool) -> None:
        super().__init__(*((low,) if low == high else (low, high)))
        self.low, self.high, self.has_low, self.has_high = low, high, has_low, has_high
        has_zero, has_one = has_low and not low, has_high and high == ONE
        self.demand = None if has_zero and has_one else Kind(has_one - has_zero)
        self.is_decided = not (self.is_open and (has_zero or has_one))  # all are of one kind
        # Its ends as keys that sort as they do. Rounding keeps the order, so the float can go
        # first, for speed, and the exact end decides whenever the floats are equal.
        self.start = int(low.p) / int(low.q), low, 0 if has_low else 1
        self.stop = int(high.p) / int(high.q), high, 0 if has_high else -1

    def meets(self, other: Side) -> bool:
        return self is other or (self.start <= other.stop and other.start <= self.stop)

    def __contains__(self, strategy: Any) -> bool:
        above = self.low <= strategy if self.has_low else self.low < strategy
        return bool(above and (strategy <= self.high if self.has_high else strategy < self.high))

    def __str__(self) -> str:
        if not self.is_open:
            return str(self.low)
        return (
            f"{'[' if self.has_low else '('}{self.low}, {self.high}{']' if self.has_high else ')'}"
        )

    __repr__ = __str__


Sides = dict[int, Side]
"""A box: for some players, where their strategies lie."""

_SIDES: WeakValueDictionary[tuple[object, ...], Side] = WeakValueDictionary()


def side(low: fmpq, high: fmpq, has_low: bool = True, has_high: bool = True) -> Side:
    key = int(low.p), int(low.q), int(high.p), int(high.q), has_low, has_high
    if (found := _SIDES.get(key)) is None:
        found = _SIDES.setdefault(key, Side(low, high, has_low, has_high))
    return found


ANYTHING, MIXED = side(ZERO, ONE), side(ZERO, ONE, False, False)
PURE = side(ZERO, ZERO), side(ONE, ONE)


def common_part(first: Side, second: Side) -> Side | None:
    if not first.meets(second):
        return None
    return _between(max(first.start, second.start), min(first.stop, second.stop))


def covering(first: Side, second: Side) -> Side:
    """The smallest side that holds both."""
    return _between(min(first.start, second.start), max(first.stop, second.stop))


def _between(start: tuple[float, fmpq, int], stop: tuple[float, fmpq, int]) -> Side:
    (_, low, lacks_low), (_, high, lacks_high) = start, stop
    return side(low, high, not lacks_low, not lacks_high)


def divided(whole: Side, part: Side) -> list[Side]:
    """A side as what lies before one of its parts, that part, and what lies after it, if any."""
    if whole is ANYTHING and part is MIXED:
        return [PURE[0], MIXED, PURE[1]]
    parts = [part]
    if (whole.low, whole.has_low) != (part.low, part.has_low):
        parts.insert(0, side(whole.low, part.low, whole.has_low, not part.has_low))
    if (whole.high, whole.has_high) != (part.high, part.has_high):
        parts.append(side(part.high, whole.high, not part.has_high, whole.has_high))
    return parts


def mixed_part(whole: Side) -> Side:
    """An interval without 0 and 1. Dividing by it decides the kind."""
    if whole is ANYTHING:
        return MIXED
    return side(
        whole.low, whole.high, whole.has_low and whole.low > 0, whole.has_high and whole.high < 1
    )


def lower_half(whole: Side) -> Side:
    return side(whole.low, near_middle(whole.low, whole.high), whole.has_low, True)
