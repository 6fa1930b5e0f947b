"""A path game whose best equilibrium holds a given algebraic number.

This is Theorem 2 of Elkind, Goldberg and Goldberg, "Computing Good Nash Equilibria in Graphical
Games", with all payoffs scaled by one common factor, and with the numbers 0 and 1 added.
"""

from __future__ import annotations

from math import lcm, prod
from typing import Any

from flint import fmpq, fmpq_poly

from exactgames.games.game import Game
from exactgames.numbers.equations import rational_between, real_roots
from exactgames.numbers.exact import Exact, exact_decimal
from exactgames.numbers.expressions import parse_polynomial
from exactgames.numbers.irrational import Irrational
from exactgames.numbers.rational import ONE, ZERO, Rational, to_fmpq
from exactgames.support.errors import InputError, located, quoted

Players = list[dict[str, Any]]


def algebraic_game(poly: str, near: Rational | None = None) -> Game:
    """An integer game on a path, in all of whose best equilibria U0 plays a root of `poly`.

    `near` picks the nearest root, if there are several in [0, 1].

    >>> algebraic_game("2*x^2 - 1").players[:4]
    ('U-1', 'V-1', 'U0', 'V0')
    """
    with located("poly"):
        number = _chosen_root(parse_polynomial(poly), near)
    players = rational_players(number)
    scale = lcm(*(int(x.q) for player in players for table in player["payoffs"] for x in table))
    for player in players:
        player["payoffs"] = [[x * scale for x in table] for table in player["payoffs"]]
    return Game(players, f"U0 plays {exact_decimal(number, 12)}, a root of {poly}")


def _chosen_root(poly: fmpq_poly, near: Rational | None) -> Exact:
    if poly.degree() < 1:
        raise InputError("a constant has no root to choose")
    roots = real_roots(poly, ZERO, ONE)
    if not roots:
        raise InputError("it has no root in [0, 1]")
    nearest = roots
    if near is not None:
        distances = [abs(root - to_fmpq(near)) for root in roots]
        nearest = [root for root, d in zip(roots, distances, strict=True) if d == min(distances)]
    if len(nearest) > 1:
        choices = ", ".join(exact_decimal(root, 12) for root in nearest)
        cause = "say which with `near`" if near is None else f"{quoted(near)} is midway"
        raise InputError(f"it has several roots in [0, 1] ({choices}): {cause}")
    return nearest[0]


def rational_players(number: Exact) -> Players:
    """The construction before its payoffs are scaled to integers."""
    if number in (ZERO, ONE):  # the chain of gates needs an open interval around the number
        return [_player("U0", [], [1 - number], [number]), _player("V0", ["U0"], [0, 0], [0, 0])]
    if isinstance(number, Irrational):
        minimal = fmpq_poly(list(number.minimal_polynomial()))
    else:
        minimal = fmpq_poly([-number.p, number.q])
    marks = [ZERO, *real_roots(minimal, ZERO, ONE), ONE]
    place = marks.index(number)
    low, high = (
        rational_between(marks[place - 1], number),
        rational_between(number, marks[place + 1]),
    )
    # The gates' payoffs are the partial fractions of -minimal(x)^2 / ((x + 2) ... (x + last)).
    last = 2 * minimal.degree() + 2
    poles = range(2, last + 1)
    residues = [-(minimal(-j) ** 2) / prod(i - j for i in poles if i != j) for j in poles]
    gates: list[tuple[list[Any], list[Any]]] = [
        ([0, 0, 0, 0], [-low, 1 - low, -high, 1 - high]),
        ([0, 0, 0, 0], [0, 1, -1, 1]),
    ]
    gates += [([0, k, 0, 0], [-1, k + 1, -1, 0]) for k in residues]
    players = [_player("U-1", [], [0], [0])]
    for i, (zero, one) in enumerate(gates, -1):
        players.append(_player(f"V{i}", [f"U{i}", f"U{i + 1}"], zero, one))
        players.append(_player(f"U{i + 1}", [f"V{i}"], [0, 1], [1, 0]))
    return players


def _player(name: str, neighbors: list[str], *tables: list[Any]) -> dict[str, Any]:
    payoffs: list[list[fmpq]] = [[to_fmpq(x) for x in table] for table in tables]
    return {"name": name, "neighbors": neighbors, "payoffs": payoffs}
