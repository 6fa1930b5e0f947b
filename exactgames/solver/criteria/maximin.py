"""The highest least payoff."""

from __future__ import annotations

from exactgames.solver.criteria.bisection import bisect
from exactgames.solver.search import Search


def solve(search: Search) -> None:
    ceiling = min(max(map(max, node.tables)) for node in search.engine.nodes)
    bisect(
        search,
        lambda demand, level, give: demand._replace(floor=level, floor_give=give),
        out_of_reach=ceiling + 1,
    )
