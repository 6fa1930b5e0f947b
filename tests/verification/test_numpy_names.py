"""A player's label does not depend on numpy's version, and those of release 0.1.0 still check."""

import json
from collections import namedtuple

import networkx as nx
import numpy as np
import pytest

import exactgames as eg

Place = namedtuple("Place", "row")


def game_on(names):
    return eg.models.best_shot(
        nx.relabel_nodes(nx.star_graph(len(names) - 1), dict(enumerate(names)))
    )


@pytest.mark.parametrize(
    "name",
    [
        lambda x: (x, 0),
        lambda x: ((x,), "np.int64(1)"),
        lambda x: frozenset([(x, 7)]),
        lambda x: Place(x),
        lambda x: (x > 0, x / 2),
    ],
)
def test_numpy_scalars_are_labelled_as_plain_ones(name):
    games = (game_on([name(kind(x)) for x in range(3)]) for kind in (int, np.int64, np.uint8))
    assert len({json.dumps(eg.solve(game).certificate) for game in games}) == 1


@pytest.mark.parametrize("players", [3, 7, 20])
@pytest.mark.parametrize("among", ["nash", "pure", "correlated"])
@pytest.mark.parametrize("label", ["(np.int64({}), np.str_('a'), np.True_)", "({}, 'a', True)"])
def test_evidence_with_the_labels_of_either_numpy(players, among, label):
    game = game_on([(np.int64(x), np.str_("a"), np.True_) for x in range(players)])
    labels = [label.format(x) for x in range(players)]
    stored = eg.solve(game_on(labels), among=among, at_least={labels[0]: 1}).certificate
    assert eg.check(game, stored) and eg.check(game, stored["profile"] or stored["distribution"])
    assert not eg.check(game, stored | {"value": "0"})
    assert not eg.check(game_on(game.players[::-1]), stored)
