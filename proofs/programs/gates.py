"""The construction of Theorem 2, from the paper's formulas."""

from __future__ import annotations

from itertools import product
from math import lcm

import sympy

import exactgames as eg
from proofs.algebra import Expr
from proofs.games import table_entries, with_payoffs

X = sympy.Symbol("x")


def first_gain(u: Expr, follower: Expr, low: Expr, high: Expr) -> Expr:
    """What V(-1) gains from action 1. The paper's x' and x'' are `low` and `high`."""
    return follower - (high - low) * u - low


def second_gain(u: Expr, follower: Expr) -> Expr:
    return follower * (u + 1) - u


def later_gain(u: Expr, follower: Expr) -> Expr:
    return follower * (2 - u) - 1


def later_payoff(u: Expr, follower: Expr, residue: Expr) -> Expr:
    """What a later gate earns from action 0."""
    return -residue * (u * follower - follower)


def target(minimal: Expr) -> tuple[Expr, dict[int, Expr]]:
    """The function R of Lemma 1, and its numerators K by their indices."""
    poles = range(2, 2 * sympy.degree(minimal, X) + 3)
    function = -(minimal**2) / sympy.prod(X + j for j in poles)
    return function, {j: (function * (X + j)).subs(X, -j) for j in poles}


def interval() -> tuple[Expr, Expr]:
    """Any two numbers with 0 < low < high < 1."""
    a, b, c = sympy.symbols("a b c", positive=True)
    return a / (a + b + c), (a + b) / (a + b + c)


def rational_game(minimal: Expr, low: Expr, high: Expr) -> eg.Game:
    u, w = sympy.symbols("u w")
    gates = [(sympy.S.Zero, first_gain(u, w, low, high)), (sympy.S.Zero, second_gain(u, w))]
    gates += [(later_payoff(u, w, k), later_gain(u, w)) for k in target(minimal)[1].values()]
    players = [{"name": "U-1", "neighbors": [], "payoffs": [0, 0]}]
    for i, (base, gain) in enumerate(gates, -1):
        tables = [
            [formula.subs({u: a, w: b}) for a, b in product((0, 1), repeat=2)]
            for formula in (base, base + gain)
        ]
        players += [
            {"name": f"V{i}", "neighbors": [f"U{i}", f"U{i + 1}"], "payoffs": tables},
            {"name": f"U{i + 1}", "neighbors": [f"V{i}"], "payoffs": [[0, 1], [1, 0]]},
        ]
    return eg.Game(players)


def scaled_apart(game: eg.Game) -> eg.Game:
    """The paper's last step: each player's payoffs times that player's own denominator."""
    return with_payoffs(
        game, lambda name, x: x * lcm(*(y.denominator for y in table_entries(game, name)))
    )
