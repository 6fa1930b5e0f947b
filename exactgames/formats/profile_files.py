"""Profiles as CSV, or as the `NE,...` lines that Gambit's solvers print."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import fmpq

from exactgames.formats.json_text import parse_json
from exactgames.formats.sheets import Sheet, headless_sheet, player_rows, player_sheet
from exactgames.games.game import Game, player_data
from exactgames.numbers.rational import decimal_places, decimal_text, parse_rational
from exactgames.support.errors import InputError, located, quoted, warn

_HEADINGS = dict.fromkeys(("strategy", "probability", "paction1"), "strategy")
_NE_LINE = re.compile(r"\s*\"?(?:NE|convex-[0-9]+)\"?[ ]*([,;\t])(.*)", re.I)
# What the verbose modes of Gambit's solvers print on the way.
_PROGRESS = re.compile(r"(?:candidate|singular|budget-exceeded|start|end|pert|iter-.*|[-+.0-9e]+)")
_FINEST_PLACES = 6  # Gambit's default, and the precision assumed of its approximate fractions
_SUM_TOLERANCE = fmpq(1, 10**5)  # for a pair of its rounded probabilities


class Profile(NamedTuple):
    """`strategies` go by label, and are text or JSON, for the checker to read."""

    strategies: dict[str, Any]
    places: int | None  # of the longest decimal, if any number may have been rounded
    line: int | None = None


def most_places(numbers: Sequence[Any]) -> int | None:
    places = (decimal_places(number) for number in numbers if isinstance(number, str))
    return max(filter(None, places), default=None)


def load_profiles(game: Game, text: str) -> list[Profile]:
    if sheet := player_sheet(text, _HEADINGS):
        return [_from_sheet(game, sheet)]
    lines = dict(enumerate(re.split(r"\r\n|\r|\n", text), 1))
    tagged = {number: match for number, line in lines.items() if (match := _NE_LINE.match(line))}
    # `NE,1/2` could only be a player of that name.
    if any(match[1] in match[2] for match in tagged.values()):
        for number in sorted(lines.keys() - tagged):
            with located(f"line {number}"):
                _refuse_damaged_tag(lines[number], 2 * len(game))
        return [_from_gambit(game, number, *match.groups()) for number, match in tagged.items()]
    if sheet := headless_sheet(game, text, "strategy"):
        return [_from_sheet(game, sheet)]
    raise InputError(
        "there is no profile in it: expected a JSON object, a CSV file with the columns player "
        "and strategy, or lines that start with `NE,`. A distribution has a column probability, "
        "and one for each player"
    )


def _refuse_damaged_tag(line: str, width: int) -> None:
    """To skip a profile would let the verdict seem to cover it."""
    tag, *cells = (cell.strip(' "') for cell in re.split("[,;\t]", line.rstrip(", ;\t")))
    numeric = sum(bool(re.fullmatch("[-+./0-9eE]+", cell)) for cell in cells)
    if numeric >= width and not _PROGRESS.fullmatch(tag):
        raise InputError(f"this looks like a profile, but it starts with {quoted(tag)}, not NE")


def _from_sheet(game: Game, sheet: Sheet) -> Profile:
    strategies = {}
    for row in player_rows(game, sheet, ["strategy"]):
        with located(f"line {row.line}"):
            if not (cell := row.numbers.get("strategy")):
                raise InputError("the strategy is missing")
            strategies[player_data(game)[row.player].label] = _strategy(cell)
    return Profile(strategies, most_places(list(strategies.values())))


def _strategy(cell: str) -> Any:
    if re.fullmatch(r"([0-9]+\.?[0-9]*|\.[0-9]+)\s*%", cell):
        return cell[:-1].strip() + "e-2"
    return parse_json(cell) if cell.startswith("{") else cell


def _from_gambit(game: Game, line: int, delimiter: str, rest: str) -> Profile:
    """Gambit gives the probability of every action, and a strategy is that of the second."""
    cells = [cell.strip(' "').replace(",", ".") for cell in rest.rstrip(", ;\t").split(delimiter)]
    players = player_data(game)
    with located(f"line {line}"):
        if len(cells) != 2 * len(players):
            raise InputError(
                f"{len(cells):,} probabilities, but {len(players):,} players with two actions "
                f"each need {2 * len(players):,}"
            )
        strategies, rescaled = {}, False
        for player, pair in zip(players, zip(cells[::2], cells[1::2], strict=True), strict=True):
            with located(f"player {quoted(player.label)}"):
                second, both = _pair(pair)
            strategies[player.label], rescaled = str(second / both), rescaled or both != 1
    if rescaled:
        warn(f"line {line}: rounded probabilities that do not sum to 1 were scaled so that they do")
    approximate = _FINEST_PLACES if any("/" in cell for cell in cells) else None
    return Profile(strategies, most_places(cells) or approximate, line)


def _pair(cells: Sequence[str]) -> tuple[fmpq, fmpq]:
    """The second probability, and the sum, which only rounding may keep from being 1."""
    first, second = map(parse_rational, cells)
    places = most_places(cells)
    slack = max(_SUM_TOLERANCE, fmpq(1, 10 ** min(places, _FINEST_PLACES))) if places else 0
    if abs(first + second - 1) > slack:
        raise InputError(f"its probabilities sum to {decimal_text(first + second, 10)}, not to 1")
    return second, first + second
