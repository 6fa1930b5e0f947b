"""What the `policy` and `equilibria` commands share: an option, and ways to show sets."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import Any

import click

from exactgames.algebra.intervals import PublicInterval
from exactgames.cli.output import print_table, say
from exactgames.games.effort import DEFAULT_BUDGET
from exactgames.numbers.exact import to_json

MOST_ROWS = 60

budget_option = click.option(
    "--budget",
    type=click.IntRange(min=1),
    default=DEFAULT_BUDGET,
    show_default=True,
    metavar="STEPS",
    help="Stop, with exit code 3, if one player takes more steps than this.",
)


def intervals_json(intervals: Iterable[PublicInterval]) -> list[list[Any]]:
    return [[to_json(low), to_json(high)] for low, high in intervals]


def profile_json(label: Mapping[Any, str], profile: Mapping[Any, Any]) -> dict[str, Any]:
    return {label[name]: to_json(strategy) for name, strategy in profile.items()}


def print_rows(headers: Sequence[str], rows: Iterable[Sequence[str]], count: int) -> None:
    print_table(headers, islice(rows, MOST_ROWS))
    if count > MOST_ROWS:
        say(f"... and {count - MOST_ROWS:,} more: --json gives everything")
