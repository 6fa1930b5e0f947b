"""The highest least payoff."""

from __future__ import annotations

from exactgames.games.game import player_data
from exactgames.solver.criteria.bisection import bisect
from exactgames.solver.search import Search


def solve(search: Search) -> None:
    players = player_data(search.game)
    ceiling = min(max(payoff.range_on()[1] for payoff in player.payoffs) for player in players)
    bisect(
        search,
        lambda demand, level, give: demand._replace(floor=level, floor_give=give),
        out_of_reach=ceiling + 1,
    )
