"""Every field of a certificate, and the one sentence that says what was proved."""

from __future__ import annotations

from typing import Any

from .cases import verify_proof
from .notation import read_number
from .profiles import Number, equilibrium_payoffs
from .questions import Question, read_question
from .reading import Game, Rational, Rejected, digest, fields, quote, rational, show
from .wording import measure, require_same, requirements_text, weights_text

FORMAT = "exactgames-certificate/1"
_KEYS = ("format", "game", "question", "status", "profile", "value", "bound", "proof")


def verify_certificate(game: Game, data: object, max_work: int | None, expected: object) -> str:
    """Return the claim if all of it is proved, and raise otherwise."""
    certificate = fields(data, "the certificate", _KEYS)
    status = certificate["status"]
    if certificate["format"] != FORMAT:
        raise Rejected(f"the format is {quote(certificate['format'])}, not {FORMAT}")
    if certificate["game"] != digest(game):
        raise Rejected("the certificate is for another game: the digest differs")
    question = read_question(game, certificate["question"])
    if expected is not None:
        require_same(question, read_question(game, expected))
    if status == "infeasible":
        if any(certificate[key] is not None for key in ("profile", "value", "bound")):
            raise Rejected("an infeasible question has no profile, value or bound")
        verify_proof(game, question, None, certificate["proof"], max_work)
        return f"No equilibrium meets the requirements ({requirements_text(question)})."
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

    if value is None and status == "stopped" and not certificate["proof"]:
        raise Rejected("the certificate claims nothing: it has no equilibrium, and proves no bound")

    clauses = [found]
    if bound is not None:
        others = "that meets the requirements " if question.has_requirements else ""
        if others and value is None:  # then they have not been named yet
            others += f"({requirements_text(question)}) "
        side = "below" if question.objective == "spread" else "above"
        clauses.append(f"no equilibrium {others}has {measure(question)} {side} {show(bound)}")
    if question.is_weighted:
        clauses.insert(
            0, f"With the weights ({weights_text(question)}), {_lowered(clauses.pop(0))}"
        )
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
    found = f"The profile is an exact Nash equilibrium with {measure(question)} {show(value)}"
    if question.has_requirements:
        how = f"to within eps = {show(question.eps)}" if miss > 0 else "exactly"
        found += f" that meets the requirements ({requirements_text(question)}) {how}"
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


def _lowered(clause: str) -> str:
    return clause[0].lower() + clause[1:]
