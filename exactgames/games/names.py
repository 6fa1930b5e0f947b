"""Players' names, which are any hashable values, and their labels, which are text."""

from __future__ import annotations

import re
import sys
import unicodedata
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import Any, cast

from exactgames.support.errors import InputError, quoted

Show = Callable[[object], str]

_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+>")


def did_you_mean(typed: object, names: Iterable[Hashable]) -> str:
    """Point to a name that differs only in type, letter case, outer spaces or form of accents."""

    def loosely(name: object) -> str:
        text = name if isinstance(name, str) else quoted(name)
        return unicodedata.normalize("NFKC", text).strip().casefold()

    wanted = loosely(typed)
    for name in names:
        if isinstance(name, str | int) and loosely(name) == wanted:
            return f" (did you mean {spelled_out(name)}?)"
    return ""


def spelled_out(name: object) -> str:
    """Quoted in ASCII, since two forms of an accent would look the same."""
    return quoted(name).encode("ascii", "backslashreplace").decode()


def is_hashable(name: object) -> bool:
    try:
        hash(name)
    except TypeError:
        return False
    return True


def index_names(entries: Sequence[Mapping[str, Any]]) -> dict[Hashable, int]:
    index: dict[Hashable, int] = {}
    for position, entry in enumerate(entries):
        name = entry.get("name") if isinstance(entry, Mapping) else None
        if name is None or not is_hashable(name):
            raise InputError(f"players[{position}] needs a name, neighbors and payoffs")
        if index.setdefault(name, position) != position:
            raise InputError(
                f"players[{position}]: repeated name {quoted(name)}, "
                f"already used by players[{index[name]}]"
            )
    return index


def labels_of(names: Sequence[Hashable], *, with_numpy_types: bool = False) -> list[str]:
    """Text names stay as they are. Others are printed, and numbered if that makes a clash.

    A numpy scalar inside a name is printed as a plain one, whatever numpy's version. Release 0.1.0
    left that to numpy 2, which writes np.int64(3): `with_numpy_types` gives those labels.
    """
    taken = {name for name in names if isinstance(name, str)}
    show_part = _with_numpy_type if with_numpy_types else repr
    labels = []
    with _numpy_printing(with_numpy_types):
        for position, name in enumerate(names):
            label = str.__str__(name) if isinstance(name, str) else _printed(name, str, show_part)
            while label in taken and not isinstance(name, str):
                label += f"#{position}"
            taken.add(label)
            labels.append(label)
    return labels


def _numpy_printing(with_types: bool) -> AbstractContextManager[object]:
    numpy = sys.modules.get("numpy")  # no name can hold its scalars unless it is loaded
    if numpy is None or numpy.__version__.startswith("1."):
        return nullcontext()
    return cast(
        AbstractContextManager[object], numpy.printoptions(legacy=False if with_types else "1.25")
    )


def _with_numpy_type(part: object) -> str:
    """As numpy 2 prints it, also under numpy 1."""
    text, kind = repr(part), type(part)
    if kind.__module__ != "numpy" or text.startswith("np."):
        return text
    return f"np.{text}_" if text in ("True", "False") else f"np.{kind.__name__}({text})"


def _printed(name: object, show: Show, show_part: Show) -> str:
    """Without what changes from run to run: the order of a set, and an address in memory."""
    if isinstance(name, frozenset):
        members = sorted(_printed(member, show, show_part) for member in name)
        return str(members) if show is str else f"frozenset({{{', '.join(members)}}})"
    if type(name) is tuple:
        parts = (_printed(part, show_part, show_part) for part in name)
        return f"({', '.join(parts)}{',' * (len(name) == 1)})"
    return show(name) if isinstance(name, str) else _ADDRESS.sub(">", show(name))
