"""Every field of a certificate, and the one sentence that says what was proved."""

from __future__ import annotations

from typing import Any

from .cases import verify_proof
from .notation import read_number
from .profiles import Number, equilibrium_payoffs
from .questions import Question, read_question
from .reading import Game, Rational, Rejected, digest, fields, quote, rational, show

FORMAT = "exactgames-certificate/1"
_KEYS = ("format", "game", "question", "status", "profile", "value", "bound", "proof")


def verify_certificate(game: Game, data: object, max_work: int | None) -> str:
    """Return the claim if all of it is proved, and raise otherwise."""
    certificate = fields(data, "the certificate", _KEYS)
    status = certificate["status"]
    if certificate["format"] != FORMAT:
        raise Rejected(f"the format is {quote(certificate['format'])}, not {FORMAT}")
    if certificate["game"] != digest(game):
        raise Rejected("the certificate is for another game: the digest differs")
    question = read_question(game, certificate["question"])
    if status == "infeasible":
        if any(certificate[key] is not None for key in ("profile", "value", "bound")):
            raise Rejected("an infeasible question has no profile, value or bound")
        verify_proof(game, question, None, certificate["proof"], max_work)
        return f"No equilibrium meets the requirements ({_requirements(question)})."
    if status not in ("solved", "stopped"):
        raise Rejected(f"the status {quote(status)} is unknown")

    value, found = _verify_profile(game, question, certificate, max_work)
    bound = None if certificate["bound"] is None else rational(certificate["bound"], "the bound")
    if bound is None and certificate["proof"] != []:
        raise Rejected("there is a proof, but no bound")
    if bound is not None and question.objective == "any":
        raise Rejected("the objective `any` has no bound")
    if bound is not None and not (question.objective == "spread" and bound == 0):
        verify_proof(game, question, bound, certificate["proof"], max_work)
    elif certificate["proof"] != []:
        raise Rejected("a spread is never below 0, which takes no proof")

    clauses = [found]
    if bound is not None:
        others = "that meets the requirements " if question.has_requirements else ""
        side = "below" if question.objective == "spread" else "above"
        clauses.append(f"no equilibrium {others}has {_measure(question)} {side} {show(bound)}")
    if status == "stopped":
        clauses.append("the search was stopped, and nothing more is claimed")
    elif value is None or (bound is None and question.objective != "any"):
        raise Rejected("a solved question needs a profile and a bound")
    elif bound is not None:
        clauses.append(_verify_gap(question, value, bound))
    return "; ".join(clauses) + "."


def _verify_profile(
    game: Game, question: Question, certificate: dict[str, Any], max_work: int | None
) -> tuple[Any, str]:
    if certificate["profile"] is None:
        if certificate["value"] is not None:
            raise Rejected("there is a value, but no profile")
        return None, "No equilibrium is given"
    payoffs = equilibrium_payoffs(game, certificate["profile"], max_work)
    value, claimed = question.value(payoffs), read_number(certificate["value"], "the value")
    if value != claimed:
        raise Rejected(f"the value is given as {show(claimed)}, but it is {show(value)}")
    miss, missed = question.worst_miss(payoffs)
    if miss > question.eps:
        raise Rejected(f"the profile misses {missed} by {show(miss)}, which is more than eps")
    found = f"The profile is an exact Nash equilibrium with {_measure(question)} {show(value)}"
    if question.has_requirements:
        how = f"to within eps = {show(question.eps)}" if miss > 0 else "exactly"
        found += f" that meets the requirements ({_requirements(question)}) {how}"
    return value, found


def _verify_gap(question: Question, value: Number, bound: Rational) -> str:
    larger, smaller = (value, bound) if question.objective == "spread" else (bound, value)
    if question.relative and not value > 0:
        raise Rejected("a relative guarantee needs a positive value")
    if larger - smaller > question.eps * (larger if question.relative else 1):
        raise Rejected(f"value and bound are {show(larger - smaller)} apart, more than eps allows")
    if larger <= smaller:
        return f"so none beats it (the gap is 0, for eps = {show(question.eps)})"
    if question.relative:
        return f"so it is optimal to within a factor of 1 - eps, for eps = {show(question.eps)}"
    return f"so it is optimal to within eps = {show(question.eps)}"


def _measure(question: Question) -> str:
    if any(weight != 1 for weight in question.weights.values()):
        return "weighted welfare"
    return {"maximin": "least payoff", "spread": "spread"}.get(question.objective, "welfare")


def _requirements(question: Question) -> str:
    parts = []
    for relation, levels in ((">=", question.at_least), ("<=", question.at_most)):
        if len(levels) <= 3:
            parts += [f"{quote(name)} {relation} {show(level)}" for name, level in levels.items()]
        else:
            level = show(min(levels.values())) if len({*levels.values()}) == 1 else "their bounds"
            parts.append(f"{len(levels):,} payoffs {relation} {level}")
    if question.max_spread is not None:
        parts.append(f"spread <= {show(question.max_spread)}")
    return ", ".join(parts)
