"""Reading and writing games. Each file format has a module of its own."""

from __future__ import annotations

import os
from pathlib import Path

from exactgames.errors import InputError, located
from exactgames.formats import json_game
from exactgames.formats.files import PathLike, read_text, write_file
from exactgames.game import Game

_EXAMPLES = Path(__file__).parent.parent / "examples"
_EXAMPLE_PREFIX = "example:"


def example_names() -> list[str]:
    return sorted(path.stem for path in _EXAMPLES.glob("*.json"))


def read(path: PathLike) -> Game:
    """Read a game file, or a bundled game named like `example:quadratic`.

    >>> read("example:quadratic").players
    ('U', 'V', 'W')
    """
    name = os.fspath(path)
    with located(name):
        if name.startswith(_EXAMPLE_PREFIX):
            path = _example_path(name.removeprefix(_EXAMPLE_PREFIX))
        return json_game.loads(read_text(path))


def write(game: Game, path: PathLike) -> None:
    """Write a game file, whole or not at all."""
    write_file(path, json_game.dumps(game))


def _example_path(name: str) -> Path:
    if name not in example_names():
        raise InputError(f"there is no such example (choose from {', '.join(example_names())})")
    return _EXAMPLES / f"{name}.json"
