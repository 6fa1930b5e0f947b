"""The question that a certificate answers: an objective, requirements, and a tolerance."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from .profiles import Number, total
from .reading import Game, Malformed, Rational, fields, name_in, quote, rational

OBJECTIVES = ("welfare", "maximin", "spread", "any")


@dataclass(frozen=True)
class Question:
    objective: str
    eps: Rational
    relative: bool
    weights: dict[str, Rational]  # of every player for welfare, and otherwise of none
    at_least: dict[str, Rational]
    at_most: dict[str, Rational]
    max_spread: Rational | None
    players: int

    @property
    def has_requirements(self) -> bool:
        return bool(self.at_least or self.at_most or self.max_spread is not None)

    @property
    def is_weighted(self) -> bool:
        return any(weight != 1 for weight in self.weights.values())

    def value(self, payoffs: Mapping[str, Number]) -> Number:
        """The objective at these payoffs. That of `any` is the plain welfare."""
        if self.objective == "maximin":
            return min(payoffs.values())
        if self.objective == "spread":
            return _spread(payoffs)
        return total([self.weights.get(name, 1) * payoff for name, payoff in payoffs.items()])

    def worst_miss(self, payoffs: Mapping[str, Number]) -> tuple[Number, str]:
        """By how much the payoffs miss a requirement at worst (0 if they do not), and which."""
        misses = [(0, "")]
        misses += [
            (t - payoffs[n], f"the lower bound of {quote(n)}") for n, t in self.at_least.items()
        ]
        misses += [
            (payoffs[n] - t, f"the upper bound of {quote(n)}") for n, t in self.at_most.items()
        ]
        if self.max_spread is not None:
            misses.append((_spread(payoffs) - self.max_spread, "the greatest spread allowed"))
        return max(misses, key=lambda miss: miss[0])


def _spread(payoffs: Mapping[str, Number]) -> Number:
    return max(payoffs.values()) - min(payoffs.values())


def read_question(game: Game, data: object) -> Question:
    optional = ("relative", "weights", "at_least", "at_most", "max_spread")
    asked = fields(data, "the question", ("objective", "eps"), optional)
    objective, relative = asked["objective"], asked.get("relative", False)
    eps = rational(asked["eps"], "eps")
    if objective not in OBJECTIVES:
        raise Malformed(f"the objective {quote(objective)} is unknown")
    if eps < 0:
        raise Malformed("eps is negative")
    if not isinstance(relative, bool) or (relative and (objective == "any" or eps >= 1)):
        raise Malformed("`relative` must be true or false; true needs an objective and eps < 1")
    if "weights" in asked and objective != "welfare":
        raise Malformed("only welfare takes weights")
    weights, at_least, at_most = (
        _per_player(game, asked.get(key, {}), key) for key in ("weights", "at_least", "at_most")
    )
    if objective == "welfare":
        weights = {name: weights.get(name, 1) for name in game}
    max_spread = rational(asked["max_spread"], "max_spread") if "max_spread" in asked else None
    return Question(objective, eps, relative, weights, at_least, at_most, max_spread, len(game))


def _per_player(game: Game, data: object, place: str) -> dict[str, Rational]:
    if not isinstance(data, dict):
        raise Malformed(f"{place} must be an object from names to numbers")
    return {name_in(game, name, place): rational(number, place) for name, number in data.items()}
