"""A piece of the set of equilibria, as a person reads it."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

from flint import fmpq

from exactgames.algebra.intervals import PublicInterval, public_interval
from exactgames.algebra.multilinear import Multilinear
from exactgames.binary.policies.rules import MIXED, Rule
from exactgames.enumeration.outlines import Outline
from exactgames.games.game import Game, player_data
from exactgames.numbers.algebraic_text import signed_sum
from exactgames.numbers.enclosed import Pinned
from exactgames.numbers.exact import Number, to_public
from exactgames.numbers.rational import ZERO
from exactgames.support.frozen import FrozenMap

Example = tuple[Sequence[Rule], Outline, Sequence[Pinned]]  # a piece, and an equilibrium in it


@dataclass(frozen=True)
class Piece:
    """All profiles with the `fixed` strategies, and the `varying` ones in their closed intervals,
    that meet the `conditions`. Each is an equilibrium, and every value in an interval occurs.
    """

    fixed: Mapping[Any, Number]
    varying: Mapping[Any, PublicInterval]
    conditions: tuple[str, ...]
    example: Mapping[Any, Number]


def describe(
    game: Game, rules: Sequence[Rule], outline: Outline, example: Mapping[Any, Number]
) -> Piece:
    sides = list(zip(game.players, outline.box, strict=True))
    varying = {name: public_interval(side) for name, side in sides if side[0] != side[1]}
    conditions = (_condition(game, rules[p], p, outline) for p in range(len(game)) if varying)
    return Piece(
        FrozenMap({name: to_public(side[0]) for name, side in sides if name not in varying}),
        FrozenMap(varying),
        tuple(dict.fromkeys(filter(None, conditions))),
        example,
    )


def _condition(game: Game, rule: Rule, player: int, outline: Outline) -> str | None:
    """What the player's best response asks of those who vary, unless their intervals ensure it."""
    (constraint,) = rule.constraints(
        MIXED if player in outline.indifferent else outline.box[player][0]
    )
    fixed = {other: outline.box[other] for other in rule.inputs}
    rational = {n: low for n, (low, high) in fixed.items() if low == high and isinstance(low, fmpq)}
    # A strategy that is fixed at an irrational number keeps its name.
    inputs, table = Multilinear.of(rule.inputs, constraint.table).given(rational)
    sides = [outline.box[other] for other in inputs]
    if (
        all(low == high for low, high in sides)
        or constraint._replace(table=table).on(sides).always_holds()
    ):
        return None
    labels = [player_data(game)[other].label for other in inputs]
    *terms, (constant, _) = _monomials(table, [_variable(label) for label in labels])
    scale = reduce(fmpq.gcd, (c for c, _ in terms), constant)
    if next(c for c, _ in terms if c) < 0:
        scale = -scale
    is_at_least = (constraint.high is None) == (scale > 0)
    relation = "=" if constraint.low == constraint.high else ">=" if is_at_least else "<="
    return f"{signed_sum((c / scale, name) for c, name in terms)} {relation} {-constant / scale}"


def _monomials(table: Sequence[fmpq], names: Sequence[str]) -> list[tuple[fmpq, str]]:
    """The function's coefficients and monomials, from the highest degree to the constant."""
    coefficients = list(table)
    for bit in range(len(names)):
        for index in range(len(table)):
            coefficients[index] -= coefficients[index ^ 1 << bit] if index >> bit & 1 else ZERO
    return [
        (
            coefficients[index],
            "*".join(n for i, n in enumerate(names) if index << i & len(table) // 2),
        )
        for index in sorted(range(len(table)), key=lambda i: (i.bit_count(), i), reverse=True)
    ]


def _variable(label: str) -> str:
    """As in a game file's expressions, a name that is not a plain word goes in braces."""
    return label if re.fullmatch(r"[^\W\d]\w*", label) else f"{{{label}}}"
