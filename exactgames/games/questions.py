"""What is asked of the solver: an objective, requirements, and a tolerance."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any, TypeVar, cast

from flint import fmpq

from exactgames.games.game import Game, player_data
from exactgames.games.requirements import PerPlayer, by_index, payoff_bounds
from exactgames.numbers.enclosed import Pinned, greatest, least, lower_end, upper_end
from exactgames.numbers.exact import Exact, pinned_total
from exactgames.numbers.floats import floats_watched
from exactgames.numbers.rational import ONE, ZERO, Rational, to_fmpq
from exactgames.support.errors import InputError, located, quoted

OBJECTIVES = ("welfare", "maximin", "spread", "any")
KEYWORDS = (
    "objective",
    "among",
    "worst",
    "eps",
    "relative",
    "weights",
    "at_least",
    "at_most",
    "max_spread",
)
DEFAULT_EPS = "1e-6"

Signed = TypeVar("Signed", bound=Pinned)


class Among(Enum):
    """What is searched. The public API, the flags and the files have its `value`."""

    NASH = "nash"
    PURE = "pure"
    CORRELATED = "correlated"
    PROFILES = "profiles"

    @property
    def is_equilibrium(self) -> bool:
        """Whether the players must be content."""
        return self is not Among.PROFILES

    @property
    def is_pure(self) -> bool:
        """Whether every answer is one pure profile."""
        return self in (Among.PURE, Among.PROFILES)

    @property
    def is_distribution(self) -> bool:
        """Whether answers are distributions over pure profiles, and so form a polytope."""
        return self is Among.CORRELATED


EQUILIBRIA = (Among.NASH, Among.PURE)  # those that can be listed, and have a price of anarchy


@dataclass(frozen=True)
class Question:
    """Players are indices. Every player has a weight for welfare, and otherwise none has.

    For the worst welfare the weights are negated, so that the solver maximises as ever. Its values
    and bounds are then negated again by `shown`.
    """

    objective: str
    eps: fmpq
    relative: bool
    weights: Mapping[int, fmpq]
    at_least: Mapping[int, fmpq]
    at_most: Mapping[int, fmpq]
    max_spread: fmpq | None
    among: Among = Among.NASH
    worst: bool = False

    def shown(self, number: Signed) -> Signed:
        return cast(Signed, -number) if self.worst else number

    @property
    def summary(self) -> str:
        return f"{'worst' if self.worst else self.objective} among {self.among.value}"

    @property
    def has_requirements(self) -> bool:
        return bool(self.at_least or self.at_most) or self.max_spread is not None

    @property
    def sense(self) -> int:
        """1 if the objective is maximised, and -1 if it is minimised."""
        return -1 if self.objective == "spread" else 1

    def value(self, payoffs: Sequence[Pinned]) -> Pinned:
        """The objective at these payoffs. That of `any` is the plain welfare."""
        if self.objective == "maximin":
            return least(payoffs)
        if self.objective == "spread":
            return greatest(payoffs) - least(payoffs)
        return pinned_total(self.weights.get(i, ONE) * payoff for i, payoff in enumerate(payoffs))

    def is_close(self, value: Pinned, bound: Pinned) -> bool:
        """Whether the guarantee that was asked for is known to hold."""
        gap = upper_end(self.sense * (bound - value))
        if not self.relative:
            return gap <= self.eps
        value = self.shown(value)
        higher = value if self.worst or self.sense < 0 else bound
        return lower_end(value) > 0 and gap <= self.eps * lower_end(higher)

    def shortfalls(self, payoffs: Sequence[Pinned]) -> dict[int, Pinned]:
        """By how much each player that may miss a payoff bound does so."""
        below = {i: t - payoffs[i] for i, t in self.at_least.items() if lower_end(payoffs[i]) < t}
        above = {i: payoffs[i] - t for i, t in self.at_most.items() if upper_end(payoffs[i]) > t}
        return dict(sorted((below | above).items()))

    def excess_spread(self, payoffs: Sequence[Pinned]) -> Exact:
        """At most."""
        if self.max_spread is None:
            return ZERO
        return max(ZERO, upper_end(greatest(payoffs) - least(payoffs) - self.max_spread))

    def is_met_by(self, payoffs: Sequence[Pinned]) -> bool:
        return not self.shortfalls(payoffs) and self.excess_spread(payoffs) == 0


def ask(
    game: Game,
    objective: str = "welfare",
    eps: Rational = DEFAULT_EPS,
    relative: bool = False,
    weights: PerPlayer = None,
    at_least: PerPlayer = None,
    at_most: PerPlayer = None,
    max_spread: Rational | None = None,
    among: str = "nash",
    worst: bool = False,
) -> Question:
    """Validate a caller's arguments."""
    players = len(player_data(game))
    if objective == "worst":
        objective, worst = "welfare", True
    if objective not in OBJECTIVES:
        raise InputError(
            f"unknown objective {quoted(objective)} (choose from {', '.join(OBJECTIVES)})"
        )
    tolerance = _not_negative(eps, "eps")
    if relative and objective == "any":
        raise InputError("a relative guarantee needs an objective other than `any`")
    if relative and tolerance >= 1:
        raise InputError(f"a relative eps must be below 1, but it is {quoted(tolerance)}")
    with floats_watched(advice='give it as text, such as "0.3"', depth=2):
        given, bounds = by_index(game, weights, "weights"), payoff_bounds(game, at_least, at_most)
        widest = None if max_spread is None else _not_negative(max_spread, "max_spread")
    if given and objective != "welfare":
        raise InputError(f"weights apply to welfare only, not to the objective `{objective}`")
    if worst and objective != "welfare":
        raise InputError(f"`worst` applies to welfare only, not to the objective `{objective}`")
    weighted = range(players if objective == "welfare" else 0)
    question = Question(
        objective,
        tolerance,
        bool(relative),
        {
            player: -given.get(player, ONE) if worst else given.get(player, ONE)
            for player in weighted
        },
        *bounds,
        widest,
        valid_among(among, Among),
        bool(worst),
    )
    _refuse_what_is_not_solved(question)
    return question


