"""Optimising by asking, again and again, for an equilibrium that beats a level."""

from __future__ import annotations

from collections.abc import Callable
from itertools import count

from flint import fmpq

from exactgames.numbers.rational import ZERO, simplest_between
from exactgames.solver.criteria import feasible
from exactgames.solver.search import Search
from exactgames.solver.windows import Demand, cases, find, required

_FIRST_EXACT_STEPS = 3

Beating = Callable[[Demand, fmpq, fmpq], Demand]  # the demand, to beat a level less a give


def bisect(search: Search, beating: Beating, out_of_reach: fmpq) -> None:
    """Steps alternate between beating the best so far, which ends exactly, and halving the gap."""
    windows, tried = feasible.solve(search), None
    for step in count():
        if (value := search.value) is None:
            return
        bound = out_of_reach if search.bound is None else search.bound
        gap, (lower, upper) = search.question.sense * (bound - value), sorted((value, bound))
        if gap <= 0:
            return
        close = search.bound is not None and gap <= search.gap_allowed(lower, upper)
        exact = tried != value and (step < _FIRST_EXACT_STEPS or step % 2 == 0 or close)
        if close and search.engine.saw_continuum and not exact:
            return
        level, give = value, ZERO
        if exact:
            tried = value
        else:
            level, give = simplest_between(lower + gap * 3 / 8, upper - gap * 3 / 8), gap / 8
        demand, attempt = required(search), list(windows)
        if search.question.max_spread is None or demand.slack > gap / 32:
            demand = demand._replace(slack=gap / 32)
        if candidate := find(search, beating(demand, level, give), attempt):
            search.offer(candidate)
            windows = attempt
        elif all(window.is_empty for window in attempt):
            search.prove(level, cases(attempt))
        if close and search.engine.saw_continuum:
            tried = search.value  # a continuum could be improved on for ever
