"""Intervals and pieces in words, for the terminal and for notebooks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any

from exactgames.algebra.intervals import PublicInterval
from exactgames.enumeration.pieces import Piece
from exactgames.games.game import Game, player_data
from exactgames.numbers.exact import equation_text, exact_text
from exactgames.support.errors import BudgetError
from exactgames.support.markup import NAME_WIDTH, html_block, html_table, html_text

MOST_SHOWN = 5  # equilibria, or pieces of a continuum, in a notebook


def labels(game: Game) -> dict[Any, str]:
    return {name: p.label for name, p in zip(game.players, player_data(game), strict=True)}


def first_few(words: Iterable[str], count: int, most: int = 20) -> str:
    more = f", and {count - most:,} more" if count > most else ""
    return ", ".join(islice(words, most)) + more


def interval_text(interval: PublicInterval) -> str:
    low, high = interval
    return exact_text(low) if low == high else f"[{exact_text(low)}, {exact_text(high)}]"


def intervals_text(intervals: Sequence[PublicInterval]) -> str:
    return first_few(map(interval_text, intervals), len(intervals), 8) or "nothing"


def piece_lines(piece: Piece, label: Mapping[Any, str]) -> list[str]:
    strategies = (equation_text(label[name], x) for name, x in piece.fixed.items())
    fixed = first_few(strategies, len(piece.fixed))
    if not piece.varying:
        return [fixed]
    sides = (f"{label[name]} in {interval_text(side)}" for name, side in piece.varying.items())
    parts = {
        "fixed:": fixed,
        "varying:": first_few(sides, len(piece.varying)),
        "tied by:": first_few(piece.conditions, len(piece.conditions)),
    }
    return ["A continuum", *(f"   {heading:<9}{text}" for heading, text in parts.items() if text)]


def unconfirmed_note(what: str) -> str:
    return f"{what} were computed exactly, but are not confirmed by the checker."


EQUILIBRIA_NOTE = "The checker has verified each single equilibrium that is listed. " + (
    unconfirmed_note("The count, the ranges and any continuum")
)


def equilibria_html(
    heading: str,
    labels: Mapping[Any, str],
    ranges: Mapping[Any, Sequence[PublicInterval]],
    pieces: Iterator[Piece],
) -> str:
    """The listing may be cut short, and the count and the ranges still stand."""
    rows = (
        [html_text(labels[name], NAME_WIDTH), html_text(intervals_text(played), 300)]
        for name, played in ranges.items()
    )
    items = [f"<li>{_lines(piece_lines(piece, labels))}</li>" for piece in _first(pieces)]
    more = "<p>… iterate, or call <code>pieces()</code>, for more</p>" * (len(items) > MOST_SHOWN)
    listing = [
        html_table(("player", "P(action 1) in some equilibrium"), rows, len(ranges)),
        f"<ol>{''.join(items[:MOST_SHOWN])}</ol>{more}",
        f"<p>{EQUILIBRIA_NOTE}</p>",
    ]
    return html_block(f"<p><b>{html_text(heading, 200)}</b></p>", *listing * any(ranges.values()))


def _first(pieces: Iterator[Piece]) -> Iterator[Piece]:
    with suppress(BudgetError):
        yield from islice(pieces, MOST_SHOWN + 1)


def _lines(lines: Iterable[str]) -> str:
    return "<br/>".join(html_text(line.strip()) for line in lines)
