"""The highest least payoff."""

from __future__ import annotations

from exactgames.games.game import player_data
from exactgames.numbers.rational import ZERO
from exactgames.solver.criteria.bisection import bisect
from exactgames.solver.search import Case, Search


def solve(search: Search) -> None:
    if search.method.solves_maximin:
        for bound, proof, best in search.rounds({}, (), ZERO, search.gap_allowed, is_maximin=True):
            if best:
                search.offer(best)
            search.prove(bound, [Case(None, proof)])
        return
    players = player_data(search.game)
    ceiling = min(max(payoff.range_on()[1] for payoff in player.payoffs) for player in players)
    bisect(
        search,
        lambda demand, level, give: demand._replace(floor=level, floor_give=give),
        out_of_reach=ceiling + 1,
    )
