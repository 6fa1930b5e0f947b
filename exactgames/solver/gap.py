"""How far an equilibrium is from the exact optimum."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from exactgames.games.game import Game
from exactgames.games.profiles import expected_payoffs, read_profile, sharpest_payoffs
from exactgames.games.questions import DEFAULT_EPS, ask
from exactgames.numbers.enclosed import Pinned, with_short_ends
from exactgames.numbers.exact import Number, exact_text, to_pinned, to_public
from exactgames.numbers.rational import Rational, to_fmpq, to_seconds
from exactgames.solver.solve import Exactness, answer_question
from exactgames.support.budget import Deadline, cut_short_at
from exactgames.support.errors import BudgetError, InputError
from exactgames.verification.evidence import Evidence, as_evidence
from exactgames.verification.verdicts import check, is_certificate


class Gap(NamedTuple):
    optimum: Pinned
    gap: Pinned
    within_eps: bool | None  # None if no eps was claimed


def gap(
    game: Game, profile: object, *, time_limit: Rational | None = None, **question: Any
) -> Number:
    """By how much an equilibrium falls short of the optimum, exactly.

    `profile` may also be a result or a certificate, which brings its own question. Otherwise the
    question is welfare, or is given by the keywords of `optimum`. The gap is negative only for a
    profile that misses a requirement.

    >>> from exactgames import read
    >>> print(gap(read("example:quadratic"), {"U": 0, "V": "1/2", "W": "1/2"}))
    9/2 - 2*sqrt(5)
    """
    deadline, profile = Deadline(to_seconds(time_limit)), as_evidence(game, profile)
    with cut_short_at(deadline.for_checking(), "before there was a verdict"):
        verdict = check(game, profile)
    if not verdict:
        raise InputError(f"there is no gap to measure: {verdict.reason}")
    if question and is_certificate(profile):
        raise InputError("a certificate brings its own question, so leave out the keywords")
    return to_public(measure_gap(game, profile, deadline, question).gap)


def measure_gap(
    game: Game, evidence: Evidence, deadline: Deadline, keywords: Mapping[str, Any] | None = None
) -> Gap:
    """`evidence` is a certificate, a profile or a distribution that the checker has verified."""
    among = "nash" if isinstance(evidence, Mapping) else "correlated"
    profile, claimed, question = evidence, None, ask(game, **{"among": among, **(keywords or {})})
    if isinstance(evidence, Mapping) and is_certificate(evidence):
        profile = evidence.get("distribution") or evidence["profile"]
        asked = dict(evidence["question"])
        if profile is None:
            raise InputError("there is no gap to measure: the certificate has no profile")
        if asked["objective"] == "any":  # its value is the welfare
            asked["objective"] = "welfare"
        elif evidence["status"] == "solved":
            claimed = ask(game, **asked)
        asked.update(eps=DEFAULT_EPS, relative=False)
        question = ask(game, **asked)
    best = answer_question(game, question, deadline, exactness=Exactness.YES)
    if best.status == "infeasible":
        raise InputError(
            "there is no gap to measure: no equilibrium meets the requirements exactly"
        )
    if best.value is None or best.optimality not in ("certified", "symbolic"):
        known = [exact_text(x, 13) for x in (best.value, best.bound) if x is not None]
        enclosure = f"; it lies between {' and '.join(known)}" if len(known) == 2 else ""
        raise BudgetError(f"the exact optimum is not known ({best.reason}){enclosure}")
    optimum = question.shown(to_pinned(best.value))
    value = question.value(_payoffs(game, profile))
    within = None if claimed is None else claimed.is_close(value, optimum)
    shortfall = with_short_ends((optimum - value) * to_fmpq(question.sense))
    return Gap(question.shown(optimum), shortfall, within)


def _payoffs(game: Game, found: Evidence) -> list[Pinned]:
    if isinstance(found, Mapping):
        return sharpest_payoffs(game, read_profile(game, found))
    return expected_payoffs(game, found)
