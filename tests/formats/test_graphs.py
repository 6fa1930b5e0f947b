import warnings
from functools import partial

import networkx as nx
import pytest

import exactgames as eg
from exactgames.formats.graphs import parse_edge_list, read_graph
from exactgames.support.errors import InputWarning

pytestmark = pytest.mark.filterwarnings("error::exactgames.support.errors.InputWarning")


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


def bare(generate):
    """networkx's lines without the comments that its writers put above them."""
    return lambda graph, path: path.write_text("\n".join(generate(graph)))


WRITERS = {
    "edges": nx.write_edgelist,
    "edges without data": partial(nx.write_edgelist, data=False),
    "edges with commas": partial(nx.write_edgelist, delimiter=","),
    "weighted": nx.write_weighted_edgelist,
    "weighted with commas": partial(nx.write_weighted_edgelist, delimiter=","),
    "adjacency": nx.write_adjlist,
    "adjacency with commas": partial(nx.write_adjlist, delimiter=","),
    "adjacency without comments": bare(nx.generate_adjlist),
    "multiline": nx.write_multiline_adjlist,
    "multiline without comments": bare(nx.generate_multiline_adjlist),
    "graphml": nx.write_graphml,
}


@pytest.mark.parametrize("weight", [0.5, 2, 3.0])
@pytest.mark.parametrize("name", [str, "p{}".format, lambda n: (n, 0)], ids=["7", "p7", "tuple"])
@pytest.mark.parametrize("tree", [nx.balanced_tree(2, 3), nx.star_graph(5), nx.path_graph(5)])
@pytest.mark.parametrize("writer", WRITERS)
def test_what_networkx_writes(writer, tree, name, weight, tmp_path):
    tree = nx.relabel_nodes(tree, name)
    nx.set_edge_attributes(tree, weight, "weight")
    WRITERS[writer](tree, tmp_path / "tree")
    warnings.filterwarnings("ignore", ".*It was read as an edge")
    found, expected = nx.Graph(read_graph(tmp_path / "tree")), nx.relabel_nodes(tree, str)
    assert set(found) == set(expected) and nx.utils.edges_equal(found.edges, expected.edges)


def test_a_list_that_can_be_read_in_two_ways():
    text = "1 2 3\n2 4 5\n"
    as_edges = {"1": ["2"], "2": ["1", "4"], "4": ["2"]}
    with pytest.warns(InputWarning, match="line 1: .* read as an edge: .*--graph-format"):
        assert parse_edge_list(text, "f") == as_edges
    assert parse_edge_list(text, "f", "edges") == as_edges
    assert parse_edge_list("source,target\n" + text, "f") == as_edges
    assert parse_edge_list(text, "f", "adjacency")["2"] == ["1", "4", "5"]


@pytest.mark.parametrize(
    "twin", ["BOB É", "Bob E\u0301", "Bob  É", "Bob\u00a0É", "Bob\u200b É", "Bob E", "Bob É."]
)
def test_names_that_look_alike_get_a_warning(twin):
    with pytest.warns(InputWarning, match=r"look alike .*'Bob \\xc9' and"):
        assert len(parse_edge_list(f"Ann,Bob É\n{twin},Cy\nAnn,Di\n", "f")) == 5


def test_directions(tmp_path):
    nx.write_graphml(nx.DiGraph(["ab", "cb"]), path := tmp_path / "arrows")
    with pytest.warns(InputWarning, match="directed.*--depends-on"):
        assert read_graph(path) == read_graph(path, depends_on="neighbors")
    assert read_graph(path, depends_on="predecessors") == {"a": [], "b": ["a", "c"], "c": []}
    assert parse_edge_list("a b\nc b", "f", None, "successors") == {"a": ["b"], "b": [], "c": ["b"]}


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
        ("1 2 3 4\n2 5\n", "line 1: .* may be an edge with a weight, or"),
        ("0 1 2\n1 2 0\n2 0 1\n", "line 1: .* may be an edge with a weight, or"),
        ("source target\na b c\n", "line 2: an edge has two names"),
        ('source,target\na,"b\nb,c\nc,d\n', "line 2: a quote .* is not closed"),
        ('a,b\nb,"c\nc,"d\n', "line 2: a quote .* is not closed"),
        ('a b\nb "c', "line 2: a quote .* is not closed"),
        ("a,b\nc d\n", "line 1: the delimiter is unclear"),
        ("a,#1\n#1,b\n", "line 1: a name starts with #"),
        ('{"format": 1}', "expected an edge list"),
    ],
)
def test_mistakes_are_named(text, message):
    with pytest.raises(eg.InputError, match=message):
        parse_edge_list(text, "f")
