"""The searches of a case, from JSON."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from ..core.errors import Malformed, quote
from ..core.games import Game, name_in
from ..core.syntax import fields, items, rational
from .joints import Joint
from .sides import ANYTHING, Side, side_between

INTERVAL = re.compile(r"([(\[])([^,]*), ([^,]*)([)\]])")


class SearchStep(NamedTuple):
    """Section "Steps". Each action has only the fields that it needs."""

    action: str
    player: str = ""  # whose side is divided or narrowed
    part: Side = ANYTHING
    by: str = ""  # who cannot be content
    child: int = 0
    joints: Sequence[Joint] = ()


PLAIN_BOUND = SearchStep("bound")


class BoxSearch(NamedTuple):
    scope: list[str]
    players: list[str]
    children: list[int]  # earlier searches
    steps: list[SearchStep]


def read_search(game: Game, data: object, number: int) -> BoxSearch:
    place, keys = f"search {number}", ("scope", "players", "children", "steps")
    scope, players, children, steps = (items(fields(data, place, keys)[key], place) for key in keys)
    return BoxSearch(
        [name_in(game, name, place) for name in scope],
        [name_in(game, name, place) for name in players],
        [read_child(child, number, place) for child in children],
        [read_step(game, items(step, place), number, place) for step in steps],
    )


def read_child(data: object, number: int, place: str) -> int:
    if type(data) is not int or not 0 <= data < number:
        raise Malformed(f"{place}: {quote(data)} is not the number of an earlier search")
    return data


def read_step(game: Game, data: list[Any], number: int, place: str) -> SearchStep:
    match data:
        case ["bound"]:
            return PLAIN_BOUND
        case ["bound", *joints]:
            return SearchStep("bound", joints=[read_joint(game, joint, place) for joint in joints])
        case ["divide", player, part]:
            return SearchStep("divide", name_in(game, player, place), read_side(part, place))
        case ["narrow", player, part, by]:
            side = read_side(part, place)
            return SearchStep(
                "narrow", name_in(game, player, place), side, name_in(game, by, place)
            )
        case ["dead", by]:
            return SearchStep("dead", by=name_in(game, by, place))
        case ["open", child]:
            return SearchStep("open", child=read_child(child, number, place))
        case ["refute", joint]:
            return SearchStep("refute", joints=[read_joint(game, joint, place)])
    raise Malformed(f"{place}: {quote(data)} is not a step")


def read_side(data: object, place: str) -> Side:
    if not isinstance(data, str) or (side := side_of(data)) is None:
        raise Malformed(f"{place}: {quote(data)} is not a point or an interval in [0, 1]")
    return side


@lru_cache(100_000)
def side_of(text: str) -> Side | None:
    match = INTERVAL.fullmatch(text)
    left, low, high, right = match.groups() if match else ("[", text, text, "]")
    start = rational(low, "a side"), int(left == "(")
    stop = rational(high, "a side"), -int(right == ")")
    return side_between(start, stop) if (0, 0) <= start <= stop <= (1, 0) else None


def read_joint(game: Game, data: object, place: str) -> Joint:
    if not isinstance(data, dict) or not data:
        raise Malformed(f"{place}: a joint bound must be an object from names to multipliers")
    triples = {
        name_in(game, n, place): items(x, f"{place}: multipliers", 3) for n, x in data.items()
    }
    return {name: [rational(x, place) for x in triple] for name, triple in triples.items()}
