"""Section "Boxes": a box gives each player a side."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import lcm

from ..core.errors import Rejected
from ..core.syntax import Rational
from ..tools.corners import Kind, Values


@dataclass(frozen=True, eq=False, slots=True)
class Side:
    """An interval in [0, 1] that is not empty, and may be a point."""

    # Its ends as keys that sort as they do: an open end lies just inside the interval.
    start: tuple[Rational, int]  # the low end, and 1 if it is open or else 0
    stop: tuple[Rational, int]  # the high end, and -1 if it is open or else 0
    ends: Values
    is_interval: bool
    kinds: tuple[Kind, ...]  # at each of its strategies, a best response meets one's demand


@lru_cache(100_000)
def side_between(start: tuple[Rational, int], stop: tuple[Rational, int]) -> Side:
    (low, _), (high, _) = start, stop
    unit = lcm(low.denominator, high.denominator)
    ends = [int(end * unit) for end in ((low,) if low == high else (low, high))]
    has: dict[Kind, bool] = {"zero": start == (0, 0), "one": stop == (1, 0)}
    return Side(start, stop, (ends, unit), low != high, (*filter(has.get, has),) or ("mixed",))


ANYTHING = side_between((0, 0), (1, 0))
Sides = Mapping[str, Side]  # a box; a player who is left out may play anything


@lru_cache(100_000)
def meet(first: Side, second: Side) -> bool:
    return first.start <= second.stop and second.start <= first.stop


@lru_cache(100_000)
def beside(whole: Side, part: Side) -> tuple[list[Side], list[Side]]:
    """What lies before the part and after it, if anything. With the part they cover the whole."""
    if part.start < whole.start or part.stop > whole.stop:
        raise Rejected("the part does not lie within the side")
    (low, low_is_open), (high, high_is_open) = part.start, part.stop
    before, behind = (low, 0 if low_is_open else -1), (high, 0 if high_is_open else 1)
    return (
        [side_between(whole.start, before)] if whole.start < part.start else [],
        [side_between(behind, whole.stop)] if part.stop < whole.stop else [],
    )


def reaches_zero(corners: Sequence[Rational], sides: Sequence[Side]) -> bool:
    """Whether the function is at least 0 somewhere in the box, whose open ends do not count.

    If no corner is positive, it is 0 at a point just if it is 0 on the whole face that the point
    lies inside. The smallest faces that the box meets are at a closed end of each side that has
    one, and span the other sides.
    """
    if max(corners) != 0:
        return max(corners) > 0
    faces = [list(corners)]
    for side in sides:
        closed = [end for end, (_, is_open) in enumerate((side.start, side.stop)) if not is_open]
        halves = [(face[: len(face) // 2], face[len(face) // 2 :]) for face in faces]
        faces = [two[end] for two in halves for end in closed] or [
            [*map(min, *two)] for two in halves
        ]
    return [0] in faces
