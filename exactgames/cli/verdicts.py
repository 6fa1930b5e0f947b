"""The report of `check` on one certificate or profile."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import Any

from flint import fmpq

from exactgames.budget import Deadline
from exactgames.cli.evidence import Checked
from exactgames.cli.output import MOST_ROWS, by_label, status_line
from exactgames.errors import quoted
from exactgames.game import Game, player_data
from exactgames.numbers.algebraic import enclosure
from exactgames.numbers.exact import exact_decimal, exact_text, to_json
from exactgames.profiles import read_profile


class Report:
    """The same facts as JSON and as lines. It stays valid if a later step is cut short."""

    def __init__(self, game: Game, checked: Checked) -> None:
        self.game, self.checked = game, checked
        verdict = checked.verdict
        self.document: dict[str, Any] = {
            **({"line": checked.line} if checked.line else {}),
            "verdict": verdict.verdict,
            **({"claim": verdict.claim} if verdict else {"reason": verdict.reason}),
            "regrets": by_label(game, verdict.regrets),
        }
        self.lines = [str(verdict)]

    def add_gap(self, deadline: Deadline) -> None:
        from exactgames.solver.gap import measure_gap  # a plain check should not load the solver

        self.document.update(optimum=None, gap=None, gap_decimal=None, within_eps=None)
        with status_line("Computing the optimum"):
            optimum, gap, within_eps = measure_gap(self.game, self.checked.evidence, deadline)
        self.document.update(
            optimum=to_json(optimum),
            gap=to_json(gap),
            gap_decimal=exact_decimal(gap),
            within_eps=within_eps,
        )
        within = {None: "", True: ", within the eps claimed", False: ", NOT within the eps claimed"}
        self.lines += [
            "Computed by the solver, and not proved by the checker:",
            f"optimum: {exact_text(optimum, 13)}",
            f"gap:     {exact_text(gap)}{within[within_eps]}",
        ]

    def add_nearby(self, places: int, deadline: Deadline) -> None:
        """For a profile that fails, but may only have been rounded."""
        from exactgames.nearby import find_nearby

        name, worst = max(self.checked.verdict.regrets.items(), key=lambda pair: pair[1])
        self.document.update(worst_regret=to_json(worst), nearby=None)
        self.lines.append(
            "The profile is not exact, perhaps because its numbers are rounded. "
            f"The worst regret is about {exact_decimal(worst, 3)}, for {quoted(name)}."
        )
        given = read_profile(self.game, self.checked.evidence)
        centre = [x if isinstance(x, fmpq) else enclosure(x, fmpq(1, 10**30))[0] for x in given]
        with status_line("Looking for an exact equilibrium nearby"):
            radius, profile, distance = find_nearby(self.game, centre, places, deadline)
        self.document["nearby"] = by_label(self.game, profile)
        if profile is None or distance is None:
            self.lines.append(f"No exact equilibrium was found within {exact_decimal(radius)}.")
            return
        self.lines.append(
            "An exact equilibrium nearby, verified by the checker "
            f"(the greatest change is about {exact_decimal(distance, 2)}):"
        )
        pairs = zip(player_data(self.game), profile.values(), strict=True)
        self.lines += [f"  {p.label} = {exact_text(x)}" for p, x in islice(pairs, MOST_ROWS)]
        if len(profile) > MOST_ROWS:
            self.lines.append(f"  ... and {len(profile) - MOST_ROWS:,} more: see --json or -o")


def joint_document(reports: Sequence[Report]) -> dict[str, Any]:
    """The top level speaks of the first profile that was rejected, or else of the first."""
    first = next((report for report in reports if not report.checked.verdict), reports[0])
    if len(reports) == 1:
        return first.document
    return first.document | {"profiles": [report.document for report in reports]}


def joint_lines(reports: Sequence[Report]) -> list[str]:
    if len(reports) == 1:
        return reports[0].lines
    lines = []
    for report in reports:
        lines += [f"line {report.checked.line}: {report.lines[0]}", *report.lines[1:]]
    verified = sum(bool(report.checked.verdict) for report in reports)
    return [*lines, f"Exact equilibria: {verified:,} of {len(reports):,} profiles."]
