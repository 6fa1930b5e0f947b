"""The elimination, on sets where a plain Lagrange condition misses the optimum."""

import pytest
from flint import fmpq, fmpq_mpoly_ctx

from exactgames.algebra.critical_points import candidates
from exactgames.algebra.polynomials import value_at
from exactgames.numbers.exact import to_exact
from exactgames.support.budget import Deadline

x, y, z = fmpq_mpoly_ctx.get(("x", 3), "lex").gens()
u, v, w = 2 * x**2 - 1, 3 * y - 1, 5 * z - 2  # all 0 at (sqrt(1/2), 1/3, 2/5)


@pytest.mark.parametrize(
    "objective, equations, inequalities, best",
    [
        pytest.param(-x, [v**2 - u**3, w], [], "-sqrt(1/2)", id="cusp"),
        pytest.param(x + y + z, [u**2 + v**2 + w**2], [], "sqrt(1/2) + 11/15", id="lone point"),
        pytest.param(-x, [u**3 - v**2 - w**2], [], "-sqrt(1/2)", id="spike"),
        pytest.param(-y, [u**2 - v * w**2], [w**2 - u**2], "0", id="umbrella's handle"),
        pytest.param(x - y, [w], [-(u**2), v], "sqrt(1/2) - 1/3", id="inequality without inside"),
        pytest.param(-((u**2 + v**2 - fmpq(1, 7)) ** 2), [w], [], "0", id="closed ridge"),
        pytest.param(0 * x, [u**2 + v**2 + w**2 - fmpq(1, 7)], [], "0", id="constant on a shell"),
        pytest.param(x * y * z, [x + y + z - 1], [], "1/27", id="smooth"),
    ],
)
def test_a_maximiser_is_among_the_candidates(objective, equations, inequalities, best):
    walls = (*inequalities, *(t - end for t in (x, y, z) for end in (0, 1)))
    box = [(fmpq(0), fmpq(1))] * 3
    values = [
        value_at(objective, point)
        for point in candidates(objective, tuple(equations), walls, box, Deadline())
        if all(value_at(equation, point) == 0 for equation in equations)
        and all(value_at(inequality, point) >= 0 for inequality in inequalities)
    ]
    assert max(values) == to_exact(best)
