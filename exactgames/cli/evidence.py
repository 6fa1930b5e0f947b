"""What `check` is given, in any format, and what the checker says of it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from exactgames.formats import first_word
from exactgames.formats.distribution_files import load_distribution
from exactgames.formats.files import Damaged, read_text
from exactgames.formats.json_text import with_plain_symbols
from exactgames.formats.profile_files import load_profiles, most_places
from exactgames.games.game import Game
from exactgames.support.errors import InputError, located
from exactgames.verification.verdicts import Verdict, check, check_text

_CERTIFICATE_MARK = "exactgames-certificate"


class Checked(NamedTuple):
    verdict: Verdict
    evidence: Any
    places: int | None = None  # of a bare profile whose numbers may have been rounded
    line: int | None = None  # of a profile from Gambit


def check_file(
    game: Game, path: str, max_work: int, question: Mapping[str, Any] | None
) -> list[Checked]:
    """Gambit's output can hold several profiles. Any other file gives one verdict."""
    with located(path):
        try:
            text = read_text(path)
        except Damaged as error:
            return [Checked(Verdict("rejected", reason=str(error)), None)]
        if not text.strip():
            raise InputError("the file is empty")
        if _CERTIFICATE_MARK in text:
            return [Checked(*check_text(game, text, max_work, question))]
        if first_word(text) in ("{", "["):
            verdict, profile = check_text(game, with_plain_symbols(text), max_work, question)
            places = most_places([*profile.values()]) if isinstance(profile, dict) else None
            return [Checked(verdict, profile, places)]
        if (found := load_distribution(game, text)) is not None:
            return [Checked(check(game, found, max_work=max_work, question=question), found)]
        return [
            Checked(check(game, given, max_work=max_work, question=question), given, places, line)
            for given, places, line in load_profiles(game, text)
        ]
