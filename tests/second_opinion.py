"""z3's view of policies and of sets of equilibria, written from the definitions."""

from fractions import Fraction
from itertools import pairwise, product
from random import Random

import networkx as nx
import z3

import exactgames as eg
from exactgames.numbers.exact import to_json
from exactgames.numbers.expressions import parse_multilinear
from tests import oracle
from tests.numbers import z3_numbers

HAIR = Fraction(1, 10**12)


def term(number):
    numeral = z3_numbers.from_json(to_json(number))
    return z3.ArithRef(numeral.ast, numeral.ctx)


def inside(x, intervals):
    return z3.Or([z3.And(x >= term(low), x <= term(high)) for low, high in intervals])


def satisfiable(*conditions):
    solver = z3.SolverFor("QF_NRA")
    solver.set("timeout", 120_000)
    solver.add(*conditions)
    answer = solver.check()
    assert answer != z3.unknown, "z3 could not decide"
    return answer == z3.sat


def probes(points):
    """Every point, a rational just either side of it, and one inside each gap."""
    near = [Fraction(float(x)) if isinstance(x, eg.Algebraic) else x for x in points]
    beside = [x + step for x in near for step in (-HAIR, HAIR)]
    between = [((a + b) / 2).limit_denominator(10**6) for a, b in pairwise(near)]
    return [*points, *(x for x in beside + between if 0 <= x <= 1)]


def conditions(game, x, players, at_least, at_most):
    found = [z3.And(value >= 0, value <= 1) for value in x.values()]
    for name in players:
        zero, one = oracle.action_payoffs(game, name, x, oracle.real)
        found += [z3.Or(x[name] == 0, one >= zero), z3.Or(x[name] == 1, one <= zero)]
        if name in at_least:
            found.append(z3.Or([pay >= oracle.real(at_least[name]) for pay in (zero, one)]))
        if name in at_most:
            found += [pay <= oracle.real(at_most[name]) for pay in (zero, one)]
    return found


def compare_policies(game, root, at_least, at_most):
    found = eg.policies(game, root, at_least=at_least, at_most=at_most)
    x = {name: z3.Real(name) for name in game.players}
    assert len(found) == len(game.graph.edges)
    for (parent, player), policy in found.items():
        cut = nx.restricted_view(game.graph, [parent], [])
        below = conditions(game, x, nx.node_connected_component(cut, player), at_least, at_most)
        w, v = x[parent], x[player]
        boxes = [z3.And(inside(w, [a]), inside(v, [b])) for a, b in policy.rectangles]
        assert not satisfiable(*below, z3.Not(z3.Or(boxes))), (parent, player)
        together = z3.And(below)
        for pair in product(*map(probes, policy.event_points)):
            listed = any(
                a[0] <= pair[0] <= a[1] and b[0] <= pair[1] <= b[1] for a, b in policy.rectangles
            )
            # The query above has shown that z3 has nothing outside the rectangles.
            assert (pair in policy) == listed
            if listed:
                fixed = zip((w, v), map(term, pair), strict=True)
                assert satisfiable(z3.substitute(together, *fixed)), (parent, player, pair)
    for name, played in found.roots.items():
        tree = nx.node_connected_component(game.graph, name)
        compare_range(x[name], played, conditions(game, x, tree, at_least, at_most))
    everything = conditions(game, x, game.players, at_least, at_most)
    assert (found.equilibrium is not None) == satisfiable(*everything)
    if found.equilibrium is not None:
        fixed = [(x[name], term(value)) for name, value in found.equilibrium.items()]
        assert satisfiable(z3.substitute(z3.And(everything), *fixed))
    return found


def compare_range(x, played, constraints):
    assert not satisfiable(*constraints, z3.Not(inside(x, played)))
    for point in probes(sorted({end for interval in played for end in interval})):
        if any(low <= point <= high for low, high in played):
            assert satisfiable(z3.substitute(z3.And(constraints), (x, term(point)))), point


