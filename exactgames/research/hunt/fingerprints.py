"""A digest of a Python function that is the same in every process, so that its search can resume.

A pickle will not do. It lists a set in the order of its hashes, gives each class a random tag, and
holds the name of the source file, which for a notebook's cell is new in each session. So this
pickles the function with all of those replaced, and only ever hashes the bytes.
"""

from __future__ import annotations

import hashlib
import io
import sys
import types
from collections import ChainMap
from typing import Any

import cloudpickle

from exactgames.formats.json_game import dumps
from exactgames.games.game import Game

_VALUES = (str, bytes, int, float, complex, bool, tuple, type(None))  # their identity is chance
_CODE = ("co_name", "co_code", "co_consts", "co_names", "co_varnames", "co_freevars", "co_argcount")
# Caches, places in a file, and text that may quote a set.
_INCIDENTAL = (
    "__dict__",
    "__weakref__",
    "__doc__",
    "__file__",
    "__slotnames__",
    "__firstlineno__",
    "_abc_impl",
)

Seen = ChainMap[int, tuple[int, object]]  # by id: its number, and the object, kept alive


def fingerprint(thing: object) -> bytes:
    """
    >>> fingerprint(lambda game: {"a", "b"}) == fingerprint(lambda game: {"a", "c"})
    False
    """
    return _digest(thing, ChainMap())


def _digest(thing: object, seen: Seen) -> bytes:
    stream = io.BytesIO()
    _Canonical(stream, seen).dump(thing)
    return hashlib.sha256(stream.getvalue()).digest()


class _Canonical(cloudpickle.Pickler):  # type: ignore[misc]
    def __init__(self, stream: io.BytesIO, seen: Seen) -> None:
        super().__init__(stream, protocol=5)
        self.fast, self._seen = True, seen  # `seen` replaces the pickler's own memory

    def persistent_id(self, thing: Any) -> object:
        """What is pickled in place of the thing, or None for the thing itself."""
        if type(thing) in _VALUES:
            return None
        if isinstance(thing, set | frozenset):
            # Each member by itself, so that none depends on which came before it.
            return "set", tuple(sorted(_digest(each, self._seen.new_child()) for each in thing))
        if id(thing) in self._seen:
            return "again", self._seen[id(thing)][0]
        self._seen[id(thing)] = sum(map(len, self._seen.maps)), thing
        if isinstance(thing, dict) and not getattr(thing, "__dict__", None):
            named = (key for key in thing if not (isinstance(key, str) and key in _INCIDENTAL))
            keys = sorted(named, key=lambda key: _digest(key, self._seen.new_child()))
            return "dict", tuple((key, thing[key]) for key in keys)
        if isinstance(thing, types.CodeType):
            return "code", tuple(getattr(thing, part) for part in _CODE)
        if isinstance(thing, Game):
            return "game", thing.players, dumps(thing)
        if isinstance(thing, type | types.FunctionType):
            return _by_name_or_content(thing)
        return None


def _by_name_or_content(thing: type | types.FunctionType) -> object:
    home = str(thing.__module__)
    is_importable = home != "__main__" and home in sys.modules and "<" not in thing.__qualname__
    if is_importable and home.partition(".")[0] == "exactgames":  # its modules may move
        return "exactgames", thing.__qualname__
    if isinstance(thing, types.FunctionType) or is_importable:
        return None
    return "class", thing.__qualname__, thing.__bases__, dict(vars(thing))
