"""Numbers for a hunt to maximise: the built-in ratios, and what a user's function returns."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import partial

from exactgames.games.game import Game
from exactgames.games.questions import DEFAULT_EPS
from exactgames.numbers.enclosed import lower_end
from exactgames.numbers.exact import to_pinned, to_public
from exactgames.research.hunt.result import Outcome
from exactgames.solver.comparison import RATIOS, Efficiency
from exactgames.solver.efficiency import measure_efficiency
from exactgames.solver.result import Result
from exactgames.solver.solve import Exactness
from exactgames.support.budget import Deadline
from exactgames.support.errors import InputError, quoted


def scored(answer: object) -> Outcome:
    """A number, None for a game that does not count, or a number and the results behind it."""
    number, behind = answer if isinstance(answer, tuple) and len(answer) == 2 else (answer, {})
    if number is None:
        return Outcome(True)
    behind = {"certificate": behind} if isinstance(behind, Result) else behind
    behind = behind.results if isinstance(behind, Efficiency) else behind
    if not (isinstance(behind, Mapping) and all(map(_is_named_result, behind.items()))):
        return Outcome(None, f"it returned {quoted(behind)}, not results by plain names")
    try:
        score = to_public(lower_end(to_pinned(None if isinstance(number, bool) else number)))
    except InputError:
        return Outcome(None, f"it returned {quoted(number)}, not a number")
    return Outcome(True, "", {name: result.certificate for name, result in behind.items()}, score)


def _is_named_result(pair: tuple[object, object]) -> bool:
    """The name becomes that of a file, beside the hunt's own."""
    name, result = pair
    is_plain = isinstance(name, str) and name.isascii() and name.isidentifier()
    return (
        is_plain and name not in ("record", "original", "progress") and isinstance(result, Result)
    )


def _ratio(name: str, among: str, game: Game) -> tuple[Fraction | None, Efficiency]:
    """What the ratio is proved to be at least."""
    found = measure_efficiency(
        game, among, DEFAULT_EPS, Deadline(), RATIOS[name], exactness=Exactness.NO
    )
    return found.ranges.get(name, [getattr(found, name)])[0], found


BUILT_IN_SCORES: dict[str, Callable[[Game], object]] = {
    "price-of-anarchy": partial(_ratio, "price_of_anarchy", "nash"),
    "price-of-stability": partial(_ratio, "price_of_stability", "nash"),
    "mediation-value": partial(_ratio, "mediation_value", "nash"),
    "pure-price-of-anarchy": partial(_ratio, "price_of_anarchy", "pure"),
    "pure-price-of-stability": partial(_ratio, "price_of_stability", "pure"),
}