def piece_formula(piece, x):
    """What a reader would take the piece to mean."""
    parts = [x[name] == term(value) for name, value in piece.fixed.items()]
    parts += [inside(x[name], [side]) for name, side in piece.varying.items()]
    for condition in piece.conditions:
        *words, relation, right = condition.split()
        names = [name for name in piece.varying if name in " ".join(words)]
        table = [z3.RealVal(str(c)) for c in parse_multilinear(" ".join(words), names)]
        for name in names:
            half = len(table) // 2
            table = [a + (b - a) * x[name] for a, b in zip(table[:half], table[half:], strict=True)]
        gap = table[0] - z3.RealVal(right)
        parts.append({"=": gap == 0, "<=": gap <= 0, ">=": gap >= 0}[relation])
    return z3.And(parts)


def compare_equilibria(game):
    found, x = eg.equilibria(game), {name: z3.Real(name) for name in game.players}
    everything = conditions(game, x, game.players, {}, {})
    for name, played in found.ranges.items():
        compare_range(x[name], played, everything)
    pieces = list(found.pieces())
    formulas = [piece_formula(piece, x) for piece in pieces]
    assert not satisfiable(*everything, z3.Not(z3.Or(formulas))), "an equilibrium is missing"
    for piece, formula in zip(pieces, formulas, strict=True):
        assert not satisfiable(formula, z3.Not(z3.And(everything))), piece
        assert satisfiable(formula, *(x[n] == term(value) for n, value in piece.example.items()))
        for name, side in piece.varying.items():
            assert all(satisfiable(formula, x[name] == term(end)) for end in side)
        assert all(satisfiable(formula, z3.Not(f)) for f in formulas[:12] if f is not formula)
    if any(piece.varying for piece in pieces):
        assert found.count == float("inf")
    else:
        assert found.count == len(pieces) == len({tuple(p.fixed.values()) for p in pieces})
    return found


def game_with_bounds(seed, most_players=5, degree=3):
    """A small game rich in free players and gates, with bounds that tend to bite."""
    rng = Random(seed)
    neighbors = [[] for _ in range(rng.randint(3, most_players))]
    for player in range(1, len(neighbors)):
        hosts = [p for p in range(player) if len(neighbors[p]) < degree]
        host = rng.choice([hosts[0], hosts[-1], rng.choice(hosts)])
        neighbors[player].append(f"p{host}")
        neighbors[host].append(f"p{player}")
    players, at_least, at_most = [], {}, {}
    for index, others in enumerate(neighbors):
        name, spread = f"p{index}", rng.choice([1, 2, 4])
        tables = [[rng.randint(-spread, spread) for _ in range(2 ** len(others))] for _ in (0, 1)]
        if rng.random() < (0.7 if len(others) == 1 else 0.15):
            tables[1] = tables[0]
        players.append({"name": name, "neighbors": others, "payoffs": tables})
        level = Fraction(sum(map(max, *tables)), len(tables[0])) + Fraction(rng.randint(-3, 1), 4)
        if rng.random() < (0.1 if len(others) == 1 else 0.6):
            at_least[name] = level
        if rng.random() < (0.1 if len(others) == 1 else 0.4):
            at_most[name] = level + Fraction(rng.randint(0, 3), 4)
    game = eg.Game(players)
    return game, rng.choice(game.players), at_least, at_most


def has_exactly(game, found, effort):
    """Whether the count is right, and nothing lies outside the ranges. Enclosures may occur."""
    model = oracle.Equilibria(game, effort)

    def within(x, low, high):
        if isinstance(low, eg.Enclosed):
            low, high = low.low, low.high
        return inside(x, [(low, high)])

    in_ranges = [z3.Or([within(model.x[n], *each) for each in found.ranges[n]]) for n in model.x]
    if model.exists(z3.Not(z3.And(in_ranges))):
        return False
    if found.count == float("inf"):  # then some player plays all of an interval
        name, low, high = next(
            (name, *each) for name in model.x for each in found.ranges[name] if each[0] != each[1]
        )
        points = (Fraction(float(low + (high - low) * share / 7)) for share in (1, 3, 6))
        return all(model.exists(model.x[name] == oracle.real(point)) for point in points)
    listed = [z3.And([within(model.x[n], x, x) for n, x in each.items()]) for each in found]
    return (
        len({tuple(each.values()) for each in found}) == len(listed) == found.count
        and all(map(model.exists, listed))
        and not model.exists(z3.Not(z3.Or(listed)))
    )
