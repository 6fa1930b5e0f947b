"""The folder of a search: how far it has come, and what it has found."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from exactgames.formats import write
from exactgames.formats.files import make_folder, read_text, write_file
from exactgames.formats.json_text import document_text
from exactgames.games.game import Game
from exactgames.support.errors import InputError, located

_FORMAT = "exactgames-hunt/1"
_ELSEWHERE = "choose another folder, or delete this one"


class Checkpoint(NamedTuple):
    done: int  # trials
    undecided: dict[int, str]  # the reasons, by trial
    record: int | None = None  # the trial with the highest number, if one is maximised


class Folder:
    """It belongs to one search, so that nothing of another's is overwritten or taken as done.

    A search has `older_names` if its name depends on Python objects.
    """

    def __init__(
        self,
        path: Path,
        search: str,
        older_names: Iterable[str] | None = None,
        finding: str = "counterexample",
    ) -> None:
        self.path, self._search, self._older_names = path, search, older_names
        self._progress = path / "progress.json"
        self.finding = path / f"{finding}.json"

    def open(self) -> Checkpoint:
        if self._progress.is_file():
            with located(str(self._progress)):
                return self._read_progress()
        make_folder(self.path)
        with located(str(self.path)):
            try:
                in_use = any(self.path.iterdir())
            except OSError as error:
                raise InputError(f"cannot read this folder: {error.strerror}") from None
            if in_use:
                raise InputError("it holds other files: choose a new or an empty folder")
        self.save(progress := Checkpoint(0, {}))
        return progress

    def _read_progress(self) -> Checkpoint:
        text = read_text(self._progress)
        try:
            saved = json.loads(text)
            form, search, done = saved["format"], saved["search"], saved["done"]
            undecided = {item["trial"]: str(item["reason"]) for item in saved["undecided"]}
            trials = (done, *undecided, saved.get("record", 0))
            if not all(type(n) is int and 0 <= n <= done for n in trials):
                raise ValueError
        except (ValueError, TypeError, KeyError, RecursionError):
            raise InputError(f"it is damaged: {_ELSEWHERE}") from None
        if form != _FORMAT or not (search == self._search or search in (self._older_names or ())):
            raise InputError(self._refusal())
        return Checkpoint(done, undecided, saved.get("record"))

    def _refusal(self) -> str:
        text = f"it is from a search with another conjecture, seed or settings: {_ELSEWHERE}"
        if self._older_names is None:
            return text
        return (
            f"{text}. If you are sure that they are the same, and only Python or a package has "
            f'changed, set "search" in that file to "{self._search}"'
        )

    def save(self, progress: Checkpoint) -> None:
        done, undecided, record = progress
        items = [{"trial": trial, "reason": reason} for trial, reason in undecided.items()]
        saved = {"format": _FORMAT, "search": self._search, "done": done, "undecided": items}
        write_file(
            self._progress, document_text(saved if record is None else saved | {"record": record})
        )

    def undecided(self, trial: int) -> Path:
        return self.path / f"undecided-{trial}.json"

    def evidence(self, name: str) -> Path:
        return self.path / f"{name}.json"

    def write_finding(
        self, game: Game, original: Game, evidence: Mapping[str, Any], replay: str | None
    ) -> None:
        write(original, self.path / "original.json")
        write(game, self.finding)
        for name, document in evidence.items():
            write_file(self.evidence(name), document_text(document))
        if replay:
            script = f"# Run this from the folder in which the search ran.\n{replay}\n"
            write_file(self.path / "replay.sh", script.encode(errors="surrogateescape"))
