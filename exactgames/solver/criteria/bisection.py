"""Maximin and spread, by asking again and again for an equilibrium that beats a level."""

from __future__ import annotations

from collections.abc import Callable
from itertools import count

from flint import fmpq

from exactgames.games.game import player_data
from exactgames.numbers.rational import ZERO, simplest_between
from exactgames.solver.criteria.windows import Demand, any_equilibrium, cases, find, required
from exactgames.solver.search import Case, Search
from exactgames.support import tuning

Beating = Callable[[Demand, fmpq, fmpq], Demand]  # the demand, to beat a level less a give


def maximin(search: Search) -> None:
    if search.method.solves_maximin:
        for bound, proof, best in search.rounds({}, (), ZERO, search.gap_allowed, is_maximin=True):
            if best:
                search.offer(best)
            search.prove(bound, [Case(None, proof)])
        return
    players = player_data(search.game)
    ceiling = min(max(payoff.range_on()[1] for payoff in player.payoffs) for player in players)
    _bisect(search, ceiling + 1, lambda demand, x, give: demand._replace(floor=x, floor_give=give))


def spread(search: Search) -> None:
    search.prove(ZERO, ())
    _bisect(
        search, ZERO, lambda demand, x, give: demand._replace(width=x, width_give=give, strict=True)
    )


def _bisect(search: Search, out_of_reach: fmpq, beating: Beating) -> None:
    """Bold steps bet that the best so far is the optimum. Between them, others halve the gap."""
    windows, sense = any_equilibrium(search), search.question.sense
    tried = None  # the last value that could be neither beaten nor proved optimal
    closing = False
    for step in count():
        if (value := search.value) is None:
            return
        bound = out_of_reach if search.bound is None else search.bound
        gap, allowed = sense * (bound - value), search.gap_allowed(*sorted((value, bound)))
        close = search.bound is not None and gap <= allowed
        if gap <= 0 or (close and (closing or tried == value)):
            return
        if not (close or step < tuning.FIRST_BOLD_STEPS or step % 2 == 0):
            lead = gap / 2
        elif tried != value:
            lead = ZERO
        else:
            lead = min(allowed * 3 / 4, gap / 2)
        level = simplest_between(*sorted(value + sense * lead * k / 4 for k in (3, 5)))
        demand, attempt = required(search), list(windows)
        slack = (lead or gap) / 16
        if search.question.max_spread is None or slack < demand.slack:
            demand = demand._replace(slack=slack)
        if candidate := find(search, beating(demand, level, lead / 4), attempt):
            search.offer(candidate)
            windows = attempt
        elif all(window.is_empty for window in attempt):
            search.prove(level, cases(attempt))
        if not lead and search.method.is_open_ended:
            # A continuum could be improved on for ever, by less and less.
            is_slight = search.value is not None and abs(search.value - value) <= allowed / 4
            tried, closing = search.value if is_slight else value, close
