"""What release 0.1.0 pickled loads, though modules have moved. Never regenerate the sample."""

import pickle
from pathlib import Path

import networkx as nx

import exactgames as eg

SAMPLE = Path(__file__).parent / "samples" / "results-0.1.0.pickle"


def test_games_and_results_load_and_work():
    old, ring = pickle.loads(SAMPLE.read_bytes()), eg.models.best_shot(nx.cycle_graph(4))
    quadratic = eg.read("example:quadratic")
    assert old["game"] == ring and eg.solve(old["game"], among="pure").value == 10
    assert eg.check(ring, old["result"].certificate) and old["correlated"].value == 10.5
    assert old["optimum"].value == eg.Algebraic("13/2 - 2*sqrt(5)") and old["verdict"]
    assert old["efficiency"].mediation_value == 1.125
    assert old["policies"] == eg.policies(quadratic)
    assert old["piece"] == next(eg.equilibria(quadratic).pieces())
    for name, game in (("forest", quadratic), ("cycles", ring)):
        assert [*old[name].pieces()] == [*eg.equilibria(game).pieces()]
    assert old["functions"] == [eg.solve, eg.policies, eg.equilibria]
