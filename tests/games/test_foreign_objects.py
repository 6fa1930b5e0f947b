"""Objects of numpy, pandas, networkx and igraph that hold more, or less, than they seem to."""

import copy
import pickle
import warnings

import igraph
import nashpy
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import exactgames as eg

CHICKEN = eg.read("example:chicken")
HIDING = np.ma.masked_equal([[6, 2], [99, 0]], 99)


@pytest.mark.parametrize(
    "graph",
    [
        nx.MultiGraph([(0, 1), (1, 0), (1, 2)]),
        nx.MultiDiGraph([(0, 1), (0, 1), (1, 2)]),
        igraph.Graph([(0, 1), (0, 1), (1, 2)]),
    ],
)
@pytest.mark.parametrize(
    "make",
    [
        lambda graph: eg.models.coordination(graph, depends_on="neighbors"),
        lambda graph: eg.Game.from_counts(graph, lambda p, a, k: a * k, depends_on="neighbors"),
    ],
)
def test_parallel_edges_count_once_with_a_warning(make, graph):
    with pytest.warns(UserWarning, match="parallel edges .* 1 pair, such as 0 and 1") as caught:
        assert make(graph) == make(nx.path_graph(3))
    assert [each.filename for each in caught] == [__file__]


def test_a_multigraph_without_parallel_edges_is_a_graph():
    arrows = [(0, 1, {"weight": 2}), (1, 0, {"weight": 3})]
    with warnings.catch_warnings(action="error"):
        multi, simple = (
            eg.models.influence(kind(arrows), "weight", depends_on="successors")
            for kind in (nx.MultiDiGraph, nx.DiGraph)
        )
    assert multi == simple


@pytest.mark.parametrize(
    "edit",
    [
        lambda graph: graph.nodes[0].__setitem__("payoffs", (0, 1)),
        lambda graph: graph.nodes[0].update(actions=("a", "b")),
        lambda graph: graph.nodes[0].__ior__({"neighbors": ()}),
        lambda graph: graph.nodes[0].setdefault("actions", ("a", "b")),
        lambda graph: graph.nodes[0].__delitem__("payoffs"),
        lambda graph: graph.nodes[0].pop("payoffs"),
        lambda graph: graph.nodes[0].popitem(),
        lambda graph: graph.nodes[0].clear(),
        lambda graph: graph.nodes[0]["payoffs"][1].update(constant=7),
        lambda graph: nx.set_node_attributes(graph.subgraph([0]), (0, 1), "payoffs"),
    ],
)
def test_a_games_graph_refuses_edits_to_the_game(edit):
    game = eg.models.best_shot(nx.star_graph(5))
    assert game.graph is game.graph
    for each in (game, pickle.loads(pickle.dumps(game)), copy.deepcopy(game)):
        with pytest.raises(TypeError, match=r"immutable.*game\.graph\.copy\(\)"):
            edit(each.graph)
        assert eg.Game.from_networkx(each.graph) == game


def test_other_attributes_and_copies_are_free():
    game = eg.read("example:chicken")
    nx.set_node_attributes(game.graph, "red", "color")
    assert game.graph.nodes["row"]["color"] == "red"
    with pytest.raises(AttributeError):
        game.graph = nx.Graph()
    for graph in (game.graph.copy(), nx.Graph(game.graph), copy.deepcopy(game.graph)):
        nx.set_node_attributes(graph, (0, 50), "payoffs")
        assert eg.solve(eg.Game.from_networkx(graph)).value == 100
    assert eg.Game.from_networkx(game.graph) == CHICKEN


def with_payoffs(payoffs):
    other = {"name": "b", "payoffs": [0, 0]}
    return eg.Game([{"name": "a", "neighbors": ["b"], "payoffs": payoffs}, other])


