"""Matrices in text and in Matrix Market, Pajek and GML, against what other libraries write."""

import io

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactgames as eg
from exactgames.formats.graphs import parse_graph
from tests.formats.test_graphs import NUMBERED, PATH, parsed, with_warnings
from tests.test_fuzz import fuzz

pytestmark = pytest.mark.filterwarnings("ignore::exactgames.support.errors.InputWarning")


@st.composite
def matrices(draw, fewest=3):
    size, rng = draw(st.integers(fewest, 7)), np.random.default_rng(draw(st.integers(0, 999)))
    values = draw(st.sampled_from([[0, 1], [0, 0, 1, 2, 3], [0, 0.25, -1.5], [1, 2, 3, 4, 5, 6]]))
    matrix = rng.choice(values, (size, size))
    np.fill_diagonal(matrix, 0)
    return np.triu(matrix) + np.triu(matrix).T if draw(st.booleans()) else matrix


def matrix_in(text):
    graph = parse_graph(text, "f")
    position = {node: index for index, node in enumerate(graph.nodes)}
    matrix = np.zeros((len(position),) * 2)
    for source, target, attributes in graph.edges:
        weight = attributes.get("weight", "1").replace(",", ".")
        matrix[position[source], position[target]] = weight
    assert bool(graph.is_directed) == (matrix != matrix.T).any()
    return [*graph.nodes], matrix.tolist()


@settings(max_examples=300)
@given(matrices(), st.sampled_from(",;\t |"), st.booleans(), st.booleans(), st.integers(0, 4))
def test_what_pandas_writes(matrix, delimiter, header, index, naming):
    pools = ["abcdefg", ["Ann Lee", *"BCDEFG"], [f"node{n}" for n in range(1, 8)], range(7)]
    names = [*[*pools, range(1, 8)][naming]][: len(matrix)]
    frame = pd.DataFrame(matrix, names, names)
    decimal = "," if delimiter == ";" else "."
    text = frame.to_csv(sep=delimiter, header=header, index=index, decimal=decimal)
    expected = names if header or index else range(len(matrix))
    assert matrix_in(text) == ([*map(str, expected)], matrix.tolist())


@given(matrices())
def test_what_numpy_writes(matrix):
    np.savetxt(stream := io.StringIO(), matrix)
    assert matrix_in(stream.getvalue())[1] == matrix.tolist()


@given(matrices(2), st.booleans(), st.booleans())
def test_what_scipy_writes(matrix, is_sparse, is_skew):
    scipy = pytest.importorskip("scipy")
    matrix = matrix - matrix.T if is_skew else matrix
    scipy.io.mmwrite(
        stream := io.BytesIO(), scipy.sparse.coo_array(matrix) if is_sparse else matrix
    )
    assert matrix_in(stream.getvalue().decode())[1] == matrix.tolist()


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("form", ["pajek", "gml", "graphml", "ncol"])
def test_what_igraph_writes(form, directed, tmp_path):
    edges = [("Ann", "Bob", 0.5), ("Bob", "Cat", 2.0**-20)]
    theirs = igraph.Graph.TupleList(edges, directed, weights=True)
    if form == "pajek":
        theirs.vs["id"] = theirs.vs["name"]
    theirs.write(str(tmp_path / "g"), form)
    ours = parse_graph((tmp_path / "g").read_text(), "f")
    assert [(a, b, float(each["weight"])) for a, b, each in ours.edges] == [
        (a, b, pytest.approx(weight)) for a, b, weight in edges
    ]
    assert ours.is_directed == (None if form == "ncol" else directed)


PAJEK = '% note\n*Network town\n*Vertices 3\n1 "Ann"\n3 Cat 0.1 0.2 box ic Red\n2 "Bob"\n'
MARKET = "%%MatrixMarket matrix coordinate pattern symmetric\n% note\n4 4 3\n2 1\n3 2\n4 3\n"
GML = """Creator "me" graph [ node [ id 0 label "Ann" ] node [ id 1 label "Bob" ] # 1.5
node [ id 2 label "Cat" at [ x 1e3 ] ] edge [ source 0 target 1 ] edge [ source 1 target 2 ] ]"""


@pytest.mark.parametrize(
    "text",
    [
        ",Cat,Ann,Bob\nAnn,0,0,1\nBob,1,1,0\nCat,0,0,1\n",
        "Ann Bob Cat\nAnn 0 1 0\nBob 1 0 1\nCat 0 1 0\n",
        "Our town\nname;Ann;Bob;Cat\nAnn;-;1;\nBob;1;-;1\nCat;;1;-\n",
        ",Ann,Bob,Cat\nAnn,NA,TRUE,FALSE\nBob,TRUE,NA,TRUE\nCat,FALSE,TRUE,NA\n",
        PAJEK + "*Edges\n1 2\n2 3 2 c Blue\n",
        PAJEK + "*Arcs\n*Edgeslist\n2 1 3\n",
        PAJEK + "*matrix\n0 1 0\n1 0 1\n0 1 0\n",
        GML,
    ],
)
def test_one_path_in_many_forms(text):
    found, said = with_warnings(text)
    assert {node: sorted(others) for node, others in found.items()} == PATH and not said


