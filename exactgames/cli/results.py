"""Showing a solver's result, to people and to scripts."""

from __future__ import annotations

from typing import Any

from flint import fmpq

from exactgames.cli.output import by_label, print_table, say
from exactgames.games.game import Game
from exactgames.numbers.rational import decimal_text
from exactgames.solver.findings import profile_table, summary
from exactgames.solver.result import Result
from exactgames.support.text import MOST_ROWS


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
        print_table(*profile_table(result, MOST_ROWS))
        if len(game) > MOST_ROWS:
            say(f"... and {len(game) - MOST_ROWS:,} more: --json and -o give all players in full")
        say()
    for name, text in summary(result):
        say(f"{name + ':':<14}{text}")


def progress_text(value: fmpq | None, bound: fmpq | None) -> str:
    known = [(name, x) for name, x in (("best", value), ("bound", bound)) if x is not None]
    parts = [f"{name} {decimal_text(x, 10)}" for name, x in known]
    if value is not None and bound is not None:
        parts.append(f"gap {decimal_text(abs(bound - value), 2)}")
    return "Solving: " + ", ".join(parts)
