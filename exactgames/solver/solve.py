"""`solve`: from a caller's arguments to a checked result."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from enum import Enum, auto
from functools import partial
from typing import Any

from exactgames.games.game import Game
from exactgames.games.profiles import equilibrium_payoffs
from exactgames.games.questions import DEFAULT_EPS, Question, ask
from exactgames.games.requirements import PerPlayer
from exactgames.numbers.enclosed import is_exactly
from exactgames.numbers.rational import Rational, decimal_text, rational_text, to_fmpq, to_seconds
from exactgames.solver.criteria import CRITERIA
from exactgames.solver.criteria.tightening import meet_outright
from exactgames.solver.result import Answer, Result
from exactgames.solver.search import Search, not_positive
from exactgames.solver.supervision import Run, Watcher, known_so_far
from exactgames.support import tuning
from exactgames.support.budget import Deadline, cut_short_at
from exactgames.support.errors import BudgetError
from exactgames.support.log import log


class Exactness(Enum):
    """Whether an answer within eps is followed by a search for the optimum itself."""

    NO = auto()
    IF_CHEAP = auto()
    YES = auto()


def solve(
    game: Game,
    objective: str = "welfare",
    *,
    among: str = "nash",
    worst: bool = False,
    eps: Rational = DEFAULT_EPS,
    relative: bool = False,
    weights: PerPlayer = None,
    at_least: PerPlayer = None,
    at_most: PerPlayer = None,
    max_spread: Rational | None = None,
    time_limit: Rational | None = None,
) -> Result:
    """Find a best exact Nash equilibrium, with a certificate that the checker has verified.

    The objective is `welfare`, `maximin`, `spread` or `any`. `among` says what is searched: "nash",
    "pure" or "correlated" equilibria, or all "profiles". With `worst`, the welfare is the least.
    `weights`, `at_least` and `at_most` each take one number for all players, or a mapping; a weight
    that is left out is 1. Only the objective and the requirements may be off, by at most `eps`.
    Ctrl-C raises `Interrupted`.

    >>> from exactgames import read
    >>> result = solve(read("example:off-grid"))
    >>> result.profile["A"], result.optimality
    (Fraction(45, 73), 'certified')
    """
    question = ask(
        game, objective, eps, relative, weights, at_least, at_most, max_spread, among, worst
    )
    return answer_question(game, question, Deadline(to_seconds(time_limit)))


def optimum(
    game: Game, objective: str = "welfare", *, time_limit: Rational | None = None, **question: Any
) -> Result:
    """Like `solve`, with the same keywords, but the value and the profile are the exact optimum.

    Payoff bounds are met exactly. The certificate proves the profile and its value, and bounds all
    others to within `eps`. With a spread, on a continuum, `optimality` may stay `approximate`.

    >>> from exactgames import read
    >>> print(optimum(read("example:quadratic")).value)
    13/2 - 2*sqrt(5)
    """
    return answer_question(
        game,
        ask(game, objective, **question),
        Deadline(to_seconds(time_limit)),
        exactness=Exactness.YES,
    )


def answer_question(
    game: Game,
    question: Question,
    deadline: Deadline,
    watcher: Watcher | None = None,
    exactness: Exactness = Exactness.NO,
) -> Result:
    # No rational bound meets an irrational optimum. A linear program's is always rational.
    if exactness is Exactness.YES and not (question.eps or question.among.is_distribution):
        question = replace(question, eps=to_fmpq(DEFAULT_EPS))
    return Run(game, question, deadline, watcher or Watcher()).result(partial(_drive, exactness))


def _drive(exactness: Exactness, search: Search, deadline: Deadline) -> Answer:
    answer = _run(search)
    if exactness is Exactness.YES:
        return _made_exact(search, answer)
    is_open = answer.status == "solved" and not is_exactly(answer.value, answer.bound)
    if exactness is Exactness.IF_CHEAP and is_open:
        with suppress(BudgetError), cut_short_at(deadline), deadline.at_most(tuning.CHEAP_STEPS):
            return _made_exact(search, answer)
    return answer


def _run(search: Search) -> Answer:
    question = search.question
    CRITERIA[question.objective](search)
    if search.bound is None and search.proved.cases:
        return Answer("infeasible", cases=search.proved.cases)
    if question.eps:
        meet_outright(search)
    answer = known_so_far(search, None)
    value, bound = search.value, search.bound
    if value is None or answer.value is None or answer.payoffs is None:
        return replace(answer, reason=_not_exact("the requirements were met only"))
    if bound is None or question.is_close(answer.value, bound):
        return replace(answer, status="solved")
    value, bound = question.shown(value), question.shown(bound)
    if question.relative and min(value, bound) <= 0:
        low, high = (decimal_text(end) for end in sorted((value, bound)))
        raise not_positive(
            f"it is {rational_text(value)}"
            if value == bound
            else f"it lies in about [{low}, {high}]"
        )
    return replace(answer, reason=_not_exact("value and bound met only"))


def _made_exact(search: Search, answer: Answer) -> Answer:
    from exactgames.solver.symbolic import exact_optimum  # most runs never need it

    question = search.question
    if answer.payoffs is None or (
        question.is_met_by(answer.payoffs)
        and (answer.bound is None or is_exactly(answer.value, answer.bound))
    ):
        return answer
    if question.objective == "spread" or question.max_spread is not None:
        return replace(answer, reason="on a continuum, a spread is optimised to within eps only")
    log("looking for the exact optimum")
    profile = exact_optimum(search)
    if profile is None:
        return Answer("infeasible", cases=search.proved.cases)
    payoffs = equilibrium_payoffs(search.game, profile)
    return Answer(
        "solved", profile, payoffs, question.value(payoffs), *search.proved, symbolic=True
    )


def _not_exact(what: str) -> str:
    return (
        f"{what} to within {decimal_text(tuning.FINEST_GAP)}, and the answer may be irrational: "
        "use a positive eps, or ask for the exact optimum"
    )
