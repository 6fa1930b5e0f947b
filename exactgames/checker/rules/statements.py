"""Section "What is claimed": the statements that a certificate makes, by its status."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from operator import itemgetter

from ..arithmetic.polynomials import Rational
from ..errors import Rejected, quote, show
from .cases import verify_proof
from .model import Case, Certificate, Game, Number, Profile, Question
from .profiles import equilibrium_payoffs, total


def verify_statements(game: Game, certificate: Certificate) -> bool:
    """Verify them all. Returns whether the profile, if any, meets the requirements exactly."""
    question, status, profile, value, bound, proof = certificate
    if status == "infeasible":
        if not (profile is None and value is None and bound is None):
            raise Rejected("an infeasible question has no profile, value or bound")
        verify_proof(game, question, None, proof)
        return True
    is_met_exactly = verify_profile(game, question, profile, value)
    verify_bound(game, question, bound, proof)
    if status == "stopped":
        if profile is None and not proof:
            raise Rejected(
                "the certificate claims nothing: it has no equilibrium, and proves no bound"
            )
    elif profile is None or (bound is None and question.objective != "any"):
        raise Rejected("a solved question needs a profile and a bound")
    elif bound is not None:
        verify_gap(question, value, bound)
    return is_met_exactly


def verify_profile(game: Game, question: Question, profile: Profile | None, value: Number) -> bool:
    """The statement "Profile". Returns whether no requirement is missed at all."""
    if (profile is None) != (value is None):
        has, lacks = ("value", "profile") if profile is None else ("profile", "value")
        raise Rejected(f"there is a {has}, but no {lacks}")
    if profile is None:
        return True
    payoffs = equilibrium_payoffs(game, profile)
    if value != (actual := value_of(question, payoffs)):
        raise Rejected(f"the value is given as {show(value)}, but it is {show(actual)}")
    miss, missed = max(misses(question, payoffs), key=itemgetter(0), default=(0, ""))
    if miss > question.eps:
        raise Rejected(f"the profile misses {missed} by {show(miss)}, which is more than eps")
    return not miss > 0


def value_of(question: Question, payoffs: Mapping[str, Number]) -> Number:
    """The objective at these payoffs. That of `any` is the plain welfare."""
    if question.objective == "maximin":
        return min(payoffs.values())
    if question.objective == "spread":
        return max(payoffs.values()) - min(payoffs.values())
    return total([question.weights.get(name, 1) * payoff for name, payoff in payoffs.items()])


def misses(question: Question, payoffs: Mapping[str, Number]) -> Iterator[tuple[Number, str]]:
    """By how much each requirement is missed, which is negative if it is met with room to spare."""
    for name, level in question.at_least.items():
        yield level - payoffs[name], f"the lower bound of {quote(name)}"
    for name, level in question.at_most.items():
        yield payoffs[name] - level, f"the upper bound of {quote(name)}"
    if question.max_spread is not None:
        spread = max(payoffs.values()) - min(payoffs.values())
        yield spread - question.max_spread, "the greatest spread allowed"


def verify_bound(game: Game, question: Question, bound: Rational | None, proof: list[Case]) -> None:
    """The statement "Bound"."""
    if bound is None:
        if proof:
            raise Rejected("there is a proof, but no bound")
    elif question.objective == "any":
        raise Rejected("the objective `any` has no bound")
    elif question.objective == "spread" and bound == 0:
        if proof:
            raise Rejected("a spread is never below 0, which takes no proof")
    else:
        verify_proof(game, question, bound, proof)


def verify_gap(question: Question, value: Number, bound: Rational) -> None:
    """The statement "Gap"."""
    low, high = question.ends_of_gap(value, bound)
    if question.relative and not value > 0:
        raise Rejected("a relative guarantee needs a positive value")
    if high - low > question.eps * (high if question.relative else 1):
        raise Rejected(f"value and bound are {show(high - low)} apart, more than eps allows")
