"""Conjectures that hold results. The folders in `with-results` are named after a release."""

from functools import partial

import networkx as nx

import exactgames as eg


def holds(known, game):
    return bool(known)


def conjecture(kind):
    quadratic = eg.read("example:quadratic")
    if kind == "policy":
        return partial(holds, [eg.policies, eg.equilibria, eg.policies(quadratic)["U", "V"]])
    ring = eg.models.best_shot(nx.cycle_graph(4))
    sets = [eg.equilibria(quadratic), eg.equilibria(ring)]
    return partial(holds, [eg.policies(quadratic), eg.efficiency(ring), *sets])
