"""z3's opinion of each table by itself, so that a fault shows even where the claim survives it."""

from fractions import Fraction

import z3

from tests.oracle import action_payoffs, real

EFFORT = 200_000  # z3 leaves the odd table undecided, and could spend minutes on it


def false_tables(game, certificate):
    """The players whose tables z3 finds to break the invariant of docs/certificate.md."""
    question, bound = certificate["question"], certificate["bound"]
    objective, bound = question["objective"], bound and Fraction(bound)
    floors = [bound] if objective == "maximin" and bound is not None else []
    weights = dict.fromkeys(game.players, int(objective == "welfare")) | question.get("weights", {})
    for case in certificate["proof"]:

        def limits(name, pay, floors=floors, up_to=case["up_to"]):
            yield from (pay > real(floor) for floor in floors)
            if name in question.get("at_least", {}):
                yield pay >= real(question["at_least"][name])
            if name in question.get("at_most", {}):
                yield pay <= real(question["at_most"][name])
            if up_to is not None and "max_spread" in question:
                yield pay <= real(up_to) + real(question["max_spread"])
            if up_to is not None and objective == "spread" and bound is not None:
                yield pay < real(up_to) + real(bound)

        apart = dict(zip(case.get("apart", ()), (-1, 1), strict=False))
        yield from _false_in_case(game, case["tables"], apart or weights, limits)
        floors = [*floors, case["up_to"]]


def _false_in_case(game, tables, weights, limits):
    x = {name: z3.Real(f"x{i}") for i, name in enumerate(game.players)} | {None: z3.RealVal(0)}
    cuts = {t["player"]: [0, *t["cuts"], 1] for t in tables} | {None: [0]}
    known, totals = {name: [] for name in x}, dict.fromkeys(x, 0)
    with_bounds = all(table["entries"] for table in tables)
    for table in reversed(tables):
        name, parent = table["player"], table["parent"]
        zero, one = action_payoffs(game, name, x, real)
        pay = z3.If(x[name] == 1, one, zero)
        known[name] += [z3.Or(x[name] == 0, one >= zero), z3.Or(x[name] == 1, one <= zero)]
        known[name] += limits(name, pay)
        totals[name] += real(weights.get(name, 0)) * pay - real(table["offset"])
        known[parent] += known[name]
        totals[parent] += totals[name]

        curves = {(above, own): parts for above, own, *parts in table.get("curves", [])}
        covered = []
        for above, own, *corners in table["entries"]:
            places = [_place(x[parent], cuts[parent], above), _place(x[name], cuts[name], own)]
            positions = [position for _, position in places if position is not None]
            bounds = [totals[name] <= _between(list(map(real, corners)), positions)]
            if (above, own) in curves:
                top, bottom = (_polynomial(part, *positions) for part in curves[above, own])
                bounds.append(totals[name] * bottom <= top)
            covered.append(z3.And(*(inside for inside, _ in places), *bounds * with_bounds))
        solver = z3.SolverFor("QF_NRA")
        solver.set(rlimit=EFFORT, timeout=10_000)
        solver.add(*(z3.And(v >= 0, v <= 1) for v in x.values()), *known[name])
        solver.add(z3.Not(z3.Or(covered)))
        if solver.check() == z3.sat:
            yield name


def _place(x, cuts, cell):
    """That x is in the cell, and its position there if the cell is an interval."""
    low, high = real(cuts[cell // 2]), real(cuts[(cell + 1) // 2])
    return (z3.And(low < x, x < high), (x - low) / (high - low)) if cell % 2 else (x == low, None)


def _between(corners, positions):
    for t in reversed(positions):
        corners = [a + t * (b - a) for a, b in zip(corners[::2], corners[1::2], strict=True)]
    return corners[0]


def _polynomial(coefficients, t):
    value = z3.RealVal(0)
    for coefficient in reversed(coefficients):
        value = value * t + real(coefficient)
    return value
