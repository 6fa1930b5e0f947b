"""What reaches the terminal. Users' text passes through here, so that it stays text."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from enum import IntEnum
from typing import Any, TextIO

from exactgames.formats.json_text import document_text


class Exit(IntEnum):
    OK = 0
    NO = 1
    BAD_INPUT = 2
    STOPPED = 3
    INTERNAL_ERROR = 70
    INTERRUPTED = 130
    BROKEN_PIPE = 141


def printable(text: str) -> str:
    """Spell out control characters, which a terminal would obey.

    >>> printable("é\\x1b[2J")
    'é\\\\x1b[2J'
    """
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def say(line: str = "") -> None:
    """Print one line of the result."""
    _write(sys.stdout, printable(line) + "\n")


def complain(line: str) -> None:
    _write(sys.stderr, f"exactgames: {printable(line)}\n")


def print_json(document: Mapping[str, Any]) -> None:
    _write(sys.stdout, document_text(document))


def print_table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(*headers, box=None, pad_edge=False)
    for row in rows:
        table.add_row(*(Text(printable(cell)) for cell in row))
    console = Console(width=10_000, highlight=False)  # numbers must not be wrapped or cropped
    with console.capture() as captured:
        console.print(table)
    _write(sys.stdout, "".join(line.rstrip() + "\n" for line in captured.get().splitlines()))


@contextmanager
def status_line(text: str) -> Iterator[Callable[[str], None]]:
    """Show a spinner and a line that can be replaced, on stderr and on a terminal only."""
    if not sys.stderr.isatty():
        yield lambda text: None
        return
    from rich.console import Console
    from rich.text import Text

    with Console(stderr=True).status(Text(printable(text))) as status:
        yield lambda text: status.update(Text(printable(text)))


def _write(stream: TextIO, text: str) -> None:
    encoding = stream.encoding or "utf-8"
    if not encoding.lower().startswith("utf"):
        text = text.replace("≈", "~")
    stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
    stream.flush()
