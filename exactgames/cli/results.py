"""Showing a solver's result, to people and to scripts."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import islice
from typing import Any

from flint import fmpq

from exactgames.cli.output import print_table, say
from exactgames.game import Game, player_data, player_index
from exactgames.numbers.exact import exact_text, to_exact, to_json
from exactgames.numbers.rational import decimal_text
from exactgames.solver.result import Result

_MOST_ROWS = 40
_MEASURES = {"maximin": "least payoff", "spread": "spread"}
_OPTIMALITY = {
    "certified": "certified (value and bound are equal)",
    "symbolic": "symbolic (the solver computed that this is the optimum; the checker proved only "
    "the bound)",
    "approximate": "approximate",
}


def by_label(game: Game, numbers: Mapping[Any, Any] | None) -> dict[str, Any] | None:
    if numbers is None:
        return None
    players = player_data(game)
    return {players[player_index(game, name)].label: to_json(x) for name, x in numbers.items()}


def result_document(game: Game, result: Result) -> dict[str, Any]:
    return {
        "status": result.status,
        "objective": result.objective,
        "profile": result.certificate["profile"],
        "payoffs": by_label(game, result.payoffs),
        "value": result.certificate["value"],
        "bound": result.certificate["bound"],
        "optimality": result.optimality,
        "shortfalls": by_label(game, result.shortfalls),
        "claim": result.claim,
        "reason": result.reason,
    }


def print_result(game: Game, result: Result) -> None:
    if result.profile and result.payoffs:
        columns = (player_data(game), result.profile.values(), result.payoffs.values())
        rows = ((p.label, exact_text(x), exact_text(y)) for p, x, y in zip(*columns, strict=True))
        print_table(("player", "P(action 1)", "payoff"), islice(rows, _MOST_ROWS))
        if len(game) > _MOST_ROWS:
            say(f"... and {len(game) - _MOST_ROWS:,} more: --json and -o give all players in full")
        say()
    for name, text in _summary(result):
        say(f"{name + ':':<14}{text}")


def _summary(result: Result) -> list[tuple[str, str]]:
    lines = [("status", result.status + (f" ({result.reason})" if result.reason else ""))]
    if result.value is not None:
        weighted = "weights" in result.certificate["question"]
        measure = _MEASURES.get(result.objective, "weighted sum" if weighted else "welfare")
        lines.append((measure, exact_text(result.value, 13)))
    if result.bound is not None:
        lines.append(("bound", exact_text(result.bound, 13)))
    if result.optimality:
        lines.append(("optimality", _OPTIMALITY[result.optimality]))
    for name, amount in islice(result.shortfalls.items(), _MOST_ROWS):
        lines.append(("shortfall", f"{name} misses its bound by {exact_text(to_exact(amount))}"))
    if len(result.shortfalls) > _MOST_ROWS:
        lines.append(("shortfall", f"{len(result.shortfalls) - _MOST_ROWS:,} more, in --json"))
    return [*lines, ("verified", result.claim)]


def progress_text(value: fmpq | None, bound: fmpq | None) -> str:
    known = [(name, x) for name, x in (("best", value), ("bound", bound)) if x is not None]
    parts = [f"{name} {decimal_text(x, 10)}" for name, x in known]
    if value is not None and bound is not None:
        parts.append(f"gap {decimal_text(abs(bound - value), 2)}")
    return "Solving: " + ", ".join(parts)
