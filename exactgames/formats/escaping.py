"""Percent-encoding, for names that a format cannot hold as they are."""

from __future__ import annotations

import re
from urllib.parse import unquote

from exactgames.support.errors import InputError, quoted

NOTE = "exactgames: names are percent-encoded"
"""A file that holds this note has all its names encoded, and any other file none."""

_EMPTY = "%"
_UNSAFE = re.compile(r'[^ -~]|[%\\"]|\A | \Z| (?= )')


def encoded(name: str) -> str:
    """Printable ASCII, with no outer or doubled space.

    >>> encoded("Zoë 1"), decoded("Zo%C3%AB 1")
    ('Zo%C3%AB 1', 'Zoë 1')
    """
    return _UNSAFE.sub(_percent, name) or _EMPTY


def _percent(match: re.Match[str]) -> str:
    return "".join(f"%{byte:02X}" for byte in match[0].encode(errors="surrogatepass"))


def decoded(name: str) -> str:
    try:
        return "" if name == _EMPTY else unquote(name, errors="surrogatepass")
    except UnicodeDecodeError:
        raise InputError(f"{quoted(name)} is not percent-encoded UTF-8") from None
