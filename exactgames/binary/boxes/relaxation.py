"""A bound on a whole block, with an error of second order in the size of its box.

At a point of the box, all the block's payoffs and gains are one and the same mixture of their
values at its corners. The best mixture that meets the conditions is a linear program. Its
multipliers prove the bound, or that no mixture meets them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import lcm
from typing import NamedTuple

from flint import fmpq

from exactgames.algebra.multilinear import rearranged
from exactgames.algebra.simplex import best_mixture
from exactgames.binary.boxes.cells import Kind
from exactgames.binary.boxes.conditions import margins_of
from exactgames.binary.boxes.groups import Block
from exactgames.binary.boxes.responses import Responder
from exactgames.binary.boxes.sides import Side, Sides
from exactgames.games.terms import tightest
from exactgames.numbers.rational import ZERO
from exactgames.support.log import count


class JointBound(NamedTuple):
    bound: fmpq | None  # on the block's weighted payoffs; None if the box has no solution
    multipliers: dict[int, list[fmpq]]  # by player: of its gain, its lower limit and its upper
    point: dict[int, fmpq]  # where the bound would be reached, if all were linear


class _Inequality(NamedTuple):
    """A function that must not be negative: `factor` times a player's gain or margin."""

    player: int
    slot: int  # 0 for the gain, 1 for the lower limit and 2 for the upper
    factor: int
    values: list[int]
    strict: bool = False


def relax(block: Block, box: Sides) -> JointBound:
    """Every player in the block must have a demand."""
    count("joint bounds")
    restrictions = [player.on(box) for player in block.players]
    rows = [row for player in block.players for row in _rows(player, box, block.unknowns)]
    shares = [player.weight / player.on(box).scale for player in block.players]
    unit = lcm(*(int(share.q) for share in shares))
    objective = [0] * (1 << len(block.unknowns))
    for share, restricted in zip(shares, restrictions, strict=True):
        factor = int((share * unit).p)
        values = rearranged(restricted.payoffs, restricted.axes, block.unknowns)
        objective = [total + factor * value for total, value in zip(objective, values, strict=True)]
    best = best_mixture(objective, [row.values for row in rows])
    sides = [box[unknown] for unknown in block.unknowns]
    refuting = best.multipliers if best.value is None else _refuting_at_the_edge(rows, sides)
    found = {player.index: [ZERO] * 3 for player in block.players}
    for row, multiplier in zip(rows, refuting or best.multipliers, strict=True):
        found[row.player][row.slot] += multiplier * row.factor / (1 if refuting else unit)
    if refuting or best.value is None:
        return JointBound(None, found, {})
    point = {
        unknown: box[unknown].at(
            sum((x for corner, x in best.shares.items() if corner >> bit & 1), ZERO)
        )
        for bit, unknown in enumerate(reversed(block.unknowns))
    }
    return JointBound(best.value / unit, found, point)


def _rows(player: Responder, box: Sides, unknowns: Sequence[int]) -> Iterator[_Inequality]:
    restricted, demand = player.on(box), box[player.index].demand
    gains = rearranged(restricted.gains, restricted.axes, unknowns)
    for sign in (1, -1) if demand == Kind.MIXED else (int(demand or 0),):
        if min(values := [sign * gain for gain in gains]) < 0:
            yield _Inequality(player.index, 0, sign * restricted.scale, values)
    for limit in tightest(player.limits):
        margins = margins_of(restricted.payoffs, restricted.scale, limit)
        margins = rearranged(margins, restricted.axes, unknowns)
        if min(margins) < int(limit.strict):
            slot, factor = 1 if limit.sign > 0 else 2, restricted.scale * int(limit.level.q)
            yield _Inequality(player.index, slot, factor, margins, limit.strict)


def _refuting_at_the_edge(rows: Sequence[_Inequality], sides: Sequence[Side]) -> list[fmpq] | None:
    """Multipliers, if mixtures meet the rows only at an open end of the box or of a limit.

    One more column stands for a step inside: all corners alike if the box is open, with room at
    each strict limit. If no mixture can use that column, its multipliers show why.
    """
    is_open = not any(each.has_low or each.has_high for each in sides)
    inside = [is_open * sum(row.values) - row.strict for row in rows]
    if min(inside, default=0) >= 0:
        return None
    lines = [[*row.values, entry] for row, entry in zip(rows, inside, strict=True)]
    usable = best_mixture([0] * (1 << len(sides)) + [1], lines)
    return None if usable.value else usable.multipliers
