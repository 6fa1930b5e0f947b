"""Gambit's enumpoly on the strategic form: the best of the equilibria that it lists."""

import tempfile
from pathlib import Path

import pygambit

import exactgames as eg
from tests.benchmarks.answers import TOLERANCE, float_answer
from tests.benchmarks.tasks import load


def warm_up():
    pygambit.nash.enumpoly_solve(_strategic_form(eg.read("example:two-points")))


def solve(clock, game):
    game = load(game)
    table = _strategic_form(game)
    with clock:
        found = pygambit.nash.enumpoly_solve(table, maxregret=TOLERANCE).equilibria
    if not found:
        return {"status": "failed", "error": "Gambit found no equilibrium"}

    def welfare(profile):
        return sum(profile.payoff(player) for player in table.players)

    best = max(found, key=welfare)
    second_actions = ([*player.strategies][1] for player in table.players)
    profile = {name: best[a] for name, a in zip(game.players, second_actions, strict=True)}
    answer = float_answer(game, profile, welfare(best), welfare(best))
    return answer | {"version": f"pygambit {pygambit.__version__}"}


def _strategic_form(game):
    with tempfile.TemporaryDirectory() as folder:
        eg.write(game, path := Path(folder, "game.nfg"))
        return pygambit.read_nfg(str(path))
