"""The game file, and its digest."""

from __future__ import annotations

import hashlib
import json

from ..errors import Malformed, Rejected, quote
from ..rules.model import Game, Player
from .syntax import fields, items, lowest_terms, rational

MAX_NEIGHBORS = 16


def name_in(game: Game, name: object, place: str) -> str:
    if not isinstance(name, str) or name not in game:
        raise Rejected(f"{place} names {quote(name)}, who is not a player of this game")
    return name


def read_game(data: object) -> Game:
    """A game whose payoffs are plain tables. Soundness does not need it to be a forest."""
    document = fields(data, "the game", ("format", "players"), ("title",))
    if document["format"] != "exactgames-game/1":
        raise Malformed(f"the game's format is {quote(document['format'])}, not exactgames-game/1")
    game: Game = {}
    for position, entry in enumerate(items(document["players"], "players")):
        place = f"players[{position}]"
        fields(entry, place, ("name", "payoffs"), ("neighbors", "actions"))
        name, neighbors = entry["name"], items(entry.get("neighbors", []), f"{place}.neighbors")
        if not all(isinstance(each, str) for each in (name, *neighbors)):
            raise Malformed(f"{place}: names must be text")
        if name in game or len({name, *neighbors}) <= len(neighbors):
            raise Malformed(f"{place}: a repeated name")
        if len(neighbors) > MAX_NEIGHBORS:
            raise Malformed(f"{place} has more than {MAX_NEIGHBORS} neighbors")
        tables = items(entry["payoffs"], f"{place}.payoffs", 2)
        if not all(isinstance(table, list) for table in tables):
            raise Malformed(f"{place} needs plain tables, which `exactgames convert` writes")
        zero, one = (
            [
                rational(x, place)
                for x in items(table, f"{place}: a plain table", 2 ** len(neighbors))
            ]
            for table in tables
        )
        game[name] = Player(neighbors, (zero, one))
    if not game:
        raise Malformed("the game has no players")
    for name, player in game.items():
        for neighbor in player.neighbors:
            if neighbor not in game:
                raise Malformed(f"player {quote(name)} lists the unknown {quote(neighbor)}")
    return game


def digest(game: Game) -> str:
    """Identifies the payoffs, however they are spelled and the players ordered."""
    lines = hashlib.sha256()
    for name, player in sorted(game.items()):
        tables = " ".join(lowest_terms(x) for table in player.payoffs for x in table)
        lines.update(f"{json.dumps([name, *player.neighbors])} {tables}\n".encode())
    return f"sha256:{lines.hexdigest()}"