def _refuse_what_is_not_solved(question: Question) -> None:
    among, objective = question.among, question.objective
    if not among.is_equilibrium and (objective != "welfare" or question.has_requirements):
        raise InputError(
            "among all profiles, only welfare without requirements can be solved, since only then "
            "is a pure profile sure to be best: ask among correlated or Nash equilibria instead"
        )
    if among.is_distribution and (objective == "spread" or question.max_spread is not None):
        raise InputError(
            "among correlated equilibria, a spread cannot be asked for: use welfare or maximin, "
            "with bounds on the payoffs"
        )


def valid_among(among: str, choices: Iterable[Among] = EQUILIBRIA) -> Among:
    if among not in (names := [choice.value for choice in choices]):
        raise InputError(f"among must be one of {', '.join(names)}, but it is {quoted(among)}")
    return Among(among)


def question_document(game: Game, question: Question) -> dict[str, Any]:
    """The question as a certificate states it."""
    players = player_data(game)

    def named(numbers: Mapping[int, fmpq]) -> dict[str, str]:
        return {players[index].label: str(number) for index, number in numbers.items()}

    weights = {player: question.shown(weight) for player, weight in question.weights.items()}
    optional = {
        "among": question.among is not Among.NASH and question.among.value,
        "worst": question.worst,
        "relative": question.relative,
        "weights": named({i: weight for i, weight in weights.items() if weight != 1}),
        "at_least": named(question.at_least),
        "at_most": named(question.at_most),
        "max_spread": question.max_spread is not None and str(question.max_spread),
    }
    asked = {key: value for key, value in optional.items() if value}
    return {"objective": question.objective, "eps": str(question.eps), **asked}


def _not_negative(value: Rational, name: str) -> fmpq:
    with located(name):
        number = to_fmpq(value)
    if number < 0:
        raise InputError(f"{name} must not be negative, but it is {quoted(number)}")
    return number
