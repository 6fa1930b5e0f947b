"""What was proved, in words. A question's names and numbers are never shortened or rounded."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction

from .arithmetic.polynomials import Rational
from .errors import Rejected, quote, show, show_range
from .reading.syntax import lowest_terms
from .rules.model import Certificate, Game, Question, Range
from .rules.profiles import weighted_sum
from .rules.statements import Proved

_FEW = 3  # players, who are named even if all have the same number
# By `among`: what the question is about, what was found, and among what it is optimal.
_NOUNS = {
    "nash": ("equilibrium", "the profile is an exact Nash equilibrium with", ""),
    "pure": (
        "pure equilibrium",
        "the profile is an exact pure Nash equilibrium with",
        "pure equilibria",
    ),
    "correlated": (
        "correlated equilibrium",
        "the distribution is an exact correlated equilibrium with",
        "correlated equilibria",
    ),
    "profiles": ("profile", "the profile, which need not be an equilibrium, has", "all profiles"),
}


def profile_claim(payoffs: Mapping[str, Range]) -> str:
    welfare = show_range(*weighted_sum(payoffs, {}))
    return (
        f"The profile is an exact Nash equilibrium with welfare {welfare}; "
        "nothing is claimed about other equilibria."
    )


def distribution_claim(payoffs: Mapping[str, Range]) -> str:
    welfare = show_range(*weighted_sum(payoffs, {}))
    return (
        f"The distribution is an exact correlated equilibrium with welfare {welfare}; "
        "nothing is claimed about other equilibria."
    )


def certificate_claim(game: Game, certificate: Certificate, proved: Proved) -> str:
    question, status, bound = certificate.question, certificate.status, certificate.bound
    value, is_met_exactly = proved
    requirements = f"the requirements ({_requirements(game, question)})"
    noun, is_one, _ = _NOUNS[question.among]
    if status == "infeasible":
        if question.among == "pure" and not question.has_requirements:
            return "The game has no pure equilibrium."
        return f"No {noun} meets {requirements}."
    found = f"no {noun} is given"
    if value is not None:
        found = f"{is_one} {_measure(question)} {show_range(*value)}"
        if question.has_requirements:
            how = "exactly" if is_met_exactly else f"to within eps = {show(question.eps)}"
            found, requirements = f"{found} that meets {requirements} {how}", "the requirements"
    clauses = [found]
    if bound is not None:
        others = f"that meets {requirements} " if question.has_requirements else ""
        side = "below" if question.is_minimised else "above"
        clauses.append(f"no {noun} {others}has {_measure(question)} {side} {show(bound)}")
    if status == "stopped":
        clauses.append("the search was stopped, and nothing more is claimed")
    elif value is not None and bound is not None:
        clauses.append(_closeness(question, value, bound))
    weights = f"with the weights ({_weights(game, question)}), " if question.is_weighted else ""
    sentence = weights + "; ".join(clauses)
    return f"{sentence[0].upper()}{sentence[1:]}."


def _closeness(question: Question, value: Range, bound: Rational) -> str:
    low, high = question.ends_of_gap(value, bound)
    among = _NOUNS[question.among][2]
    optimal = ("the worst" if question.worst else "optimal") + (f" among {among}" if among else "")
    if high < low:
        return (
            "the profile passes that bound only because it misses a requirement, and nothing is "
            "claimed about how near the bound those that meet them all come"
        )
    if high == low:
        none, beats = (
            "none of them" if among else "none",
            "is worse" if question.worst else "beats it",
        )
        return f"so {none} {beats} (the gap is 0, for eps = {show(question.eps)})"
    if question.relative:
        return f"so it is {optimal} to within a factor of 1 - eps, for eps = {show(question.eps)}"
    return f"so it is {optimal} to within eps = {show(question.eps)}"


def _measure(question: Question) -> str:
    if question.is_weighted:
        return "weighted welfare"
    return {"maximin": "least payoff", "spread": "spread"}.get(question.objective, "welfare")


def _all_but_the_commonest(numbers: Mapping[str, Rational], form: str, everyone: int) -> list[str]:
    """`form` has a place for whom, and one for the number."""
    usual, times = Counter(numbers.values()).most_common(1)[0] if numbers else (0, 0)
    has_rest = len(numbers) == everyone and times > _FEW
    parts = [
        form.format(repr(name), lowest_terms(number))
        for name, number in numbers.items()
        if not (has_rest and number == usual)
    ]
    if has_rest:
        rest = f"all {times:,} {'others' if parts else 'players'}"
        parts.append(form.format(rest, lowest_terms(usual)))
    return parts


def _weights(game: Game, question: Question) -> str:
    return ", ".join(_all_but_the_commonest(question.weights, "{1} for {0}", len(game)))


def _requirements(game: Game, question: Question) -> str:
    parts = _all_but_the_commonest(question.at_least, "{} >= {}", len(game))
    parts += _all_but_the_commonest(question.at_most, "{} <= {}", len(game))
    if question.max_spread is not None:
        parts.append(f"spread <= {lowest_terms(question.max_spread)}")
    return ", ".join(parts)


def question_text(game: Game, question: Question) -> str:
    among = _NOUNS[question.among][2]
    parts = [f"objective {question.objective}", *["the worst"] * question.worst]
    parts += [f"among {among}"] * bool(among)
    if question.objective == "welfare":
        parts.append(
            f"weights ({_weights(game, question)})" if question.is_weighted else "all weights 1"
        )
    has_any = question.has_requirements
    parts.append(
        f"requirements ({_requirements(game, question)})" if has_any else "no requirements"
    )
    parts.append(f"{'relative ' * question.relative}eps = {lowest_terms(question.eps)}")
    return "; ".join(parts)


def require_same(asked: Question, expected: Question) -> None:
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