def test_numbered_vertices():
    in_r = '"","V1","V2","V3","V4"\n"1",0,1,0,0\n"2",1,0,1,0\n"3",0,1,0,1\n"4",0,0,1,0\n'
    assert parsed(MARKET) == parsed(in_r) == parsed(in_r.replace("V", "X")) == NUMBERED
    assert parsed("*Vertices 4\n*Edges\n1 2\n2 3\n3 4\n") == NUMBERED
    assert parsed("% sym unweighted\n% 2 3 3\n1 2\n2 3\n")["2"] == ["1", "3"]
    two_mode = nx.Graph(parsed("*Vertices 5 2\n*Matrix\n1 1 0\n0 0 1\n"))
    assert [*two_mode.edges] == [("1", "3"), ("1", "4"), ("2", "5")]


@pytest.mark.parametrize(
    "text",
    [
        ",Ann,Bob,Cat\nAnn,0,1,0\nBob,0,0,1\nCat,0,1,0\n",
        PAJEK + "*Arcs\n1 2\n*Edges\n2 3\n",
        PAJEK + "*Arcslist\n1 2\n2 3\n3 2\n",
        GML.replace("graph [", "graph [ directed 1 edge [ source 2 target 1 ]"),
    ],
)
def test_arrows(text):
    assert parsed(text, None, "successors") == {"Ann": ["Bob"], "Bob": ["Cat"], "Cat": ["Bob"]}
    assert "the graph is directed" in with_warnings(text)[1]


@pytest.mark.parametrize(
    ("text", "read_as"),
    [
        ("1 2\n2 3\n", "edges"),
        ("0 1\n2 0\n", "edges"),
        ("1 2 0.5\n2 3 0.2\n1 3 0.7\n", "edges"),
        ("0 2 3\n2 0 4\n3 4 0\n", "matrix"),
        ("0,1,0\n1,0,1\n0,1,0\n", "matrix"),
        ("0.5 0.5 0\n0.2 0.8 0\n0 0.1 0.9\n", "matrix"),
    ],
)
def test_a_small_block_is_not_guessed_in_silence(text, read_as):
    found, said = with_warnings(text)
    assert "may be an adjacency matrix or edges" in said
    told, said = with_warnings(text, read_as)
    assert found == told and "may be" not in said
    assert found != with_warnings(text, "edges" if read_as == "matrix" else "matrix")[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0,1,1,1\n1,0,0,0\n1,0,0,0\n", "square, but it has 3 rows of 4 cells"),
        ("0,1,x,1\n1,0,0,0\n1,0,0,0\n1,0,0,0\n", "line 1: 'x' is not a number"),
        ("0 1 1 1\n1 0 0\n1 0 0 0\n1 0 0 0\n", "line 2 has 3 cells where others have 4"),
        (",x,y,z\na,0,1,0\nb,1,1,0\n", "square, but it has 3 rows"),
        (",x,y,z\na,0,1,0\nb,1,0,0\nc,1,0,0\n", "need the same names"),
        (",a,b,c\na,0,2,5\nb,2,0,3\n", "square, but it has 3 rows"),
        (",a,b,c\na,0,1,0\nb,1,0\nc,0,0,0\n", "line 3: the matrix has 3 columns"),
        (",a,b,c\na,0,1,0\nb,1,0,yes\nc,0,0,0\n", "line 3: 'yes' is not a number"),
        ("1 2 3 4 5\n2 3 1 4 5\n3 4 9 9 9\n4 5 1 1 1\n5 6 2 2 2\n", "--graph-format matrix"),
        (MARKET[:-4], "line 3: the size calls for 3 entries, one a line, but 2 follow"),
        (MARKET.replace("4 4 3", "4 5 3"), "line 3: an adjacency matrix is square"),
        (MARKET.replace("2 1", "2 0"), "line 4: an index must be at least 1"),
        (MARKET.replace("pattern", "complex"), "line 1: .* real numbers"),
        (PAJEK + "*Edges\n1 4\n", "line 8: a vertex's number must be at most 3"),
        (PAJEK + "*Matrix\n0 1 0\n", "line 7: the matrix needs 3 rows"),
        (PAJEK.replace('"Ann"', "Ann Lee"), "line 4: .* needs double quotes"),
        (PAJEK + "*Partition\n1\n", "line 7: expected .Edges"),
        (GML.replace("target 2", "target 3"), "bad GML: .*undefined target 3"),
        (GML[:-1], "bad GML: expected ']', found EOF on line"),
        ("graph [ node 1 ]", "bad GML"),
    ],
)
def test_mistakes_are_named(text, message):
    with pytest.raises(eg.InputError, match=message):
        parsed(text)


def test_nodes_with_one_label_stay_apart():
    for text in (GML, PAJEK + "*Edges\n1 2\n2 3\n"):
        found, said = with_warnings(text.replace("Cat", "Ann"))
        assert len(found) == 3 and "two nodes have the same label" in said


@pytest.mark.parametrize(
    "sample",
    [
        PAJEK + "*Arcs\n1 2 3\n*Matrix\n0 1 0\n1 0 1\n0 1 0\n",
        MARKET,
        GML,
        ",a,b,c\na,0,1,0\nb,1,0,2\nc,0,2,0\n",
        "0 1 0\n1 0 1\n0 1 0\n",
        'sep=,\n"",i,j,w\n1,a,NA,0\n2,b,c,1\n',
    ],
)
def test_a_damaged_file_gives_a_graph_or_a_clean_error(sample):
    fuzz(parsed, [sample])
