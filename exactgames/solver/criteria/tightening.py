"""Trading an answer that just misses a requirement for one that meets them all."""

from __future__ import annotations

from dataclasses import replace

from flint import fmpq

from exactgames.contract import Candidate
from exactgames.games.questions import Question
from exactgames.solver.criteria import CRITERIA
from exactgames.solver.search import Search
from exactgames.support import tuning


def meet_outright(search: Search) -> None:
    """Solve again with the missed requirements tightened by as much as they may be missed."""
    question, found = search.question, search.found
    players: set[int] = set()
    spread, margin = False, search.tolerance
    for _ in range(tuning.TIGHTENINGS):
        if not found or not search.found or question.is_met_by(search.found.candidate.payoffs):
            return
        players |= question.shortfalls(found.candidate.payoffs).keys()
        spread |= question.excess_spread(found.candidate.payoffs) != 0
        margin /= 64
        retry = Search(search.game, search.method, _tightened(question, players, spread, margin))
        CRITERIA[question.objective](retry)
        found = retry.found
        if found and _will_do(search, found.candidate, found.value):
            search.offer(found.candidate, replace=True)


def _tightened(question: Question, players: set[int], spread: bool, margin: fmpq) -> Question:
    lower = {i: level + margin * (i in players) for i, level in question.at_least.items()}
    upper = {i: level - margin * (i in players) for i, level in question.at_most.items()}
    width = question.max_spread
    if spread and width is not None and width >= margin:
        width -= margin
    return replace(
        question, eps=margin, relative=False, at_least=lower, at_most=upper, max_spread=width
    )


def _will_do(search: Search, candidate: Candidate, value: fmpq) -> bool:
    question = search.question
    return question.is_met_by(candidate.payoffs) and (
        search.bound is None or question.is_close(value, search.bound)
    )
