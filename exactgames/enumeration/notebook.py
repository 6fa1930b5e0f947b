"""The set of all equilibria in a notebook."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any

from exactgames.algebra.intervals import PublicInterval
from exactgames.enumeration.pieces import Piece
from exactgames.enumeration.wording import EQUILIBRIA_NOTE, intervals_text, piece_lines
from exactgames.support.errors import BudgetError
from exactgames.support.markup import NAME_WIDTH, html_block, html_table, html_text

MOST_SHOWN = 5  # equilibria, or pieces of a continuum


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
