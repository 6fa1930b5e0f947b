"""Games, results and verdicts in a notebook. All text is escaped, and long lists are cut short."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape
from itertools import islice
from typing import TYPE_CHECKING

from exactgames.display.colors import strategy_color
from exactgames.display.text import counted, profile_table, shortened, summary
from exactgames.game import Game, Player, adjacency, player_data
from exactgames.numbers.exact import Number, exact_text

if TYPE_CHECKING:
    from exactgames.solver.result import Result
    from exactgames.verification import Verdict

_MOST_ROWS = 20
_MOST_ENTRIES = 8
_NAME_WIDTH = 60
_CELL = 'style="text-align:left"'


def game_html(game: Game) -> str:
    players = player_data(game)
    trees = len(game) - sum(map(len, adjacency(game))) // 2
    size = f"{counted(len(game), 'player')} in {counted(trees, 'tree')}"
    rows = (_player_row(player, players) for player in players)
    headings = ("player", "neighbors", "payoffs of action 0", "payoffs of action 1")
    title = _text(game.title or "Game", 200)
    return _block(f"<p><b>{title}</b>: {size}</p>", _table(headings, rows, len(game)))


def result_html(result: Result) -> str:
    facts = "".join(
        f"<tr><th {_CELL}>{name}</th><td {_CELL}>{_text(text)}</td></tr>"
        for name, text in summary(result)
    )
    if not (result.profile and result.payoffs):
        return _block(f"<table>{facts}</table>")
    headings, texts = profile_table(result, _MOST_ROWS)
    rows = (
        [_text(name, _NAME_WIDTH), _swatch(float(x)) + _text(strategy), *map(_text, rest)]
        for (name, strategy, *rest), x in zip(texts, result.profile.values(), strict=False)
    )
    return _block(f"<table>{facts}</table>", _table(headings, rows, len(result.profile)))


def verdict_html(verdict: Verdict) -> str:
    color = "#1a7f37" if verdict else "#cf222e"
    said = _text(verdict.claim or verdict.reason or "")
    line = f'<p><b style="color:{color}">{verdict.verdict}</b>: {said}</p>'
    if not verdict.regrets:
        return _block(line)
    worst = sorted(verdict.regrets.items(), key=lambda pair: pair[1], reverse=True)
    rows = ([_text(str(name), _NAME_WIDTH), _number(regret)] for name, regret in worst)
    return _block(line, _table(("player", "regret"), rows, len(worst)))


def _text(text: str, width: int = 2000) -> str:
    return escape(shortened(text, width))


def _number(value: Number) -> str:
    return _text(exact_text(value))


def _swatch(strategy: float) -> str:
    return f'<span style="color:{strategy_color(strategy)}">&#9679;</span> '


def _listed(texts: Iterable[str], count: int) -> str:
    return ", ".join(islice(texts, _MOST_ENTRIES)) + ", …" * (count > _MOST_ENTRIES)


def _player_row(player: Player, players: Sequence[Player]) -> list[str]:
    neighbors = (_text(players[other].label, _NAME_WIDTH) for other in player.neighbors)
    row = [_text(player.label, _NAME_WIDTH), _listed(neighbors, len(player.neighbors))]
    for action, table in enumerate(player.tables):
        name = f"{_text(player.actions[action], _NAME_WIDTH)}: " if player.actions else ""
        row.append(name + _listed((_text(str(payoff), 24) for payoff in table), len(table)))
    return row


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]], count: int) -> str:
    """The cells are HTML already."""
    lines = ["".join(f"<th {_CELL}>{heading}</th>" for heading in headings)]
    lines += ["".join(f"<td {_CELL}>{c}</td>" for c in row) for row in islice(rows, _MOST_ROWS)]
    if count > _MOST_ROWS:
        more = f"… and {count - _MOST_ROWS:,} more"
        lines.append(f'<td {_CELL} colspan="{len(headings)}">{more}</td>')
    return "<table>" + "".join(f"<tr>{line}</tr>" for line in lines) + "</table>"


def _block(*parts: str) -> str:
    """The classes keep MathJax from reading dollar signs in names as formulas."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
