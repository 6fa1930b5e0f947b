"""One player's conditions on one box, against z3."""

from fractions import Fraction
from random import Random

import pytest
import z3
from flint import fmpq

import exactgames as eg
from exactgames.algebra.constraints import Constraint
from exactgames.algebra.intervals import UNIT, public_interval
from exactgames.binary.policies.projection import project
from exactgames.games.effort import Effort
from exactgames.numbers.exact import to_exact, to_public
from tests.second_opinion import compare_range, inside, probes, satisfiable, term

EFFORT = Effort(eg.read("example:all-zero"))
ENDS = ["0", "0", "1/3", "1/2", "3/4", "1", "1"]
IRRATIONAL_ENDS = [*ENDS, "sqrt(2) - 1", "sqrt(3)/2"]


def random_problem(seed, variables, ends):
    rng = Random(seed)
    spread = rng.choice([1, 2, 5])
    gain, payoff = ([fmpq(rng.randint(-spread, spread)) for _ in range(2**variables)] for _ in "ab")
    level, zero = sum(payoff) / len(payoff) + fmpq(rng.randint(-2, 2), 4), fmpq(0)
    signs = rng.choice([(zero, zero), (zero, zero), (None, zero), (zero, None)])
    bounds = rng.choice([(level, None), (None, level), (level, level), (level, level + fmpq(1, 8))])
    box = [
        UNIT if rng.random() < 0.4 else tuple(sorted(map(to_exact, rng.sample(ends, 2))))
        for _ in range(variables - 1)
    ]
    return [Constraint(gain, *signs), Constraint(payoff, *bounds)], [UNIT, *box]


def in_z3(given, box):
    x = [z3.Real(f"x{i}") for i in range(len(box))]
    constraints = [inside(variable, [side]) for variable, side in zip(x, box, strict=True)]
    for table, low, high in given:
        table = list(map(term, table))
        for variable in reversed(x):
            table = [a + (b - a) * variable for a, b in zip(table[::2], table[1::2], strict=True)]
        constraints += [table[0] >= term(low)] if low is not None else []
        constraints += [table[0] <= term(high)] if high is not None else []
    return x[0], constraints


def compare(seed, variables, ends=ENDS):
    constraints, box = random_problem(seed, variables, ends)
    sure, possible = project(constraints, box, EFFORT)
    w, constraints = in_z3(constraints, box)
    if variables <= 3:
        assert sure == possible
        compare_range(w, list(map(public_interval, sure)), constraints)
    else:
        for point in probes([Fraction(0), *(to_public(x) for i in sure + possible for x in i)]):
            if isinstance(point, Fraction):
                found = satisfiable(z3.substitute(z3.And(constraints), (w, term(point))))
                within = [any(a <= to_exact(point) <= b for a, b in s) for s in (sure, possible)]
                assert within[0] <= found <= within[1]
    return sure, possible


@pytest.mark.parametrize("variables, ends", [(2, IRRATIONAL_ENDS), (3, ENDS), (3, IRRATIONAL_ENDS)])
def test_exact_up_to_three_variables(variables, ends):
    found = [compare(seed, variables, ends)[0] for seed in range(25)]
    assert any(not isinstance(x, fmpq) for sure in found for i in sure for x in i)


def test_four_variables_are_bracketed():
    assert any(sure for sure, _ in [compare(seed, 4) for seed in range(6)])


def test_curves_that_touch_inside_the_box():
    # On x + y = 2w the greatest xy is w^2, at the middle of the line and not on an edge.
    gain = Constraint(
        [fmpq(x + y - 2 * w) for w in (0, 1) for x in (0, 1) for y in (0, 1)], *[fmpq(0)] * 2
    )
    payoff = Constraint([fmpq(x) for x in (0, 0, 0, 1) * 2], fmpq(1, 5), None)
    assert project([gain, payoff], [UNIT] * 3, EFFORT).sure == ((to_exact("sqrt(1/5)"), 1),)
