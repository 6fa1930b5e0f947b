"""Results as CSV. Each exact number has a decimal beside it, for spreadsheets and plots."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from exactgames.formats.json_text import one_line
from exactgames.formats.sheets import csv_text, guarded
from exactgames.games.game import Game, player_data
from exactgames.numbers.exact import exact_decimal, to_json

_DIGITS = 15
_RADICALS = re.compile(r"(?:sqrt|[-+*/() 0-9]){1,1000}")


def table_csv(names: Sequence[str], numbers: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    """Each row has text for the columns `names`, and then exact numbers for `numbers`."""
    header = [*names, *numbers, *(f"{column}_decimal" for column in numbers)]
    body = (
        [
            *map(guarded, row[: len(names)]),
            *map(_exact, row[len(names) :]),
            *(exact_decimal(number, _DIGITS) for number in row[len(names) :]),
        ]
        for row in rows
    )
    return csv_text([header, *body])


def profile_csv(
    game: Game, profile: Mapping[Any, Any] | None, payoffs: Mapping[Any, Any] | None
) -> str:
    """One row a player, which `check` reads back. With no profile there is only the header."""
    pairs = zip(player_data(game), game.players, strict=True)
    rows = [(p.label, profile[name], payoffs[name]) for p, name in pairs if profile and payoffs]
    return table_csv(["player"], ["strategy", "payoff"], rows)


def _exact(number: Any) -> str:
    """A fraction or radicals, and failing that the JSON form."""
    form = to_json(number)
    if isinstance(form, str):
        return form
    return text if _RADICALS.fullmatch(text := str(number)) else one_line(form)
