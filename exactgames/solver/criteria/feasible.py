"""Any equilibrium that meets the requirements."""

from __future__ import annotations

from exactgames.solver.criteria.windows import Window, cases, find, required
from exactgames.solver.search import Search


def solve(search: Search) -> list[Window]:
    """Returns the windows so far, of which the empty ones stay empty under stricter demands."""
    windows = [Window()]
    if candidate := find(search, required(search), windows):
        search.offer(candidate)
    else:
        search.prove(None, cases(windows))
    return windows
