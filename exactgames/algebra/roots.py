"""An exact or enclosed root of multilinear equations, near a given point."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from flint import fmpq, fmpz, fmpz_mat, fmpz_poly

from exactgames.algebra.multilinear import Multilinear
from exactgames.algebra.newton import NearRoot, Point, SquareSystem, near_root
from exactgames.numbers.enclosed import Enclosed, Pinned
from exactgames.numbers.equations import degree_bound, real_roots
from exactgames.numbers.irrational import Exact
from exactgames.numbers.rational import near_float, simplest_between
from exactgames.support import tuning


class SystemRoot(NamedTuple):
    values: dict[int, Pinned]
    is_isolated: bool  # as far as was seen: no variable had to be chosen


def root_near(equations: Sequence[Multilinear], start: Point, places: int) -> SystemRoot | None:
    """A root with a value for each variable of `start`, or None if none was found.

    Surplus variables are fixed at rationals. Enclosures have `places` decimal places, and are
    given only if the equations that they solve are as many as the enclosed variables.
    """
    fixed: Point = {}
    is_isolated = True
    while (rest := _solve_lone_variables(equations, fixed)) is not None:
        if not (equations := rest):
            return SystemRoot({**start, **fixed}, is_isolated and len(fixed) == len(start))
        if (guess := near_root(equations, start)) is None:
            return None
        start = start | {each: _snapped(x, start[each]) for each, x in guess.point.items()}
        if surplus := [each for each in guess.point if each not in guess.pivots]:
            fixed[surplus[0]], is_isolated = start[surplus[0]], False
            continue
        values = _isolated_root(equations, guess, places)
        is_isolated = is_isolated and len(fixed) + len(guess.point) == len(start)
        return None if values is None else SystemRoot({**start, **fixed, **values}, is_isolated)
    return None


def _solve_lone_variables(
    equations: Sequence[Multilinear], fixed: Point
) -> list[Multilinear] | None:
    """Solve equations in one variable into `fixed`. Returns the rest, or None if one fails."""
    while True:
        known, rest = len(fixed), []
        for equation in equations:
            variables, table = reduced = equation.given(fixed)
            if len(variables) == 1:
                at_zero, at_one = table
                fixed[variables[0]] = at_zero / (at_zero - at_one)
            elif variables:
                rest.append(reduced)
            elif any(table):
                return None
        if len(fixed) == known:
            return rest
        equations = rest[::-1]  # so that a chain is followed quickly in either direction


def _snapped(found: float, before: fmpq) -> fmpq:
    """A short rational. At a multiple root, floats are good to a few digits only."""
    if abs(found - float(before)) < 1e-13:
        return before
    near = near_float(found)
    plain = simplest_between(near - fmpq(1, 10**6), near + fmpq(1, 10**6))
    return (
        plain if plain.q < 100 else simplest_between(near - fmpq(1, 10**13), near + fmpq(1, 10**13))
    )


def _isolated_root(
    equations: Sequence[Multilinear], guess: NearRoot, places: int
) -> dict[int, Pinned] | None:
    system = SquareSystem([equations[row] for row in guess.rows])
    point = system.refined(guess.point, max(tuning.CLOSED_FORM_BITS, 4 * places))
    if point is None:
        return None
    for values in _closed_forms(system, point):
        if all(equation.at(values) == 0 for equation in equations):
            return dict(values)
    if len(equations) > len(point):
        return None
    unit = 10**places
    middles = {each: (x * unit).floor() for each, x in point.items()}
    box = {each: (fmpq(m - 9, unit), fmpq(m + 9, unit)) for each, m in middles.items()}
    return (
        {each: Enclosed(*span) for each, span in box.items()} if all(system.krawczyk(box)) else None
    )


def _closed_forms(system: SquareSystem, point: Point) -> Iterator[Mapping[int, Exact]]:
    """Guesses for the caller to verify: the solution if the system is linear, or a short one."""
    if is_linear(system.equations) and (exact := system.newton_step(point)):
        yield exact
    values: dict[int, Exact] = {}
    for variable, x in point.items():
        if (value := _short_form(x)) is None:
            return
        values[variable] = value
    if degree_bound(*values.values()) <= 4:
        yield values


def is_linear(equations: Iterable[Multilinear]) -> bool:
    return all(len({*slope.table}) == 1 for each in equations for slope in each.slopes().values())


def _short_form(x: fmpq) -> Exact | None:
    """A fraction or a quadratic irrational that agrees with x to far more digits than it has."""
    error = fmpq(1, 1 << (tuning.CLOSED_FORM_BITS - 30))
    fraction = simplest_between(x - error, x + error)
    if fraction.height_bits() < tuning.CLOSED_FORM_BITS * 2 // 5:
        return fraction
    # A short vector of this lattice has a + b*x + c*x^2 close to 0 with small a, b and c.
    rows: list[list[int | fmpz]] = [
        [*(int(i == j) for j in range(3)), (x**i / error).floor()] for i in range(3)
    ]
    poly = fmpz_poly(fmpz_mat(rows).lll().tolist()[0][:3])
    if poly.height_bits() > tuning.CLOSED_FORM_BITS // 4:
        return None
    roots = real_roots(poly, x - 1000 * error, x + 1000 * error)
    return roots[0] if roots else None