@pytest.mark.parametrize(
    "use",
    [
        lambda: eg.Game.from_arrays(HIDING, HIDING.data),
        lambda: eg.Game.from_arrays(np.ma.stack([HIDING, HIDING])),
        lambda: eg.Game.from_arrays([*HIDING], HIDING.data),
        lambda: with_payoffs(HIDING),
        lambda: with_payoffs([*HIDING]),
        lambda: with_payoffs([0, {"by_count": HIDING[1]}]),
        lambda: eg.check(CHICKEN, np.ma.array([1, 0], mask=[True, False])),
        lambda: eg.Game.from_counts(nx.path_graph(2), lambda p, action, k: HIDING[action, k]),
        lambda: eg.Game.from_arrays([[*row] for row in HIDING], HIDING.data),
        lambda: eg.models.best_shot(nx.path_graph(2), cost=dict(enumerate(HIDING[1]))),
        lambda: eg.solve(CHICKEN, at_least=np.ma.array(5, mask=True)),
        lambda: eg.check(CHICKEN, {"row": np.ma.masked, "column": 1}),
        lambda: eg.generate("ties", seed=np.ma.array(3, mask=True)),
    ],
)
def test_a_hidden_value_is_not_used(use):
    with pytest.raises(eg.InputError, match="is masked"):
        use()


def test_an_array_that_hides_nothing_is_read():
    shown = np.ma.array(HIDING.data, mask=False)
    assert eg.Game.from_arrays(shown, shown) == eg.Game(nashpy.Game(HIDING.data, HIDING.data))


@pytest.mark.parametrize("whole", [np.int64, np.uint8, np.array])
def test_numpys_integers_make_the_same_game(whole):
    def games(whole, pair):
        options = {"players": whole(200), "seed": whole(1)}
        costs = {"cost": pair([whole(1), whole(4)]), "value": whole(200)}
        return [
            eg.generate("threshold", shape="regular", degree=whole(3), parameters=costs, **options),
            eg.generate("surface", **options),
        ]

    assert games(whole, np.array) == games(whole, tuple) == games(int, tuple)


@pytest.mark.parametrize("keyword", ["weights", "at_least", "at_most"])
def test_a_series_goes_by_its_labels(keyword):
    numbers = {"column": 7, "row": 2}
    options = {"worst": np.False_, "relative": np.True_, "eps": np.float32(0.01)}
    result = eg.solve(CHICKEN, **{keyword: pd.Series(numbers)}, **options)
    expected = eg.solve(CHICKEN, **{keyword: numbers}, relative=True, eps="1/100")
    assert result.certificate == expected.certificate
    with pytest.raises(eg.InputError, match=f"{keyword}: 'row' is given twice"):
        eg.solve(CHICKEN, **{keyword: pd.Series([1, 2], ["row", "row"])})


def test_a_series_for_parameters_and_for_a_player():
    costs = {"value": 5, "cost": 2}
    game = eg.generate("bestshot", parameters=costs)
    assert eg.generate("bestshot", parameters=pd.Series(costs)) == game
    frame = pd.DataFrame({"name": name, **data} for name, data in game.graph.nodes(data=True))
    assert eg.Game((row for _, row in frame.iterrows()), game.title) == game


def test_numpys_scalars_in_the_other_functions(tmp_path):
    assert eg.equilibria(CHICKEN, budget=np.int32(10**6), time_limit=np.int8(100)).count == 3
    assert eg.policies(CHICKEN, budget=np.int64(10**6)).equilibrium in eg.equilibria(CHICKEN)
    assert eg.check(CHICKEN, eg.solve(CHICKEN), max_work=np.int32(2**31 - 1))
    assert eg.Algebraic("sqrt(2)") ** np.int64(2) == 2

    def hunt(whole, truth):
        sizes = {"players": (whole(2), whole(3)), "payoffs": np.array([-2, 2]), "jobs": whole(1)}
        options = {"trials": whole(200), "seed": whole(1), "shrink": truth(False)}
        return eg.hunt("pure-equilibrium-exists", folder=tmp_path / "found", **sizes, **options)

    assert hunt(np.int64, np.bool_).original == hunt(int, bool).original is not None


def test_a_series_is_a_profile_and_a_question():
    profile = pd.Series({"column": 0, "row": 1})
    assert profile in eg.equilibria(CHICKEN)
    assert eg.check(CHICKEN, [{"probability": 1, "profile": profile}])
    assert not eg.check(CHICKEN, eg.solve(CHICKEN), question=pd.Series({"objective": "maximin"}))
