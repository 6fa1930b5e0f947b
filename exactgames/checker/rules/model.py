"""A game and a certificate, as the rules see them. Players are known by their names."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from ..arithmetic.polynomials import Rational

Number = Any  # an int, a Fraction or an algebraic Real: all add, multiply and compare exactly
Profile = dict[str, Number]
Kind = Literal["zero", "mixed", "one"]  # of a strategy: its gain must be <= 0, = 0 or >= 0

# Several rationals, as integers over one positive denominator. Fractions would be far slower.
Values = tuple[list[int], int]
# A rational function: the integer coefficients of its numerator and denominator, lowest first.
Curve = tuple[list[int], list[int]]


class Player(NamedTuple):
    neighbors: list[str]
    payoffs: tuple[list[Rational], list[Rational]]  # the first neighbour is the index's highest bit


Game = dict[str, Player]


class Question(NamedTuple):
    objective: str
    eps: Rational
    relative: bool
    weights: dict[str, Rational]  # of every player for welfare, and otherwise of none
    at_least: dict[str, Rational]
    at_most: dict[str, Rational]
    max_spread: Rational | None

    @property
    def has_requirements(self) -> bool:
        return bool(self.at_least or self.at_most or self.max_spread is not None)

    @property
    def is_weighted(self) -> bool:
        return any(weight != 1 for weight in self.weights.values())

    def ends_of_gap(self, value: Number, bound: Rational) -> tuple[Number, Number]:
        """Low and high. Only a spread is minimised."""
        return (bound, value) if self.objective == "spread" else (value, bound)


class Limit(NamedTuple):
    """sign * (payoff - level) must be positive, or may also be zero if it is not strict."""

    sign: int
    level: Rational
    strict: bool


@dataclass(slots=True)
class Table:
    """See "Cells and entries". A cell is known by its number, which is odd for an interval."""

    name: str
    parent: str | None
    parent_cells: Sequence[Values]
    cells: Sequence[Values]  # the ends of each: one for a point, and two for an interval
    offset: Rational
    # The entries, by the parent's cell and then the own. Corners go by the parent's end first.
    rows: dict[int, dict[int, Values]] = field(default_factory=dict)
    curves: dict[tuple[int, int], Curve] = field(default_factory=dict)
    children: dict[str, Table] = field(default_factory=dict)


UNCUT: Sequence[Values] = (([0], 1), ([0, 1], 1), ([1], 1))
NO_PARENT = UNCUT[:1]  # the cells of the parent that a root lacks


def kind_of(cell: int, cells: Sequence[Values]) -> Kind:
    return "zero" if cell == 0 else "one" if cell == len(cells) - 1 else "mixed"


class Case(NamedTuple):
    up_to: Rational | None
    apart: tuple[str, str] | None  # high and low
    tables: dict[str, Table]


class Certificate(NamedTuple):
    question: Question
    status: str
    profile: Profile | None
    value: Number | None
    bound: Rational | None
    proof: list[Case]
