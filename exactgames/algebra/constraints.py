"""A constraint low <= f <= high on a multilinear function, and what it leaves of a box."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from operator import truediv
from typing import Any, NamedTuple, Protocol, TypeVar

from flint import fmpq

from exactgames.algebra.intervals import EVERYTHING, UNIT, Box, Intervals, N, Span, intersection
from exactgames.algebra.multilinear import corner_values
from exactgames.numbers.rational import ONE, ZERO

Variable = TypeVar("Variable", bound=Hashable)
Pieces = tuple[tuple[Any, Any], ...]  # closed intervals, with rational ends if the values are


class Projectable(Protocol):
    def projected(self, box: Sequence[Span], axis: int = 0, /) -> tuple[Span, ...]: ...


class Constraint(NamedTuple):
    table: Sequence[Any]  # the function's Exact values on {0, 1}^k
    low: fmpq | None
    high: fmpq | None

    def on(self, box: Box) -> Constraint:
        """The same over the box's corners. Sides that are points are no longer variables."""
        return Constraint(corner_values(self.table, _ends(box)), self.low, self.high)

    def always_holds(self) -> bool:
        return (self.low is None or min(self.table) >= self.low) and (
            self.high is None or max(self.table) <= self.high
        )

    def can_hold(self) -> bool:
        return (self.low is None or max(self.table) >= self.low) and (
            self.high is None or min(self.table) <= self.high
        )

    def projected(self, box: Sequence[tuple[N, N]], axis: int = 0) -> tuple[tuple[N, N], ...]:
        """The closed pieces of `box[axis]` at which it holds somewhere in the rest of the box.

        With that variable fixed, the function's extremes are at corners of the rest, and it takes
        every value between them. So some corner must be at least `low`, and some at most `high`.
        As the variable moves, the value at each corner runs along a line.

        >>> x_plus_y = [fmpq(0), fmpq(1), fmpq(1), fmpq(2)]
        >>> Constraint(x_plus_y, fmpq(1), fmpq(1)).projected([UNIT, (fmpq(0), fmpq(1, 3))])
        ((2/3, 1),)
        """
        sides = _ends(box)
        sides[axis] = box[axis]
        values = corner_values(self.table, sides)
        step = 1 << sum(len(side) - 1 for side in sides[axis + 1 :])
        pieces = Constraint(values, self.low, self.high).along(step)
        if box[axis] is not UNIT:
            start, stop = sides[axis]
            width = stop - start
            pieces = tuple([(start + width * a, start + width * b) for a, b in pieces])
        return pieces

    def along(self, step: int) -> Pieces:
        """The same on the unit box, for the variable whose bit in the table's index is `step`."""
        values, low, high = self
        lines = [(values[i], values[i + step]) for i in range(len(values)) if not i & step]
        pieces = EVERYTHING
        if low is not None:
            pieces = some_nonnegative([(a - low, b - low) for a, b in lines] if low else lines)
        if high is not None and pieces:
            pieces = intersection(
                pieces, some_nonnegative([(high - a, high - b) for a, b in lines])
            )
        return pieces


def _ends(box: Box) -> list[Any]:
    return [side[:1] if side[0] == side[1] else side for side in box]


def some_nonnegative(lines: Iterable[tuple[Any, Any]], in_integers: bool = False) -> Pieces:
    """The part of [0, 1] where some line is at least 0. Each is given by its values at 0 and 1."""
    zero, ratio = (0, fmpq) if in_integers else (ZERO, truediv)  # mixing the types is slow
    until, since = [], []
    for start, stop in lines:
        if start >= zero:
            if stop >= zero:
                return EVERYTHING
            until.append(ratio(start, start - stop))
        elif stop >= zero:
            since.append(ratio(start, start - stop))
    left: Intervals = ((ZERO, max(until)),) if until else ()
    right: Intervals = ((min(since), ONE),) if since else ()
    return EVERYTHING if left and right and left[0][1] >= right[0][0] else left + right


def narrow(
    spans: dict[Variable, Span],
    constraints: Sequence[tuple[Projectable, Sequence[Variable | Span]]],
    keep: Callable[[Variable, Sequence[Span]], Span],
) -> bool:
    """Shrink `spans` by each constraint, last to first and back. False if one could not hold.

    A constraint comes with what stands for each of its variables: a key of `spans`, or a fixed
    span. `keep` makes one span of the pieces that are left to a variable. If the constraints form
    a tree, with parents first, these two passes carry every limit to every variable.
    """
    could_hold = True
    for constraint, variables in (*reversed(constraints), *constraints):
        box: list[Span] = [each if isinstance(each, tuple) else spans[each] for each in variables]
        for axis, variable in enumerate(variables):
            if not isinstance(variable, tuple):
                if pieces := constraint.projected(box, axis):
                    box[axis] = spans[variable] = keep(variable, pieces)
                could_hold = could_hold and bool(pieces)
    return could_hold
