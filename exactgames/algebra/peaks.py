"""The highest value of a multilinear function, plus a bonus for the place of each variable.

Each variable has a few *corners*: places in [0, 1], each with a bonus. Read a place as the chance
that a coin shows 1, so that the function is an average over the coins. The variables are then
taken out one by one. Taking out a variable with several corners gives one function for each, and
once there are too many, their maximum, entry by entry, stands for them all. That is as if the
variable could choose after seeing the other coins, so the result is a bound and may be too high.
Variables whose corners are 0 and 1 toss no coins, and are chosen exactly, at the end.

docs/certificate.md, "The peak", fixes the order and the limit, and the checker follows it too.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from operator import itemgetter
from typing import NamedTuple, TypeVar

from flint import fmpq

from exactgames.algebra.hulls import upper_hull
from exactgames.algebra.multilinear import rearranged
from exactgames.numbers.rational import ONE, ZERO
from exactgames.support.specified import MOST_KEPT_APART

T = TypeVar("T")
Corner = tuple[fmpq, fmpq]  # a place and its bonus
Hull = Sequence[Corner]  # those on the upper convex hull, by rising place: no other can be best
Values = Sequence[fmpq]
Halves = Callable[[Values, int], tuple[Values, Values]]  # with the next of so many coins at 0; at 1


class Peak(NamedTuple):
    bound: fmpq
    corners: list[int]  # by variable: where the bound is reached, or nearly if it is too high


class _Stage(NamedTuple):
    """The function once some variables are taken out."""

    values: Values
    before: _Stage | None = None
    corner: int | None = None  # of the variable that was taken out last; None if they were merged


def hull_of(corners: Iterable[Corner]) -> Hull:
    places, bonuses = zip(*corners, strict=True)
    return [(places[at], bonuses[at]) for at in upper_hull(places, bonuses, range(len(places)))]


def one_fewer_counted(by_count: Sequence[T], coins: int) -> tuple[Sequence[T], Sequence[T]]:
    """The function of the count of the other coins, if one coin shows 0, and if it shows 1."""
    return by_count[:coins], [*by_count[1:], by_count[-1]][:coins]


def peak_of_count(by_count: Values, linear: Values, hulls: Sequence[Hull]) -> Peak:
    """Of by_count[number of ones] + linear . x.

    >>> either = [(ZERO, ZERO), (ONE, -ONE)]
    >>> peak_of_count([fmpq(0), fmpq(3)], [ZERO, fmpq(1, 2)], [either, either])
    Peak(bound=5/2, corners=[0, 1])
    """
    hulls = [
        [(x, bonus + slope * x) for x, bonus in hull] if slope else hull
        for slope, hull in zip(linear, hulls, strict=True)
    ]
    if len(by_count) == 1:  # each variable is on its own
        best = [max(enumerate(hull), key=lambda pair: pair[1][1]) for hull in hulls]
        return Peak(sum([bonus for _, (_, bonus) in best], by_count[0]), [at for at, _ in best])
    tossed, pure = _tossed_and_pure(hulls)
    # An order that depends on the hulls alone, so that renaming the variables changes nothing.
    tossed.sort(key=lambda variable: _shape(hulls[variable]))
    # Whatever the count of ones among the pure variables, it is best made of those who gain most.
    gains = {variable: hulls[variable][1][1] - hulls[variable][0][1] for variable in pure}
    pure.sort(key=gains.__getitem__, reverse=True)
    at_zero = sum([hulls[variable][0][1] for variable in pure], ZERO)
    bonuses = list(accumulate(map(gains.__getitem__, pure), initial=at_zero))
    peak, count = _peak(by_count, one_fewer_counted, hulls, tossed, bonuses)
    for variable in pure[:count]:
        peak.corners[variable] = 1
    return peak


def peak_of_table(table: Values, hulls: Sequence[Hull]) -> Peak:
    tossed, pure = _tossed_and_pure(hulls)
    tossed.sort(key=lambda variable: len(hulls[variable]))
    bonuses = [ZERO]
    for variable in pure:
        bonuses = [partial + bonus for _, bonus in hulls[variable] for partial in bonuses]
    values = rearranged(table, range(len(hulls)), [*tossed, *pure][::-1])
    peak, index = _peak(values, lambda rest, _: (rest[::2], rest[1::2]), hulls, tossed, bonuses)
    for bit, variable in enumerate(pure):
        peak.corners[variable] = index >> bit & 1
    return peak


def _tossed_and_pure(hulls: Sequence[Hull]) -> tuple[list[int], list[int]]:
    groups: tuple[list[int], list[int]] = [], []
    for variable, hull in enumerate(hulls):
        groups[len(hull) == 2 and not hull[0][0] and hull[1][0] == ONE].append(variable)
    return groups


def _shape(hull: Hull) -> tuple[int, list[fmpq], list[fmpq]]:
    return len(hull), [x for x, _ in hull], [bonus - hull[0][1] for _, bonus in hull]


def _peak(
    values: Values, halves: Halves, hulls: Sequence[Hull], tossed: Sequence[int], bonuses: Values
) -> tuple[Peak, int]:
    """`bonuses` has the best that the pure variables add, for each entry that they can pick.

    Returns that entry's index too, and leaves their corners at 0.
    """

    def without(rest: Values, turn: int, corner: int) -> Values:
        """With the variable whose turn it is at this corner."""
        (x, bonus), (lows, highs) = hulls[tossed[turn]][corner], halves(rest, len(hulls) - turn)
        if not x or x == ONE:
            return [value + bonus for value in (highs if x else lows)]
        return [a + (b - a) * x + bonus for a, b in zip(lows, highs, strict=True)]

    stages = [_Stage(values)]
    for turn, variable in enumerate(tossed):
        its_corners = range(len(hulls[variable]))
        parts = [[_Stage(without(s.values, turn, c), s, c) for c in its_corners] for s in stages]
        if len(stages) * len(its_corners) <= MOST_KEPT_APART:
            stages = [part for each in parts for part in each]
        else:
            stages = [
                _Stage(list(map(max, *[part.values for part in each])), stage)
                for stage, each in zip(stages, parts, strict=True)
            ]
    bound, index, stage = max(
        (
            (stage.values[min(index, len(stage.values) - 1)] + bonus, index, stage)
            for stage in stages
            for index, bonus in enumerate(bonuses)
        ),
        key=itemgetter(0),
    )
    corners = [0] * len(hulls)

    def worth(rest: Values, turn: int, corner: int) -> fmpq:
        """Of this corner, given the choices of all who were taken out later."""
        rest = without(rest, turn, corner)
        for later in range(turn + 1, len(tossed)):
            rest = without(rest, later, corners[tossed[later]])
        return rest[min(index, len(rest) - 1)]

    for turn, variable in reversed([*enumerate(tossed)]):
        corner, stage = stage.corner, stage.before or stage
        if corner is None:
            worths = [worth(stage.values, turn, each) for each in range(len(hulls[variable]))]
            corner = worths.index(max(worths))
        corners[variable] = corner
    return Peak(bound, corners), index
