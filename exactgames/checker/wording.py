"""A question in words. No name or number in it is shortened, since any could hide a change."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

from .questions import Question
from .reading import Rational, Rejected, lowest_terms, quote

_FEW = 3  # players, who are named even if all have the same number


def measure(question: Question) -> str:
    if question.is_weighted:
        return "weighted welfare"
    return {"maximin": "least payoff", "spread": "spread"}.get(question.objective, "welfare")


def _names_by_number(numbers: Mapping[str, Rational]) -> dict[Rational, list[str]]:
    groups: dict[Rational, list[str]] = {}
    for name, number in numbers.items():
        groups.setdefault(number, []).append(repr(name))
    return groups


def _all_but_the_commonest(numbers: Mapping[str, Rational], form: str, everyone: int) -> list[str]:
    """`form` has a place for whom, and one for the number."""
    groups = _names_by_number(numbers)
    usual = max(groups, key=lambda number: len(groups[number]), default=0)
    has_rest = len(numbers) == everyone and len(groups.get(usual, ())) > _FEW
    parts = [
        form.format(repr(name), lowest_terms(number))
        for name, number in numbers.items()
        if not (has_rest and number == usual)
    ]
    if has_rest:
        rest = f"all {len(groups[usual]):,} {'others' if parts else 'players'}"
        parts.append(form.format(rest, lowest_terms(usual)))
    return parts


def weights_text(question: Question) -> str:
    return ", ".join(_all_but_the_commonest(question.weights, "{1} for {0}", question.players))


def requirements_text(question: Question) -> str:
    parts = _all_but_the_commonest(question.at_least, "{} >= {}", question.players)
    parts += _all_but_the_commonest(question.at_most, "{} <= {}", question.players)
    if question.max_spread is not None:
        parts.append(f"spread <= {lowest_terms(question.max_spread)}")
    return ", ".join(parts)


def question_text(question: Question) -> str:
    parts = [f"objective {question.objective}"]
    if question.objective == "welfare":
        parts.append(
            f"weights ({weights_text(question)})" if question.is_weighted else "all weights 1"
        )
    has_any = question.has_requirements
    parts.append(f"requirements ({requirements_text(question)})" if has_any else "no requirements")
    parts.append(f"{'relative ' * question.relative}eps = {lowest_terms(question.eps)}")
    return "; ".join(parts)


def require_same(asked: Question, expected: Question) -> None:
    """Reject another question. Only a smaller eps will do, since it proves the same and more."""
    pairs: list[tuple[str, object, object]] = [
        ("the objective", asked.objective, expected.objective),
        ("`relative`", asked.relative, expected.relative),
        ("eps", max(asked.eps, expected.eps), expected.eps),
        ("the greatest spread", asked.max_spread, expected.max_spread),
    ]
    for what, given, wanted in (
        ("the weight", asked.weights, expected.weights),
        ("the lower bound", asked.at_least, expected.at_least),
        ("the upper bound", asked.at_most, expected.at_most),
    ):
        differing = (name for name in {**given, **wanted} if given.get(name) != wanted.get(name))
        pairs += [(f"{what} of {quote(n)}", given.get(n), wanted.get(n)) for n in differing]
    for what, found, wished in pairs:
        if found != wished:
            raise Rejected(
                f"the certificate answers another question: {what} is {_setting(found)} in it, "
                f"but {_setting(wished)} was expected"
            )


def _setting(value: object) -> str:
    if isinstance(value, str | bool):
        return str(value).lower()
    return lowest_terms(value) if isinstance(value, int | Fraction) else "none"
