"""Any equilibrium that meets a demand. A limit on the spread means branching on the least payoff.

If the least payoff lies in (low, high] and the spread is at most X, then every payoff lies in
(low, high + X]: a window, which a method can handle player by player. An equilibrium that fits
a window but is spread too widely fits neither half once the window is split between its ends.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, cast

from flint import fmpq

from exactgames.contract import Candidate, Proof
from exactgames.games.terms import Limit
from exactgames.numbers.rational import ONE, ZERO, near_middle, simplest_between
from exactgames.solver.search import Case, Round, Search
from exactgames.support import tuning

_NO_WEIGHTS: Mapping[int, fmpq] = {}


class Demand(NamedTuple):
    """Every payoff above `floor`, and a spread of at most `width`, or below it if `strict`.

    On a continuum, an equilibrium will do that misses the floor or the width by its `give`.
    """

    slack: fmpq  # by which an equilibrium may miss a window; at most a quarter of any give
    floor: fmpq | None = None
    floor_give: fmpq = ZERO
    width: fmpq | None = None
    width_give: fmpq = ZERO
    strict: bool = False

    def implies(self, other: Demand) -> bool:
        """Whether every equilibrium that meets this demand outright meets the other."""
        if other.floor is not None and (self.floor is None or self.floor < other.floor):
            return False
        if other.width is None or self.width is None:
            return other.width is None
        return self.width < other.width or (
            self.width == other.width and self.strict >= other.strict
        )


class Window(NamedTuple):
    low: fmpq | None = None
    high: fmpq | None = None
    depth: int = 0
    proof: Proof | None = None
    bound: fmpq | None = None  # what the proof shows; None if it shows that the window is empty
    apart: tuple[int, int] | None = None
    extremes: tuple[fmpq, fmpq] | None = None  # of the equilibrium that caused the last split
    emptied_by: Demand | None = None  # the demand for which `find` proved it empty

    @property
    def is_empty(self) -> bool:
        return self.proof is not None and self.bound is None


def required(search: Search) -> Demand:
    """What the question itself demands."""
    return Demand(
        search.tolerance / 4, width=search.question.max_spread, width_give=search.tolerance
    )


def cases(windows: Sequence[Window]) -> list[Case]:
    """Every window must have a proof by now."""
    return [Case(window.high, cast(Proof, window.proof), window.apart) for window in windows]


def meets(search: Search, demand: Demand, candidate: Candidate) -> bool:
    least = min(candidate.payoffs)
    spread = max(candidate.payoffs) - least
    lenient = int(search.method.is_open_ended)
    if demand.floor is not None and least <= demand.floor - lenient * demand.floor_give:
        return False
    if demand.width is None or spread < demand.width + lenient * demand.width_give:
        return True
    return spread == demand.width and not demand.strict


def limits(demand: Demand, window: Window) -> list[Limit]:
    floors = [level for level in (demand.floor, window.low) if level is not None]
    found = [Limit(1, max(floors), True)] if floors else []
    if demand.width is not None and window.high is not None:
        found.append(Limit(-1, window.high + demand.width, demand.strict))
    return found


def split(search: Search, demand: Demand, window: Window, wide: Candidate) -> list[Window] | None:
    """Two windows that `wide` does not fit, or None if it is not spread too widely for that."""
    if demand.width is None:
        return None
    least, latest = min(wide.payoffs), max(wide.payoffs) - demand.width
    low, high = window.low, window.high
    if least > latest or (least == latest and not demand.strict):
        return None
    point = near_middle(least, latest)
    if (low is not None and point <= low) or (high is not None and point >= high):
        return None
    extremes = least, max(wide.payoffs)
    pinned = least if window.extremes and window.extremes[0] == least else None
    if window.extremes and window.extremes[1] == extremes[1]:
        pinned = max(point, latest - demand.slack)
    if pinned is not None and (low is None or low < pinned) and (high is None or pinned < high):
        point = pinned  # an extreme that did not move is likely to be constant
    elif search.method.is_open_ended and window.depth >= 4 and low is not None and high is not None:
        # Equilibria crowd a continuum, and cutting them off one by one would be slow.
        inner = (3 * low + high) / 4, (low + 3 * high) / 4
        point = point if inner[0] <= point <= inner[1] else simplest_between(*inner)
    deeper = window._replace(depth=window.depth + 1, extremes=None if point is pinned else extremes)
    return [deeper._replace(high=point), deeper._replace(low=point)]


def any_equilibrium(search: Search) -> list[Window]:
    """Returns the windows so far, of which the empty ones stay empty under stricter demands."""
    windows = [Window()]
    if candidate := find(search, required(search), windows):
        search.offer(candidate)
    else:
        search.prove(None, cases(windows))
    return windows


def find(search: Search, demand: Demand, windows: list[Window]) -> Candidate | None:
    """An equilibrium that meets the demand. `windows` is refined in place.

    Without one, either all the windows are now empty, or the demand gave nothing and was too close
    to call.
    """
    # Demands do not only grow stricter: one that was met within its give is followed by a milder.
    for position, window in enumerate(windows):
        if window.emptied_by and not demand.implies(window.emptied_by):
            windows[position] = window._replace(proof=None, apart=None, emptied_by=None)
    effort = 0
    while (index := next((i for i, w in enumerate(windows) if not w.is_empty), None)) is not None:
        window = windows[index]
        *_, last = _rounds(search, demand, window, _NO_WEIGHTS)
        if last.best and not meets(search, demand, last.best) and _worth_pairing(search, window):
            window, last = _keep_apart(search, demand, window, last)
        if last.best is None:
            windows[index] = window._replace(proof=last.proof, bound=None, emptied_by=demand)
            continue
        if meets(search, demand, last.best):
            return last.best
        if search.method.is_open_ended and not demand.width_give:
            effort += max(1, search.waited)
        halves = split(search, demand, window, last.best)
        if halves is None or effort > tuning.EXACT_EFFORT:
            return None
        windows[index : index + 1] = halves
    return None


def _rounds(
    search: Search, demand: Demand, window: Window, weights: Mapping[int, fmpq]
) -> Iterator[Round]:
    return search.rounds(weights, limits(demand, window), demand.slack, lambda *_: demand.slack)


def _worth_pairing(search: Search, window: Window) -> bool:
    return search.method.is_open_ended and window.depth >= 2


def _keep_apart(
    search: Search, demand: Demand, window: Window, last: Round
) -> tuple[Window, Round]:
    """Try to show that two payoffs are too far apart throughout the window.

    Where payoffs rise together along a continuum, windows alone would have to be eps wide. The
    two are the richest and the poorest in the equilibrium of the `last` round.
    """
    payoffs = cast(Candidate, last.best).payoffs
    high, low = payoffs.index(max(payoffs)), payoffs.index(min(payoffs))
    if demand.width is None or high == low:
        return window, last
    for last in _rounds(search, demand, window, {high: -ONE, low: ONE}):
        if last.bound is not None:
            excess = -last.bound - demand.width
            if excess > 0 or (excess == 0 and demand.strict):
                return window._replace(apart=(high, low)), last._replace(best=None)
        if last.best and last.best.payoffs[high] - last.best.payoffs[low] < demand.width:
            break
    return window, last
