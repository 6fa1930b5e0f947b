"""HTML for notebooks. All text is escaped, and long lists are cut short."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape
from itertools import islice

from exactgames.support.text import shortened

MOST_HTML_ROWS = 20
NAME_WIDTH = 60
_CELL = 'style="text-align:left"'


def html_text(text: str, width: int = 2000) -> str:
    return escape(shortened(text, width))


def html_facts(facts: Iterable[tuple[str, str]]) -> str:
    rows = (
        f"<tr><th {_CELL}>{name}</th><td {_CELL}>{html_text(text)}</td></tr>"
        for name, text in facts
    )
    return f"<table>{''.join(rows)}</table>"


def html_table(headings: Sequence[str], rows: Iterable[Sequence[str]], count: int) -> str:
    """The cells are HTML already."""
    lines = ["".join(f"<th {_CELL}>{heading}</th>" for heading in headings)]
    lines += ["".join(f"<td {_CELL}>{c}</td>" for c in row) for row in islice(rows, MOST_HTML_ROWS)]
    if count > MOST_HTML_ROWS:
        more = f"… and {count - MOST_HTML_ROWS:,} more"
        lines.append(f'<td {_CELL} colspan="{len(headings)}">{more}</td>')
    return "<table>" + "".join(f"<tr>{line}</tr>" for line in lines) + "</table>"


def html_block(*parts: str) -> str:
    """The classes keep MathJax from reading dollar signs in names as formulas."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
