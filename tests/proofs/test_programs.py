"""The programs under proofs/ against brute force and z3."""

from fractions import Fraction
from itertools import product

import pytest

import exactgames as eg
from proofs.claims import theorem_2, theorem_4
from proofs.games import DUMMY, samples, stored
from proofs.programs import baseline, repaired
from proofs.programs.exact_cover import Reduction, small_reductions
from proofs.programs.grids import closed_grid, paper_grid
from proofs.programs.printed import anything, path_program, tree_program
from tests import oracle

PATHS = [stored("quadratic"), *samples("path", 2, most_players=3)]
TREES = [stored("fork"), *samples("tree3", 2, most_players=4)]


def profiles(grid):
    sets = grid.strategies | {DUMMY: [Fraction(0)]}
    return [dict(zip(sets, point, strict=True)) for point in product(*sets.values())]


def best_welfare(game, candidates):
    return max((sum(oracle.payoffs(game, p).values()) for p in candidates), default=None)


@pytest.mark.parametrize("game", PATHS + TREES, ids=str)
def test_the_programs_find_the_best_of_what_they_allow(game):
    grid = paper_grid(game, 2)
    edges = [(parent, child) for parent, below in grid.children.items() for child in below]
    chains = [p for p in profiles(grid) if all(grid.in_policy(v, p[w], p[v]) for w, v in edges)]
    equilibria = [p for p in profiles(grid) if oracle.is_equilibrium(grid.game, p)]
    for program in [tree_program] + [path_program] * (game in PATHS):
        for admits, allowed in (
            (anything, chains),
            (repaired.with_best_replies(anything), equilibria),
        ):
            found = program(grid, admits)
            assert (found and found.welfare) == best_welfare(grid.game, allowed)
            assert not found or {**found.profile, DUMMY: 0} in allowed


@pytest.mark.parametrize("steps", [16, 30])
def test_the_printed_program_on_the_papers_example(steps):
    found = path_program(paper_grid(stored("quadratic"), steps))
    assert found.welfare == Fraction(8, 3)
    verdict = eg.check(stored("quadratic"), {"U": 0, "V": 0, "W": "2/3"})
    assert verdict.regrets == {"V": Fraction(1, 3), "W": Fraction(1, 3)}


def test_the_obvious_repair_needs_a_multiple_of_657():
    game, only = stored("off-grid"), dict(zip("ABCD", ("45/73", "5/8", "2/9", "9/29"), strict=True))
    only = {name: Fraction(x) for name, x in only.items()}
    assert [repaired.obvious_repair(game, steps) for steps in (9, 30)] == [None, None]
    assert repaired.full_repair(game).profile == only
    for steps in (73, 219, 657):
        sets = paper_grid(game, steps).strategies
        assert all(x in sets[name] for name, x in only.items()) == (steps == 657)


def test_closing_adds_one_point_a_player_at_most():
    for game in samples("path", 3):
        before, after = paper_grid(game, 4).strategies, closed_grid(game, 4).strategies
        assert max(map(len, after.values())) <= sum(map(len, before.values())) + 2


def test_a_forest_is_refused():
    with pytest.raises(ValueError, match="not connected"):
        paper_grid(eg.generate("curve", players=4), 2)


@pytest.mark.parametrize("game", [stored("off-grid"), *samples("tree3", 1, 4)], ids=str)
def test_the_baseline_finds_the_best_approximate_equilibrium(game):
    def regret(profile):
        earned = oracle.payoffs(game, profile)
        return max(max(oracle.action_payoffs(game, n, profile)) - earned[n] for n in earned)

    eps = Fraction(baseline.enough_steps(game, Fraction(1)), 4)
    steps = baseline.enough_steps(game, eps)
    found = baseline.best_approximate(game, eps)
    assert regret(found.profile) <= eps
    points = product([Fraction(k, steps) for k in range(steps + 1)], repeat=len(game))
    regrets = [(p, regret(p)) for p in (dict(zip(game.players, x, strict=True)) for x in points)]
    for smaller in (eps, eps / 8, Fraction(0)):
        found = baseline.best_approximate(game, smaller, steps)
        near = [profile for profile, loss in regrets if loss <= smaller]
        assert (found and found.welfare) == best_welfare(game, near)


def test_scaling_apart_moves_the_optimum_to_an_end():
    assert eg.optimum(theorem_2.printed_game()).profile["U-1"] in (0, 1)


def test_the_reduction_has_yes_and_no_instances():
    assert [r.cover for r in small_reductions()] == [(1,), (1, 1), (0, 1, 1), None, None, None]


def test_any_choice_of_sets_extends_to_an_equilibrium():
    reduction = Reduction(6, [(0, 1, 2), (2, 3, 4)], doublings=3)
    for choice in product((0, Fraction(1, 100), Fraction(2, 3), 1), repeat=2):
        assert oracle.is_equilibrium(reduction.game, reduction.equilibrium(choice))


def test_without_enough_doublings_there_is_no_gap():
    assert not theorem_4.decides_the_instance(Reduction(6, [(0, 1, 2), (2, 3, 4)], doublings=2))
