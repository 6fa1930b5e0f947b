"""What reaches the terminal. Users' text passes through here, so that it stays text."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from enum import IntEnum
from typing import Any, TextIO

import click

from exactgames.formats.json_text import document_text
from exactgames.games.forests import parts_in_words
from exactgames.games.game import Game, adjacency, player_data, player_index
from exactgames.numbers.exact import to_json
from exactgames.support.budget import Deadline, cut_short_at, now
from exactgames.support.errors import BudgetError, InputError
from exactgames.support.text import aligned, counted, printable


class Exit(IntEnum):
    OK = 0
    NO = 1
    BAD_INPUT = 2
    STOPPED = 3
    INTERNAL_ERROR = 70
    INTERRUPTED = 130
    BROKEN_PIPE = 141


EXITS = {"solved": Exit.OK, "infeasible": Exit.NO, "stopped": Exit.STOPPED}  # by status
UNCONFIRMED_KEY = "not_confirmed_by_checker"  # in JSON, it lists the other keys of which that is so


def by_label(game: Game, numbers: Mapping[Any, Any] | None) -> dict[str, Any] | None:
    if numbers is None:
        return None
    players = player_data(game)
    return {players[player_index(game, name)].label: to_json(x) for name, x in numbers.items()}


def say(line: str = "") -> None:
    """Print one line of the result."""
    _write(sys.stdout, printable(line) + "\n")


def complain(line: str) -> None:
    print_error([f"exactgames: {line}"])


def print_error(lines: Iterable[str]) -> None:
    with suppress(InputError, BrokenPipeError):  # the exit code must still tell what happened
        _write(sys.stderr, "".join(printable(line) + "\n" for line in lines))


def announce(path: str, game: Game) -> None:
    """Say that a game was written, unless it went to where this would go."""
    if os.path.isfile(path) and not path.startswith("/dev/"):
        parts = parts_in_words(adjacency(game))
        layout = "" if parts == "1 tree" else f" in {parts}"
        say(f"Wrote {path}: {counted(len(game), 'player')}{layout}.")


def print_json(document: Mapping[str, Any]) -> None:
    _write(sys.stdout, document_text(document))


def print_table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    _write(sys.stdout, "".join(line + "\n" for line in aligned([headers, *rows])))


def draw(thing: object, path: str | None, deadline: Deadline, network_only: bool = False) -> bool:
    """False if no time was left for it."""
    if path is None:
        return True
    from exactgames.display.plots import plot

    try:
        with status_line("Drawing"), cut_short_at(deadline.for_drawing()):
            plot(thing, path, network_only=network_only)
    except BudgetError as error:
        complain(f"{path} was not drawn: {error}")
        return False
    return True


def started_at() -> float:
    """When the running command began, which `main` notes."""
    start: float = click.get_current_context().obj
    return start


def shows_progress() -> bool:
    return bool(sys.stderr and sys.stderr.isatty())


@contextmanager
def status_line(text: str) -> Iterator[Callable[[str], None]]:
    """Show a spinner, the time so far and a line that can be replaced. On a terminal only."""
    if not shows_progress():
        yield lambda text: None
        return
    from rich.console import Console
    from rich.text import Text

    class Line:
        words, start = text, started_at()

        def __rich__(self) -> Text:
            return Text(f"{now() - self.start:.0f} s  {printable(self.words)}")

    with Console(stderr=True).status(line := Line()):
        yield lambda text: setattr(line, "words", text)


def _write(stream: TextIO | None, text: str) -> None:
    if stream is None:  # closed by the caller, who wants the exit code alone
        return
    encoding = stream.encoding or "utf-8"
    if not encoding.lower().startswith("utf"):
        text = text.replace("≈", "~")
    with writing_to(stream):
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        stream.flush()


@contextmanager
def writing_to(stream: TextIO) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        discard(stream)
        if isinstance(error, BrokenPipeError):
            raise
        raise InputError(f"cannot write the output: {error.strerror}") from None


def discard(stream: TextIO) -> None:
    """Python flushes once more when it ends, and a failure then would change the exit code."""
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())
