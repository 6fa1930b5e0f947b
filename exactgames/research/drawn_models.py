"""The literature's models as seeded families, with parameters drawn for each player and edge."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from random import Random
from typing import Any, NamedTuple

from flint import fmpq

from exactgames.games import models
from exactgames.games.game import Game
from exactgames.numbers.foreign import plain
from exactgames.numbers.rational import Rational, to_fmpq
from exactgames.support.errors import InputError, located, quoted

Setting = Rational | tuple[int, int]  # a number for all, or the range of whole numbers to draw from


class DrawnModel(NamedTuple):
    model: models.Model
    defaults: Mapping[str, Setting]
    is_mutual: bool = True  # both ends of an edge have one weight


MODEL_FAMILIES = {
    "bestshot": DrawnModel(models.best_shot, {"value": 3, "cost": 1}),
    "threshold": DrawnModel(models.threshold, {"threshold": (1, 3), "value": 10, "cost": (1, 9)}),
    "majority": DrawnModel(models.majority, {"reward": 10, "taste": (-3, 3)}),
    "coordination": DrawnModel(models.coordination, {"weight": (1, 5), "taste": (-2, 2)}),
    "anticoordination": DrawnModel(models.anti_coordination, {"weight": (1, 5), "taste": (-2, 2)}),
    "influence": DrawnModel(models.influence, {"weight": (-5, 5), "threshold": (-2, 2)}, False),
}


def drawn_game(
    family: str,
    neighbors: Mapping[Any, Sequence[Any]],
    parameters: Mapping[str, Setting],
    rng: Random,
    title: str,
) -> Game:
    model, defaults, is_mutual = MODEL_FAMILIES[family]
    settings = {}
    for name, given in {**defaults, **parameters}.items():
        if name not in defaults:
            known = ", ".join(defaults)
            raise InputError(f"{family} has no parameter {quoted(name)} (choose from {known})")
        with located(name):
            settings[name] = _read(given)
    weights: dict[tuple[Any, Any], fmpq] = {}

    def draw(setting: fmpq | tuple[int, int]) -> fmpq:
        return setting if isinstance(setting, fmpq) else fmpq(rng.randint(*setting))

    def weight(player: Any, other: Any) -> fmpq:
        is_known = is_mutual and (other, player) in weights
        found = weights[other, player] if is_known else draw(settings[models.PER_EDGE])
        return weights.setdefault((player, other), found)

    entries = []
    for player, others in neighbors.items():
        own = {
            name: [weight(player, each) for each in others] if name == models.PER_EDGE else draw(x)
            for name, x in settings.items()
        }
        entries.append({"name": player, "neighbors": others, "payoffs": model(len(others), **own)})
    return Game(entries, title)


def _read(given: object) -> fmpq | tuple[int, int]:
    """
    >>> _read("-2..5"), _read((1, 3)), _read("1/2")
    ((-2, 5), (1, 3), 1/2)
    """
    ends = given.split("..") if isinstance(given, str) and ".." in given else plain(given)
    if not isinstance(ends, tuple | list):
        return to_fmpq(ends)
    numbers = [to_fmpq(end) for end in ends]
    if len(numbers) != 2 or any(end.q != 1 for end in numbers) or numbers[0] > numbers[1]:
        raise InputError(f"a range needs two whole numbers, the lower first, not {quoted(given)}")
    return int(numbers[0].p), int(numbers[1].p)
