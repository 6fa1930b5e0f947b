import networkx as nx
from hypothesis import given
from hypothesis import strategies as st

from exactgames.games.decomposition import decompose


@given(st.integers(1, 60), st.integers(0, 150), st.integers(0, 8), st.integers(0, 999))
def test_bags_cover_each_payoff_once_and_share_only_their_scopes(size, edges, widest, seed):
    graph = nx.gnm_random_graph(size, edges, seed)
    neighbors = [list(graph[player]) for player in range(size)]
    bags, _ = decompose(neighbors, widest)
    for part in ("inner", "players"):
        assert sorted(each for bag in bags for each in getattr(bag, part)) == list(range(size))
    for position, bag in enumerate(bags):
        members = {*bag.inner, *bag.scope}
        assert len(bag.scope) <= widest
        assert all({player, *neighbors[player]} <= members for player in bag.players)
        assert all({*child.scope} <= members and child in bags[:position] for child in bag.children)
