"""From a file's bytes to its text, however an editor or a spreadsheet saved it."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from exactgames.support.errors import InputError, quoted, warn

# UTF-32's mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding\s*=\s*["']([-\w.]{1,40})["']""")
_ASSUMED: ContextVar[str | None] = ContextVar("encoding", default=None)


@contextmanager
def assumed_encoding(encoding: str | None) -> Iterator[None]:
    """Read in this encoding the files that are not Unicode and do not name their own."""
    if encoding is not None:
        _decoded(b"    ", encoding, "ignore")
    token = _ASSUMED.set(encoding or _ASSUMED.get())
    try:
        yield
    finally:
        _ASSUMED.reset(token)


def decode(data: bytes, name: str) -> str:
    """The text. `name` is the file's, for a warning."""
    if data.startswith(b"PK\x03\x04"):
        raise InputError("this is a workbook or a zip archive: save it as CSV, or unpack it")
    encoding = _marked(data) or _declared(data)
    if encoding is None:
        try:
            return data.decode("utf-8")
        except UnicodeDecodeError as error:
            encoding = _ASSUMED.get()
            if encoding is None:
                return _guessed(data, error.start, name)
    return _decoded(data, encoding).lstrip("\N{BYTE ORDER MARK}")


def _marked(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # All our formats are mostly ASCII, which UTF-16 pads with zero bytes on one side.
    even, odd = data[:200:2].count(0), data[1:200:2].count(0)
    if abs(even - odd) > min(len(data), 200) // 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _declared(data: bytes) -> str | None:
    match = _XML_DECLARATION.match(data)
    # A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    return match[1].decode() if match and not match[1].lower().startswith(b"utf") else None


def _decoded(data: bytes, encoding: str, errors: str = "strict") -> str:
    try:
        return data.decode(encoding, errors)
    except UnicodeDecodeError as error:
        raise InputError(f"byte {error.start + 1:,} is not valid {encoding} text") from None
    except (LookupError, ValueError):
        raise InputError(f"the encoding {quoted(encoding)} is unknown") from None


def _guessed(data: bytes, position: int, name: str) -> str:
    """Code pages agree on digits and ASCII, so a wrong guess can only misspell a name."""
    line = data.count(b"\n", 0, position) + 1
    advice = "save the file as UTF-8, or name its code page with --encoding"
    if not data.decode("utf-8", "ignore").isascii():
        # UTF-8 with a stray byte, or a code page of two bytes a letter: a guess would garble it.
        raise InputError(f"line {line}: the encoding is partly UTF-8, and partly not: {advice}")
    try:
        text = data.decode("cp1252")
    except UnicodeDecodeError:
        raise InputError(f"line {line}: the encoding is not UTF-8: {advice}") from None
    sample = text[max(0, position - 10) : position + 10]
    warn(
        f"{name}: line {line}: the encoding is not UTF-8, and was taken to be Windows-1252, "
        f"which gives {quoted(sample)}. If that is wrong, {advice}"
    )
    return text
