"""The greatest weighted sum of payoffs."""

from __future__ import annotations

from flint import fmpq

from exactgames.contract import Candidate
from exactgames.numbers.rational import to_fmpq
from exactgames.solver.criteria.windows import (
    Window,
    any_equilibrium,
    cases,
    limits,
    meets,
    required,
    split,
)
from exactgames.solver.search import Search
from exactgames.support.errors import InternalError


def solve(search: Search) -> None:
    if search.question.max_spread is None:
        _maximise(search, [Window()], 0)
        return
    windows = any_equilibrium(search)
    while search.found and (index := _most_promising(search, windows)) is not None:
        wide = _maximise(search, windows, index)
        if wide and not _is_beaten(search, windows[index].bound):
            halves = split(search, required(search), windows[index], wide)
            if halves is None:
                raise InternalError("a window could be neither closed nor split")
            windows[index : index + 1] = halves


def _most_promising(search: Search, windows: list[Window]) -> int | None:
    for index, window in enumerate(windows):
        if window.proof is None:
            return index
    bounds = [
        (w.bound, index) for index, w in enumerate(windows) if not _is_beaten(search, w.bound)
    ]
    return max(bounds)[1] if bounds else None


def _is_beaten(search: Search, bound: fmpq | None) -> bool:
    value = search.value
    if bound is None or value is None:
        return bound is None
    return bound - value <= search.gap_allowed(value, bound) * int(search.method.is_open_ended)


def _must_split(search: Search, best: Candidate | None) -> bool:
    """Whether the window holds an equilibrium that is clearly better, but spread too widely."""
    if best is None or search.value is None or meets(search, required(search), best):
        return False
    return not _is_beaten(search, to_fmpq(search.question.value(best.payoffs)))


def _maximise(search: Search, windows: list[Window], index: int) -> Candidate | None:
    """Tighten one window's bound, and return its best equilibrium."""
    demand, alone = required(search), search.question.max_spread is None
    window, best = limits(demand, windows[index]), None
    weights = search.question.weights
    for bound, proof, best in search.rounds(weights, window, demand.slack, search.gap_allowed):
        windows[index] = windows[index]._replace(proof=proof, bound=bound)
        if best and meets(search, demand, best):
            search.offer(best, replace=alone)
        if all(each.proof is not None for each in windows):
            bounds = [each.bound for each in windows if each.bound is not None]
            search.prove(max(bounds, default=None), cases(windows))
        if not alone and (_is_beaten(search, bound) or _must_split(search, best)):
            break
    return best
