"""The question that a certificate answers."""

from typing import NamedTuple

from .errors import Malformed, quote
from .games import Game, name_in
from .syntax import Rational, fields, rational

AMONG = ("nash", "pure", "correlated", "profiles")


class Question(NamedTuple):
    objective: str
    eps: Rational
    relative: bool
    weights: dict[str, Rational]  # of every player for welfare, and otherwise of none
    at_least: dict[str, Rational]
    at_most: dict[str, Rational]
    max_spread: Rational | None
    among: str
    worst: bool

    @property
    def is_minimised(self) -> bool:
        return self.worst or self.objective == "spread"

    @property
    def has_requirements(self) -> bool:
        return bool(self.at_least or self.at_most or self.max_spread is not None)


def read_question(game: Game, data: object, version: int) -> Question:
    optional = ["weights", "at_least", "at_most", "max_spread", "relative"]
    optional += ["among", "worst"] * (version > 2)
    asked = fields(data, "the question", ("objective", "eps"), optional)
    objective, relative = asked["objective"], asked.get("relative", False)
    if objective not in ("welfare", "maximin", "spread", "any"):
        raise Malformed(f"the objective {quote(objective)} is unknown")
    if (among := asked.get("among", "nash")) not in AMONG:
        raise Malformed(f"`among` must be one of {', '.join(AMONG)}, but it is {quote(among)}")
    if not isinstance(worst := asked.get("worst", False), bool) or worst and objective != "welfare":
        raise Malformed("`worst` must be true or false, and true needs the objective welfare")
    if (eps := rational(asked["eps"], "eps")) < 0:
        raise Malformed("eps is negative")
    if not isinstance(relative, bool) or (relative and (objective == "any" or eps >= 1)):
        raise Malformed("`relative` must be true or false; true needs an objective and eps < 1")
    if "weights" in asked and objective != "welfare":
        raise Malformed("only welfare takes weights")
    weights, at_least, at_most = (per_player(game, asked.get(key, {}), key) for key in optional[:3])
    weights = {name: weights.get(name, 1) for name in game if objective == "welfare"}
    max_spread = rational(asked["max_spread"], "max_spread") if "max_spread" in asked else None
    found = Question(objective, eps, relative, weights, at_least, at_most, max_spread, among, worst)
    if among == "profiles" and (objective != "welfare" or found.has_requirements):
        raise Malformed("among all profiles, only welfare without requirements can be asked for")
    if among == "correlated" and (objective == "spread" or max_spread is not None):
        raise Malformed("among correlated equilibria, no spread can be asked for")
    return found


def per_player(game: Game, data: object, place: str) -> dict[str, Rational]:
    if not isinstance(data, dict):
        raise Malformed(f"{place} must be an object from names to numbers")
    return {name_in(game, name, place): rational(number, place) for name, number in data.items()}
