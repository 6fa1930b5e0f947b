"""The least difference between the highest payoff and the lowest."""

from __future__ import annotations

from exactgames.numbers.rational import ZERO
from exactgames.solver.criteria.bisection import bisect
from exactgames.solver.search import Search


def solve(search: Search) -> None:
    search.prove(ZERO, ())
    bisect(
        search,
        lambda demand, level, give: demand._replace(width=level, width_give=give, strict=True),
        out_of_reach=ZERO,
    )
