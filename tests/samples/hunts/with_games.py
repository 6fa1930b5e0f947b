"""Conjectures that hold games. The folders in `with-games` are named after a release and a kind."""

from functools import partial

import networkx as nx

import exactgames as eg

CELL = """
from exactgames import InputError, check, solve

def conjecture(game):
    return game != KNOWN and bool(InputError and check and solve)
"""


def differs(known, game):
    return game not in known


def typed(constant=3):
    return eg.Game(
        [
            {"name": "A", "neighbors": ["B"], "payoffs": ["1 - B", "B"], "actions": ["x", "y"]},
            {"name": "B", "neighbors": ["A"], "payoffs": [[0, "1/2"], constant]},
        ],
        "typed",
    )


def conjecture(kind, constant=3):
    if kind == "cell":  # as in a notebook. Its pickle holds bytecode, and cloudpickle's own fields
        names = {"__name__": "__main__", "KNOWN": typed(constant)}
        exec(compile(CELL, "cell", "exec"), names)
        return names["conjecture"]
    if kind == "newer":  # with a hub and with cycles, which the first release did not have
        graphs = nx.star_graph(40), nx.grid_2d_graph(2, 3)
        return partial(differs, [eg.models.best_shot(graph) for graph in graphs])
    large = eg.generate("generic", shape="tree3", players=500)  # more than one frame of a pickle
    return partial(differs, [typed(constant), large, eg.read("example:quadratic")])
