"""What the `policy` and `equilibria` commands share: an option, and ways to show sets."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import Any

import click

from exactgames.algebra.intervals import PublicInterval
from exactgames.cli.output import print_table, say
from exactgames.games.game import Game, player_data
from exactgames.numbers.exact import exact_text, to_json
from exactgames.policy.effort import DEFAULT_BUDGET

MOST_ROWS = 60

budget_option = click.option(
    "--budget",
    type=click.IntRange(min=1),
    default=DEFAULT_BUDGET,
    show_default=True,
    metavar="STEPS",
    help="Stop, with exit code 3, if one player takes more steps than this.",
)


def labels(game: Game) -> dict[Any, str]:
    return {name: p.label for name, p in zip(game.players, player_data(game), strict=True)}


def interval_text(interval: PublicInterval) -> str:
    low, high = interval
    return exact_text(low) if low == high else f"[{exact_text(low)}, {exact_text(high)}]"


def intervals_text(intervals: Sequence[PublicInterval]) -> str:
    return first_few(map(interval_text, intervals), len(intervals), 8) or "nothing"


def intervals_json(intervals: Iterable[PublicInterval]) -> list[list[Any]]:
    return [[to_json(low), to_json(high)] for low, high in intervals]


def profile_json(label: Mapping[Any, str], profile: Mapping[Any, Any]) -> dict[str, Any]:
    return {label[name]: to_json(strategy) for name, strategy in profile.items()}


def first_few(words: Iterable[str], count: int, most: int = 20) -> str:
    more = f", and {count - most:,} more" if count > most else ""
    return ", ".join(islice(words, most)) + more


def print_rows(headers: Sequence[str], rows: Iterable[Sequence[str]], count: int) -> None:
    print_table(headers, islice(rows, MOST_ROWS))
    if count > MOST_ROWS:
        say(f"... and {count - MOST_ROWS:,} more: --json gives everything")
