"""One condition low <= f <= high on a multilinear function, over a box."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import fmpq

from exactgames.multilinear import corner_values
from exactgames.numbers.rational import ONE, ZERO
from exactgames.policy.intervals import EVERYTHING, UNIT, Interval, Intervals, intersection

Box = Sequence[Interval]


class Band(NamedTuple):
    table: Sequence[Any]  # of Exact values
    low: fmpq | None
    high: fmpq | None

    def on(self, box: Box) -> Band:
        """The table of corner values. Sides that are points are no longer variables."""
        sides: list[Any] = [side[:1] if side[0] == side[1] else side for side in box]
        return Band(corner_values(self.table, sides), self.low, self.high)

    def always_holds(self) -> bool:
        return (self.low is None or min(self.table) >= self.low) and (
            self.high is None or max(self.table) <= self.high
        )

    def can_hold(self) -> bool:
        return (self.low is None or max(self.table) >= self.low) and (
            self.high is None or min(self.table) <= self.high
        )

    def sweep(self, rest: Box) -> Intervals:
        """The values in [0, 1] of the first variable at which it can hold, with the rest in a box.

        The extremes on a box are at corners, and every value between them is taken.
        """
        values = self.on([UNIT, *rest]).table
        found = EVERYTHING
        if self.high is not None:
            found = _some_not_positive([x - self.high for x in values] if self.high else values)
        if self.low is not None and found:
            found = intersection(found, _some_not_positive([self.low - x for x in values]))
        return found


def _some_not_positive(values: Sequence[Any]) -> Intervals:
    """Where some line is at most 0, given all the lines' values at 0 and then at 1."""
    until, since = [], []
    for start, end in zip(values, values[len(values) // 2 :], strict=False):
        if start <= ZERO:
            if end <= ZERO:
                return EVERYTHING
            until.append(start / (start - end))
        elif end <= ZERO:
            since.append(start / (start - end))
    left: Intervals = ((ZERO, max(until)),) if until else ()
    right: Intervals = ((min(since), ONE),) if since else ()
    return EVERYTHING if left and right and left[0][1] >= right[0][0] else left + right
