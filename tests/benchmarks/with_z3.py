"""z3 on the equilibrium conditions in real arithmetic, with bisection on the welfare."""

from fractions import Fraction

import z3

from tests.benchmarks.answers import exact_answer
from tests.benchmarks.tasks import load
from tests.oracle import Equilibria, real

EPS = Fraction(1, 10**6)
DIGITS = 30


def warm_up():
    z3.SolverFor("QF_NRA").check(z3.Real("x") ** 2 == 2)


def solve(clock, game):
    game = load(game)
    equilibria = Equilibria(game)
    conditions, welfare = z3.And(equilibria.conditions), z3.Sum(list(equilibria.pay.values()))
    high = sum(max(zero + one) for _, (zero, one) in game.graph.nodes(data="payoffs"))
    with clock:
        best = _model(conditions)
        low, probing = _ends(best.eval(welfare, True))[0], True
        while high - low > EPS:
            # The best so far is often the optimum, and one probe just above it shows that.
            level = low + EPS if probing else (low + high) / 2
            if (found := _model(conditions, welfare >= real(level))) is None:
                high, probing = level, False
            else:
                best, probing = found, not probing
                low = max(level, _ends(best.eval(welfare, True))[0])
    profile = {name: _strategy(best.eval(x, True)) for name, x in equilibria.x.items()}
    return exact_answer(game, profile, low, high) | {"version": f"z3 {z3.get_version_string()}"}


def _model(*conditions):
    solver = z3.SolverFor("QF_NRA")
    solver.add(*conditions)
    answer = solver.check()
    if answer == z3.unknown:
        raise RuntimeError(f"z3 gave up: {solver.reason_unknown()}")
    return solver.model() if answer == z3.sat else None


def _ends(number):
    if z3.is_rational_value(number):
        return number.as_fraction(), number.as_fraction()
    near, error = number.approx(DIGITS).as_fraction(), Fraction(1, 10**DIGITS)
    return near - error, near + error


def _strategy(number):
    if z3.is_rational_value(number):
        return number.as_fraction()
    return {"poly": [c.as_string() for c in number.poly()], "interval": [*map(str, _ends(number))]}
