"""What `check` is given, in any format, and what the checker says of it."""

from __future__ import annotations

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from exactgames.budget import Deadline, OutOfTime
from exactgames.errors import located
from exactgames.formats import first_word
from exactgames.formats.files import Damaged, read_text
from exactgames.formats.json_text import with_plain_symbols
from exactgames.formats.profile_files import load_profiles, most_places
from exactgames.game import Game
from exactgames.verification import Verdict, check, check_text

_CERTIFICATE_MARK = "exactgames-certificate"
_LEAST_SECONDS = 2  # so that a quick verdict is given, however short the time limit


class Checked(NamedTuple):
    verdict: Verdict
    evidence: Any
    places: int | None = None  # of a bare profile whose numbers may have been rounded
    line: int | None = None  # of a profile from Gambit


@contextmanager
def cut_short_at(deadline: Deadline) -> Iterator[None]:
    """The checker knows no clock, so an alarm stops it, on systems that have one."""
    seconds = deadline.remaining()
    has_alarm = hasattr(signal, "SIGALRM") and threading.current_thread() is threading.main_thread()
    if seconds is None or not has_alarm:
        yield
        return

    def stop(*_: object) -> None:
        raise OutOfTime("the time limit was reached before there was a verdict")

    usual = signal.signal(signal.SIGALRM, stop)
    signal.setitimer(signal.ITIMER_REAL, min(max(seconds, _LEAST_SECONDS), 10**8))
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, usual)


def check_file(game: Game, path: str, max_work: int) -> list[Checked]:
    """Gambit's output can hold several profiles. Any other file gives one verdict."""
    with located(path):
        try:
            text = read_text(path)
        except Damaged as error:
            return [Checked(Verdict("rejected", reason=str(error)), None)]
        if not text.strip():
            return [Checked(Verdict("rejected", reason="the file is empty (truncated?)"), None)]
        if _CERTIFICATE_MARK in text:
            return [Checked(*check_text(game, text, max_work))]
        if first_word(text) in ("{", "["):
            verdict, profile = check_text(game, with_plain_symbols(text), max_work)
            places = most_places([*profile.values()]) if isinstance(profile, dict) else None
            return [Checked(verdict, profile, places)]
        return [
            Checked(check(game, strategies, max_work=max_work), strategies, places, line)
            for strategies, places, line in load_profiles(game, text)
        ]
