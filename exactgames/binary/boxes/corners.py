"""A player's payoff and gain at the corners of a box, in integers."""

from __future__ import annotations

from collections.abc import Iterable
from math import lcm
from operator import add
from typing import NamedTuple

from flint import fmpq

from exactgames.algebra.intervals import Span
from exactgames.binary.boxes.cells import Cell
from exactgames.games.payoffs.interface import Payoff
from exactgames.games.players import Player
from exactgames.support.errors import BudgetError, quoted
from exactgames.support.limits import MAX_TABLE_NEIGHBORS


class Corners(NamedTuple):
    """Action 0's payoff and the gain from action 1, as integers over `scale`."""

    payoffs: list[int]
    gains: list[int]
    scale: int


def integer_corners(zero: Payoff, one: Payoff) -> Corners:
    first, second = zero.table(), one.table()
    scale = lcm(*[int(payoff.q) for payoff in (*first, *second)])
    if scale > 1:
        first, second = ([payoff * scale for payoff in table] for table in (first, second))
    payoffs = [int(payoff.p) for payoff in first]
    gains = [int(payoff.p) - base for payoff, base in zip(second, payoffs, strict=True)]
    return Corners(payoffs, gains, scale)


def best_response_range(corners: Corners) -> Span:
    """Limits on what a best response pays: at least either action, and at least their average."""
    zero, gains, scale = corners
    one = list(map(add, zero, gains))
    doubled = max(2 * min(zero), 2 * min(one), min(map(add, zero, one)))
    return fmpq(doubled, 2 * scale), fmpq(max(zero + one), scale)


def restrict(values: list[int], cell: Cell) -> list[int]:
    """Put the cell's ends in place of the last variable, which becomes the first.

    At the strategy end/scale, a line with the values a and b is (a*(scale - end) + b*end)/scale.
    So the results are over a denominator that is `cell.scale` times as large.
    """
    scale = cell.scale
    if scale == 1:  # the ends are 0 or 1
        return values[::2] + values[1::2] if cell.is_open else values[cell.numerators[0] :: 2]
    pairs = range(0, len(values), 2)
    return [
        values[i] * (scale - end) + values[i + 1] * end for end in cell.numerators for i in pairs
    ]


def require_tables_for_exactness(players: Iterable[Player]) -> None:
    for player in players:
        if len(player.neighbors) > MAX_TABLE_NEIGHBORS:
            raise BudgetError(
                f"the exact optimum needs tables, but {quoted(player.label)} has more than "
                f"{MAX_TABLE_NEIGHBORS} neighbors"
            )
