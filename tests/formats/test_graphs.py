import networkx as nx
import pytest

import exactgames as eg
from exactgames.formats.decoding import InputWarning
from exactgames.formats.graphs import parse_edge_list, read_graph

pytestmark = pytest.mark.filterwarnings("error::exactgames.formats.decoding.InputWarning")


@pytest.mark.parametrize(
    "text",
    [
        "a b\nb c\n",
        "a\tb\r\n\r\nb  c",
        "a,b\rb,c\r",
        "a;b;0,5\nb;c;1,5\n",
        "# a comment\na b {'weight': 1}\nb c {}\n",
        "a b\nb a\nb c\n",
        "Source,Target\na,b\nb,c\n,,\n",
        "My tree\n\nid;TO;from;label\n1;b;a;x\n2;c;b\n",
        "source target\na b\nb c\n",
    ],
)
def test_one_path_in_many_forms(text):
    assert parse_edge_list(text, "f") == {"a": ["b"], "b": ["a", "c"], "c": ["b"]}


@pytest.mark.parametrize("write", [nx.write_edgelist, nx.write_weighted_edgelist, nx.write_graphml])
def test_what_networkx_writes(write, tmp_path):
    tree = nx.relabel_nodes(nx.balanced_tree(2, 3), str)
    nx.set_edge_attributes(tree, 0.5, "weight")
    write(tree, tmp_path / "tree")
    assert nx.utils.edges_equal(nx.Graph(read_graph(tmp_path / "tree")).edges, tree.edges)


@pytest.mark.parametrize(
    ("text", "message", "players"),
    [
        ("source,target\na,b\nTotal,\n", "lone players: .'Total'.", ["a", "b", "Total"]),
        ("My tree\na b\nb c\n", "line 1: .*If it is a title", ["My", "tree", "a", "b", "c"]),
    ],
)
def test_a_row_that_may_be_no_edge_gets_a_warning(text, message, players):
    with pytest.warns(InputWarning, match=message):
        assert list(parse_edge_list(text, "f")) == players


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no edge"),
        ("a b\nb b\n", "line 2: an edge needs two different names"),
        ("a b c\n", "line 1: an edge has two names"),
        ("1 2 3\n2 4 5\n", "line 1: an edge has two names"),
        ("a,b\nc d\n", "line 1: the delimiter is unclear"),
        ("a,#1\n#1,b\n", "line 1: a name starts with #"),
        ('{"format": 1}', "expected an edge list"),
    ],
)
def test_mistakes_are_named(text, message):
    with pytest.raises(eg.InputError, match=message):
        parse_edge_list(text, "f")
