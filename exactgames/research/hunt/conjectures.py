"""A conjecture in a form that can be sent to another process, and loaded there."""

from __future__ import annotations

import contextlib
import hashlib
import importlib
import inspect
import os
import pickle
import sys
import traceback
import types
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Literal

from exactgames.formats.files import read_text
from exactgames.games.game import Game
from exactgames.research.hunt.built_in import BUILT_IN
from exactgames.research.hunt.scores import BUILT_IN_SCORES
from exactgames.support.errors import InputError, located, quoted

Function = Callable[[Game], object]
_NAMED: dict[str, Function] = {**BUILT_IN, **BUILT_IN_SCORES}
_FILE_MODULE = "exactgames_conjecture"  # not __main__, so that a script's main part does not run


@dataclass(frozen=True)
class Conjecture:
    kind: Literal["built-in", "file", "module", "object"]
    home: str  # the file or the module
    name: str
    content: bytes = b""  # a file's text or an object's pickle: workers need no shared disk
    fingerprint: bytes = b""  # of an object, whose pickle differs from process to process

    @property
    def argument(self) -> str | None:
        """How the command line names it, if it can."""
        if self.kind == "built-in":
            return self.name
        return f"{self.home}:{self.name}" if self.home else None


def describe(conjecture: str | Function) -> Conjecture:
    """Read the user's way of naming a conjecture. None of its code runs yet."""
    if callable(conjecture):
        return _describe_object(conjecture)
    if isinstance(conjecture, str) and conjecture in _NAMED:
        return Conjecture("built-in", "", conjecture)
    home, _, name = conjecture.rpartition(":") if isinstance(conjecture, str) else ("", "", "")
    if name.isidentifier() and home.endswith(".py"):
        with located(home):
            return Conjecture("file", home, name, read_text(home).encode())
    if name.isidentifier() and all(part.isidentifier() for part in home.split(".")):
        return Conjecture("module", home, name)
    raise InputError(
        f"unknown conjecture {quoted(conjecture)} "
        f"(give FILE.py:FUNCTION, MODULE:FUNCTION or one of {', '.join(_NAMED)})"
    )


def _describe_object(function: Function) -> Conjecture:
    import cloudpickle

    from exactgames.research.hunt.fingerprints import fingerprint

    home, name = _home_and_name(function)
    try:
        content = cloudpickle.dumps(function)
    except Exception as error:
        raise InputError(
            f"the conjecture {quoted(name)} cannot be sent to another process: {error}"
        ) from None
    try:
        identity = fingerprint(function)
    except (RecursionError, pickle.PicklingError, ValueError):  # nested more deeply than it follows
        identity = content
    return Conjecture("object", home, name, content, identity)


def _home_and_name(function: Function) -> tuple[str, str]:
    """It has a home only if it can be imported from there."""
    name = getattr(function, "__name__", type(function).__name__)
    home = getattr(function, "__module__", "")
    importable = home != "__main__" and getattr(sys.modules.get(home), name, None) is function
    return home if importable else "", name


def load(conjecture: Conjecture) -> tuple[Function, str]:
    """Run the user's code. Returns the function, and a digest that changes with its source."""
    if conjecture.kind == "built-in":
        return _NAMED[conjecture.name], conjecture.name
    place = conjecture.argument or conjecture.name
    try:
        function, source = _load(conjecture)
    except BaseException as error:
        raise InputError(f"{place}: cannot load it: {error_text(error)}") from None
    if not callable(function):
        raise InputError(f"{place}: there is no function {quoted(conjecture.name)}")
    return function, _digest(conjecture.name, conjecture.fingerprint + source)


def older_digests(function: Function) -> Iterator[str]:
    """What an earlier release may have called this object, worked out only on demand."""
    from exactgames.research.hunt.first_release import first_pickles

    home, name = _home_and_name(function)
    for pickled in first_pickles(function):
        yield _digest(name, pickled + _source(sys.modules.get(home)))


def _digest(name: str, identity: bytes) -> str:
    return hashlib.sha256(name.encode() + b"\0" + identity).hexdigest()


def _load(conjecture: Conjecture) -> tuple[Any, bytes]:
    if conjecture.kind == "object":
        return pickle.loads(conjecture.content), _source(sys.modules.get(conjecture.home))
    if conjecture.kind == "module":
        sys.path.append(os.getcwd())
        module = importlib.import_module(conjecture.home)
        return getattr(module, conjecture.name, None), conjecture.home.encode() + _source(module)
    sys.path.append(os.path.dirname(os.path.abspath(conjecture.home)))
    module = sys.modules[_FILE_MODULE] = types.ModuleType(_FILE_MODULE)
    module.__file__ = conjecture.home
    code = compile(conjecture.content.decode(), conjecture.home, "exec", dont_inherit=True)
    exec(code, vars(module))
    return getattr(module, conjecture.name, None), conjecture.content


def _source(module: types.ModuleType | None) -> bytes:
    with contextlib.suppress(OSError, TypeError):
        if module is not None:
            return inspect.getsource(module).encode()
    return b""


def error_text(error: BaseException) -> str:
    """One line: the exception, and the place in the user's function that led to it."""
    text = f"{type(error).__name__}: {str(error)[:300]}".removesuffix(": ")
    ours = (os.path.dirname(__file__), os.path.dirname(importlib.__file__), "<frozen")
    for frame in traceback.extract_tb(error.__traceback__):
        if not frame.filename.startswith(ours):
            return f"{text} ({frame.filename}, line {frame.lineno})"
    return text
