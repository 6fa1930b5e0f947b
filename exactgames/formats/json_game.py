"""The JSON game file, `exactgames-game/1`."""

from __future__ import annotations

import re
from typing import Any

from flint import fmpq

from exactgames.errors import InputError, quoted
from exactgames.formats.json_text import document_text, parse_json
from exactgames.game import Game, player_data

FORMAT = "exactgames-game/1"


def loads(text: str) -> Game:
    document = parse_json(text)
    if not isinstance(document, dict):
        raise InputError("a game file must be a JSON object with `format` and `players`")
    _require_format(document.get("format"))
    for key in document:
        if key not in ("format", "title", "players"):
            raise InputError(f"unknown key {quoted(key)} (use format, title, players)")
    players = document.get("players")
    if not isinstance(players, list):
        raise InputError("`players` must be a list")
    for position, player in enumerate(players):
        if isinstance(player, dict):
            _require_json_types(player, position)
    return Game(players, document.get("title", ""))


def dumps(game: Game) -> str:
    return document_text(to_document(game))


def to_document(game: Game) -> dict[str, Any]:
    """The game file's content, with plain tables."""
    data = player_data(game)
    players = [
        {
            "name": player.label,
            "neighbors": [data[other].label for other in player.neighbors],
            "payoffs": [[_number(payoff) for payoff in table] for table in player.tables],
            **({"actions": list(player.actions)} if player.actions else {}),
        }
        for player in data
    ]
    return {"format": FORMAT, **({"title": game.title} if game.title else {}), "players": players}


def _number(value: fmpq) -> int | str:
    # Many JSON readers round integers that do not fit a double.
    return int(value.p) if value.height_bits() <= 53 and value.q == 1 else str(value)


def _require_format(found: object) -> None:
    if found == FORMAT:
        return
    if isinstance(found, str) and re.fullmatch(r"exactgames-game/[1-9][0-9]*", found):
        raise InputError(
            f"format: {quoted(found)} is a newer version than this release reads ({FORMAT}); "
            "upgrade exactgames"
        )
    seen = "it is missing" if found is None else f"it is {quoted(found)}"
    raise InputError(f'format: a game file needs "format": "{FORMAT}", but {seen}')


def _require_json_types(player: dict[str, Any], position: int) -> None:
    """Refuse what Python callers may pass, but a file should not hold."""
    name = player.get("name", "")
    if type(name) is not str:
        raise InputError(f"players[{position}]: the name {quoted(name)} must be text, in quotes")
    payoffs = player.get("payoffs")
    for row in payoffs if isinstance(payoffs, list) else ():
        if bool in map(type, row if isinstance(row, list) else [row]):
            raise InputError(f"player {quoted(name)}: payoffs: true and false are not numbers")
