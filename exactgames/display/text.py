"""Wording that the terminal, notebooks and pictures share."""

from __future__ import annotations

from itertools import islice
from typing import TYPE_CHECKING

from exactgames.game import Player, player_data
from exactgames.numbers.exact import Number, exact_text, to_exact

if TYPE_CHECKING:
    from exactgames.solver.result import Result

MOST_ROWS = 40
_MEASURES = {"maximin": "least payoff", "spread": "spread"}
_OPTIMALITY = {
    "certified": "certified (value and bound are equal)",
    "symbolic": "symbolic (the solver computed that this is the optimum; the checker proved only "
    "the bound)",
    "approximate": "approximate",
}


def printable(text: str) -> str:
    """Spell out control characters, which a terminal would obey.

    >>> printable("é\\x1b[2J")
    'é\\\\x1b[2J'
    """
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def shortened(text: str, width: int) -> str:
    """Printable, and at most `width` characters long.

    >>> shortened("Archimedes", 6)
    'Archi…'
    """
    text = printable(text[: width + 1])
    return text if len(text) <= width else text[: width - 1] + "…"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def measure(result: Result) -> str:
    """What the result's value is of."""
    weighted = "weights" in result.certificate["question"]
    return _MEASURES.get(result.objective, "weighted sum" if weighted else "welfare")


def profile_table(result: Result, most: int) -> tuple[list[str], list[list[str]]]:
    """Headings and the first rows. If actions have names, a last column uses them."""
    players = player_data(result._game)[:most]
    named = any(player.actions for player in players)
    columns = (players, (result.profile or {}).values(), (result.payoffs or {}).values())
    rows = [
        [player.label, exact_text(x), exact_text(payoff), *[_in_words(player, x)] * named]
        for player, x, payoff in zip(*columns, strict=False)
    ]
    return ["player", "P(action 1)", "payoff", *["plays"] * named], rows


def _in_words(player: Player, strategy: Number) -> str:
    if not player.actions:
        return ""
    zero, one = player.actions
    return zero if strategy == 0 else one if strategy == 1 else f"{one}, or else {zero}"


def summary(result: Result) -> list[tuple[str, str]]:
    lines = [("status", result.status + (f" ({result.reason})" if result.reason else ""))]
    if result.value is not None:
        lines.append((measure(result), exact_text(result.value, 13)))
    if result.bound is not None:
        lines.append(("bound", exact_text(result.bound, 13)))
    if result.optimality:
        lines.append(("optimality", _OPTIMALITY[result.optimality]))
    for name, amount in islice(result.shortfalls.items(), MOST_ROWS):
        lines.append(("shortfall", f"{name} misses its bound by {exact_text(to_exact(amount))}"))
    if len(result.shortfalls) > MOST_ROWS:
        lines.append(("shortfall", f"{len(result.shortfalls) - MOST_ROWS:,} more"))
    is_empty = result.status == "stopped" and result.value is None and result.bound is None
    return [*lines, ("claim" if is_empty else "verified", result.claim)]
