"""A certificate's question in words, and held against the one that a caller expects."""

from __future__ import annotations

from fractions import Fraction

from exactgames.checker.core.errors import Rejected, quote
from exactgames.checker.core.games import Game
from exactgames.checker.core.questions import Question
from exactgames.checker.core.syntax import lowest_terms
from exactgames.checker.core.wording import plural_of, requirements_text, weights_text


def question_text(game: Game, question: Question) -> str:
    among = plural_of(question.among)
    parts = [f"objective {question.objective}", *["the worst"] * question.worst]
    parts += [f"among {among}"] * bool(among)
    if question.objective == "welfare":
        weights = weights_text(game, question)
        parts.append(f"weights ({weights})" if weights else "all weights 1")
    has_any = question.has_requirements
    parts.append(
        f"requirements ({requirements_text(game, question)})" if has_any else "no requirements"
    )
    parts.append(f"{'relative ' * question.relative}eps = {lowest_terms(question.eps)}")
    return "; ".join(parts)


def require_same(expected: Question, asked: Question) -> None:
    """Reject another question. Only a smaller eps will do, since it proves the same and more."""
    pairs: list[tuple[str, object, object]] = [
        ("the objective", asked.objective, expected.objective),
        ("`among`", asked.among, expected.among),
        ("`worst`", asked.worst, expected.worst),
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
