"""Steps that sympy decides for all values. Each answers False if it cannot tell."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

import sympy

import exactgames as eg

Expr = Any  # sympy has no type annotations


def same(left: Expr, right: Expr) -> bool:
    """An identity of rational functions."""
    return bool(sympy.expand(sympy.numer(sympy.together(left - right))) == 0)


def _corners(expr: Expr, cube: Sequence[Expr]) -> list[Expr]:
    """A multilinear function takes its extremes on [0, 1]^k at these values."""
    if any(sympy.degree(expr, x) > 1 for x in cube):
        raise ValueError(f"{expr} is not multilinear in {cube}")
    points = product((sympy.S.Zero, sympy.S.One), repeat=len(cube))
    return [sympy.factor(expr.xreplace(dict(zip(cube, at, strict=True)))) for at in points]


def positive(expr: Expr, *cube: Expr) -> bool:
    """For the variables `cube` in [0, 1], and all other symbols as they were declared."""
    return all(value.is_positive for value in _corners(expr, cube))


def nonnegative(expr: Expr, *cube: Expr) -> bool:
    return all(value.is_nonnegative for value in _corners(expr, cube))


def forces(gain: Expr, follower: Expr, value: Expr, *inputs: Expr) -> bool:
    """Whether a gate with this gain from action 1 must play 1/2, and its follower `value`.

    The follower is paid to differ from the gate. A gate above 1/2 sends it to 0, where the gain is
    negative, and a gate below 1/2 sends it to 1, where the gain is positive. Either way the gate
    would move. So it plays 1/2, and its gain is zero, which happens at one value only.
    """
    return (
        sympy.degree(gain, follower) == 1
        and positive(-gain.subs(follower, 0), *inputs)
        and positive(gain.subs(follower, 1), *inputs)
        and same(gain.subs(follower, value), 0)
    )


def expected(table: Sequence[Expr], strategies: Sequence[Expr]) -> Expr:
    """The expectation of a table of payoffs, whose first strategy is the highest bit."""
    actions = product((0, 1), repeat=len(strategies))
    return sum(
        entry * sympy.prod(x if a else 1 - x for x, a in zip(strategies, pure, strict=True))
        for entry, pure in zip(table, actions, strict=True)
    )


def payoff_formulas(game: eg.Game, name: str, plays: Mapping[str, Expr]) -> list[Expr]:
    """A player's expected payoffs from action 0 and from action 1."""
    node = game.graph.nodes[name]
    others = [plays[other] for other in node["neighbors"]]
    return [expected(list(map(sympy.Rational, table)), others) for table in node["payoffs"]]


def gain_formula(game: eg.Game, name: str, plays: Mapping[str, Expr]) -> Expr:
    zero, one = payoff_formulas(game, name, plays)
    return sympy.expand(one - zero)
