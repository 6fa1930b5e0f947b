"""The searches of a proof."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Any

from ..errors import Malformed, quote
from ..rules.model import Game, Multipliers, Search, Side, Step, side_between
from .games import name_in
from .syntax import fields, items, rational

_INTERVAL = re.compile(r"([(\[])([^,]*), ([^,]*)([)\]])")
_PLAIN_BOUND = Step("bound")


def read_searches(game: Game, data: object) -> list[Search]:
    searches: list[Search] = []
    for number, item in enumerate(items(data, "searches")):
        place = f"search {number}"
        given = fields(item, place, ("scope", "players", "children", "steps"))
        scope, players = (
            [name_in(game, x, place) for x in items(given[key], place)]
            for key in ("scope", "players")
        )
        children = [_earlier(child, number, place) for child in items(given["children"], place)]
        steps = [
            _read_step(game, items(step, place), number, place)
            for step in items(given["steps"], place)
        ]
        searches.append(Search(scope, players, children, steps))
    return searches


def _earlier(data: object, number: int, place: str) -> int:
    if type(data) is not int or not 0 <= data < number:
        raise Malformed(f"{place}: {quote(data)} is not the number of an earlier search")
    return data


def _read_step(game: Game, data: list[Any], number: int, place: str) -> Step:
    match data:
        case ["bound"]:
            return _PLAIN_BOUND
        case ["divide", player, part]:
            return Step("divide", name_in(game, player, place), _read_side(part, place))
        case ["narrow", player, part, by]:
            return Step(
                "narrow",
                name_in(game, player, place),
                _read_side(part, place),
                name_in(game, by, place),
            )
        case ["dead", by]:
            return Step("dead", by=name_in(game, by, place))
        case ["open", child]:
            return Step("open", child=_earlier(child, number, place))
        case ["refute", joint]:
            return Step("refute", joints=[_read_joint(game, joint, place)])
        case ["bound", *joints]:
            return Step("bound", joints=[_read_joint(game, joint, place) for joint in joints])
    raise Malformed(f"{place}: {quote(data)} is not a step")


def _read_side(data: object, place: str) -> Side:
    side = _side_of(data) if isinstance(data, str) else None
    if side is None:
        raise Malformed(f"{place}: {quote(data)} is not a point or an interval in [0, 1]")
    return side


@lru_cache(100_000)
def _side_of(text: str) -> Side | None:
    match = _INTERVAL.fullmatch(text)
    left, low, high, right = match.groups() if match else ("[", text, text, "]")
    start = rational(low, "a side"), int(left == "(")
    stop = rational(high, "a side"), -int(right == ")")
    return side_between(start, stop) if (0, 0) <= start <= stop <= (1, 0) else None


def _read_joint(game: Game, data: object, place: str) -> Multipliers:
    if not isinstance(data, dict) or not data:
        raise Malformed(f"{place}: a joint bound must be an object from names to multipliers")
    joint = {}
    for name, given in data.items():
        gain, lower, upper = (rational(x, place) for x in items(given, f"{place}: multipliers", 3))
        joint[name_in(game, name, place)] = gain, lower, upper
    return joint
