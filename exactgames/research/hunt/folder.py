"""The folder of a search: how far it has come, and what it has found."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from exactgames.formats import write
from exactgames.formats.files import read_text, write_file
from exactgames.formats.json_text import document_text
from exactgames.games.game import Game
from exactgames.support.errors import InputError, located

_FORMAT = "exactgames-hunt/1"
_ELSEWHERE = "choose another folder, or delete this one"


class Folder:
    """It belongs to one search, so that nothing of another's is overwritten or taken as done."""

    def __init__(self, path: Path, search: str, older_names: Sequence[str] = ()) -> None:
        self.path, self._search, self._older_names = path, search, older_names
        self._progress = path / "progress.json"
        self.counterexample = path / "counterexample.json"

    def open(self) -> tuple[int, dict[int, str]]:
        """How many trials are done, and the reasons of those among them that are undecided."""
        if self._progress.is_file():
            with located(str(self._progress)):
                return self._read_progress()
        with located(str(self.path)):
            try:
                self.path.mkdir(parents=True, exist_ok=True)
                in_use = any(self.path.iterdir())
            except OSError as error:
                raise InputError(f"cannot make this folder: {error.strerror}") from None
            if in_use:
                raise InputError("it holds other files: choose a new or an empty folder")
        self.save(0, {})
        return 0, {}

    def _read_progress(self) -> tuple[int, dict[int, str]]:
        text = read_text(self._progress)
        try:
            saved = json.loads(text)
            identity, done = (saved["format"], saved["search"]), saved["done"]
            undecided = {item["trial"]: str(item["reason"]) for item in saved["undecided"]}
            if not all(type(n) is int and 0 <= n <= done for n in (done, *undecided)):
                raise ValueError
        except (ValueError, TypeError, KeyError, RecursionError):
            raise InputError(f"it is damaged: {_ELSEWHERE}") from None
        if identity not in [(_FORMAT, name) for name in (self._search, *self._older_names)]:
            raise InputError(
                f"it is from a search with another conjecture, seed or settings: {_ELSEWHERE}"
            )
        return done, undecided

    def save(self, done: int, undecided: Mapping[int, str]) -> None:
        items = [{"trial": trial, "reason": reason} for trial, reason in undecided.items()]
        saved = {"format": _FORMAT, "search": self._search, "done": done, "undecided": items}
        write_file(self._progress, document_text(saved))

    def undecided(self, trial: int) -> Path:
        return self.path / f"undecided-{trial}.json"

    def evidence(self, name: str) -> Path:
        return self.path / f"{name}.json"

    def write_failure(
        self, game: Game, original: Game, evidence: Mapping[str, Any], replay: str | None
    ) -> None:
        write(original, self.path / "original.json")
        write(game, self.counterexample)
        for name, document in evidence.items():
            write_file(self.evidence(name), document_text(document))
        if replay:
            script = f"# Run this from the folder in which the search ran.\n{replay}\n"
            write_file(self.path / "replay.sh", script.encode(errors="surrogateescape"))
