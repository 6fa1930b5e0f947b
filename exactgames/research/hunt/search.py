"""One search: the trials in order, up to the first failure, which is then shrunk."""

from __future__ import annotations

import hashlib
import shlex
import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

from exactgames.formats import write
from exactgames.games.game import Game
from exactgames.research.hunt.cluster import ClusterWorkers
from exactgames.research.hunt.conjectures import Digests
from exactgames.research.hunt.dispatch import LocalWorkers, Workers, in_order
from exactgames.research.hunt.folder import Folder
from exactgames.research.hunt.referee import Job
from exactgames.research.hunt.result import HuntResult, Outcome, Undecided
from exactgames.research.hunt.sandbox import Sandboxes
from exactgames.research.hunt.shrinking import shrink
from exactgames.research.hunt.spaces import AllGames, with_fewer_players
from exactgames.support.budget import Deadline
from exactgames.support.errors import BudgetError
from exactgames.support.frozen import FrozenMap

DEFAULT_TRIAL_LIMIT = 10  # seconds
NOTHING_DECIDED = "no game was decided"
_GAMES = "0.1.0"  # the release since which a seed and settings have given the same games
_REDRAWS = 200
_SAVE_EVERY = 1.0  # seconds


@dataclass(frozen=True)
class Plan:
    job: Job
    trials: int
    jobs: int
    scheduler: str | None
    shrinks: bool
    deadline: Deadline


@dataclass(frozen=True)
class _Failure:
    original: Game
    game: Game
    outcome: Outcome


class Search:
    """`result` is true to what is known at any moment, so it may follow an interrupted `run`."""

    def __init__(self, plan: Plan, progress: Callable[[str], None]) -> None:
        self._plan, self._progress = plan, progress
        self.folder: Folder | None = None
        self._done = self._resumed = 0  # the trials before `_done` hold no counterexample
        self._undecided: dict[int, str] = {}
        self._failure: _Failure | None = None
        self._stop: str | None = None
        self._saved_at = time.monotonic()

    def run(self, place: Callable[[str], Path] | None) -> None:
        """`place` gives the folder, from a digest of the conjecture and the settings."""
        job, deadline = self._plan.job, self._plan.deadline
        try:
            with closing(Sandboxes(job, deadline)) as local:
                digest = local.load()
                if place:
                    self._open_folder(place, digest)
                # A failure is confirmed and shrunk in a process that has run no trial.
                with closing(Sandboxes(job, deadline, digest)) as fresh:
                    self._try_games(self._workers(local, digest), fresh)
                    if self._failure and self._plan.shrinks:
                        self._shrink(fresh, self._failure)
        except BudgetError as error:
            self._stop = str(error)
        except KeyboardInterrupt:
            self._stop = "interrupted"
            raise
        finally:
            self._save()

    def _open_folder(self, place: Callable[[str], Path], digests: Digests) -> None:
        job = self._plan.job
        search, *older = (
            hashlib.sha256(repr((each, job.space, job.trial_limit, _GAMES)).encode()).hexdigest()
            for each in digests
        )
        folder = Folder(place(search), search, older)
        self._done, self._undecided = folder.open()
        self.folder, self._resumed = folder, self._done

    def _workers(self, local: Sandboxes, digest: Digests) -> Workers:
        plan = self._plan
        if plan.scheduler is not None:
            return ClusterWorkers(plan.scheduler, plan.job, digest)
        return LocalWorkers(local, plan.jobs)

    def _try_games(self, workers: Workers, sandboxes: Sandboxes) -> None:
        with closing(workers):
            trials = range(self._done, self._plan.trials)
            for trial, outcome in in_order(workers, trials, self._between_batches):
                if outcome.holds is False:
                    game = self._plan.job.space.game(trial)
                    if (again := sandboxes.judge(game)).holds is False:
                        self._failure = _Failure(game, game, again)
                        self._save()
                        return
                    outcome = Outcome(None, "it failed once, but not when it was run again")
                if outcome.holds is None:
                    if self.folder:
                        write(self._plan.job.space.game(trial), self.folder.undecided(trial))
                    self._undecided[trial] = outcome.reason
                self._done = trial + 1

    def _between_batches(self) -> None:
        if time.monotonic() > self._saved_at + _SAVE_EVERY:
            self._save()
        undecided = f", {len(self._undecided):,} undecided" if self._undecided else ""
        self._progress(f"Tried {self._done:,} of {self._plan.trials:,} games{undecided}")
        self._plan.deadline.check()

    def _shrink(self, sandboxes: Sandboxes, failure: _Failure) -> None:
        def fails(game: Game) -> bool:
            outcome = sandboxes.judge(game)
            if outcome.holds is False:
                self._failure = replace(failure, game=game, outcome=outcome)
                self._progress(f"Shrinking a counterexample: {len(game):,} players")
            return outcome.holds is False

        self._progress(f"Shrinking a counterexample: {len(failure.game):,} players")
        game: Game | None = failure.game
        while game:
            # Where steps lead no further, a fresh game with fewer players may still fail.
            smaller = with_fewer_players(self._plan.job.space, len(shrink(game, fails)))
            game = next(filter(fails, islice(smaller, _REDRAWS)), None)

    def _reasons(self) -> dict[int, str]:
        """Ctrl-C can fall between noting an undecided trial and counting it as done."""
        return {trial: why for trial, why in self._undecided.items() if trial < self._done}

    def _save(self) -> None:
        if self.folder:
            self.folder.save(self._done, self._reasons())
            if found := self._failure:
                evidence = found.outcome.evidence
                self.folder.write_failure(found.game, found.original, evidence, self._replay())
        self._saved_at = time.monotonic()

    def _replay(self) -> str | None:
        job = self._plan.job
        if not (self.folder and self._failure and job.conjecture.argument):
            return None
        conjecture, game = (
            f"./{text}" if text.startswith(("-", "example:")) else text
            for text in (job.conjecture.argument, str(self.folder.counterexample))
        )
        words = ["exactgames", "hunt", conjecture, "--replay", game]
        if job.trial_limit != DEFAULT_TRIAL_LIMIT:
            words += ["--trial-limit", repr(job.trial_limit)]
        return shlex.join(words)

    def result(self) -> HuntResult:
        space, found = self._plan.job.space, self._failure
        done = min(self._done, self._plan.trials)  # an earlier run may have been asked for more
        undecided = tuple(
            Undecided(n, why, space.game(n)) for n, why in self._undecided.items() if n < done
        )
        passed = done - len(undecided)
        stop = self._stop or (None if passed else NOTHING_DECIDED)
        if found and self._stop:
            stop = f"{found.outcome.reason} (shrinking was cut short: {self._stop})"
        elif found:
            stop = found.outcome.reason
        return HuntResult(
            status="refuted" if found else "stopped" if stop else "not-refuted",
            reason=stop,
            tried=done + bool(found),
            passed=passed,
            resumed=min(self._resumed, done),
            exhausted=isinstance(space, AllGames) and done == space.size,
            undecided=undecided,
            counterexample=found.game if found else None,
            original=found.original if found else None,
            evidence=FrozenMap(found.outcome.evidence if found else {}),
            replay=self._replay(),
        )
