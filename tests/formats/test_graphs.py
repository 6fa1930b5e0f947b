import warnings
from functools import partial

import networkx as nx
import pytest

import exactgames as eg
from exactgames.formats.graphs import neighbors_of, parse_graph, read_graph
from exactgames.support.errors import InputWarning

pytestmark = pytest.mark.filterwarnings("error::exactgames.support.errors.InputWarning")

PATH = {"Ann": ["Bob"], "Bob": ["Ann", "Cat"], "Cat": ["Bob"]}
NUMBERED = {"1": ["2"], "2": ["1", "3"], "3": ["2", "4"], "4": ["3"]}


def parsed(text, layout=None, depends_on=None):
    return neighbors_of(parse_graph(text, "f", layout), "f", depends_on)


def read(path, depends_on=None):
    return neighbors_of(read_graph(path), "f", depends_on)


def with_warnings(text, *options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        return parsed(text, *options), "\n".join(str(each.message) for each in caught)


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
    assert parsed(text) == {"a": ["b"], "b": ["a", "c"], "c": ["b"]}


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
    "gml": lambda graph, path: nx.write_gml(nx.relabel_nodes(graph, str), path),
    "pajek": lambda graph, path: nx.write_pajek(nx.relabel_nodes(graph, str), path),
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
    found, expected = nx.Graph(read(tmp_path / "tree")), nx.relabel_nodes(tree, str)
    assert set(found) == set(expected) and nx.utils.edges_equal(found.edges, expected.edges)


def test_a_list_that_can_be_read_in_two_ways():
    text = "1 2 3\n2 4 5\n"
    as_edges = {"1": ["2"], "2": ["1", "4"], "4": ["2"]}
    with pytest.warns(InputWarning, match="line 1: .* read as an edge: .*--graph-format"):
        assert parsed(text) == as_edges
    assert parsed(text, "edges") == as_edges
    assert parsed("source,target\n" + text) == as_edges
    assert parsed(text, "adjacency")["2"] == ["1", "4", "5"]


@pytest.mark.parametrize(
    "twin", ["BOB É", "Bob E\u0301", "Bob  É", "Bob\u00a0É", "Bob\u200b É", "Bob E", "Bob É."]
)
def test_names_that_look_alike_get_a_warning(twin):
    with pytest.warns(InputWarning, match=r"look alike .*'Bob \\xc9' and"):
        assert len(parsed(f"Ann,Bob É\n{twin},Cy\nAnn,Di\n")) == 5


def test_directions(tmp_path):
    nx.write_graphml(nx.DiGraph(["ab", "cb"]), path := tmp_path / "arrows")
    with pytest.warns(InputWarning, match="directed.*--depends-on"):
        assert read(path) == read(path, depends_on="neighbors")
    assert read(path, depends_on="predecessors") == {"a": [], "b": ["a", "c"], "c": []}
    assert parsed("a b\nc b", None, "successors") == {"a": ["b"], "b": [], "c": ["b"]}


@pytest.mark.parametrize(
    ("text", "message", "players"),
    [
        ("source,target\na,b\nTotal,\n", "lone players: .'Total'.", ["a", "b", "Total"]),
        ("My tree\na b\nb c\n", "line 1: .*If it is a title", ["My", "tree", "a", "b", "c"]),
    ],
)
def test_a_row_that_may_be_no_edge_gets_a_warning(text, message, players):
    with pytest.warns(InputWarning, match=message):
        assert list(parsed(text)) == players


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no edge"),
        ("a b c\n", "line 1: an edge has two names"),
        ("a,#N/B\n% note\n# note\n", "line 1: a name starts with #"),
        ("% bip unweighted\n1 1\n1 2\n", "line 1: `bip` says"),
        ("year,who1,who2,kind\n1,a,b,x\n2,b,c,y\n", "line 1: an edge has two names"),
        ("id,year,one,other,sum\n1,9,a,b,5\n2,9,b,c,6\n", "line 1: the header .* does not say"),
        ("graph G {\na -- b\n}\n", "DOT, is not read"),
        ("c note\np edge 3 2\ne 1 2\ne 2 3\n", "DIMACS, is not read"),
        ("DL n=3\nformat = edgelist1\ndata:\n1 2\n", "DL, is not read"),
        ("1 2 3 4\n2 5\n", "line 1: .* may be an edge with a weight, or"),
        ("0 1 2\n1 2 3\n2 3 0\n3 0 1\n", "line 1: .* may be an edge with a weight, or"),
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
        parsed(text)


HEADERS = """ego,alter i,j u,v V1,V2 sender,receiver FromNodeId,ToNodeId source_id,target_id
Person1,Person2 name_a,name_b user,friend origin,destination src,dest id1,id2 Var1,Var2"""


@pytest.mark.parametrize("delimiter", ",;\t ")
@pytest.mark.parametrize("header", HEADERS.split())
def test_headers(header, delimiter):
    for body, expected in (("Ann,Bob\nBob,Cat\n", PATH), ("1,2\n2,3\n3,4\n", NUMBERED)):
        weighted = f"{header},w\n" + body.replace("\n", ",2\n")
        for text in (f"{header}\n{body}", weighted):
            assert parsed(text.replace(",", delimiter)) == expected


@pytest.mark.parametrize(
    "text",
    [
        '"","V1","V2"\n"1","Ann","Bob"\n"2","Bob","Cat"\n',
        '"from" "to"\n"1" "Ann" "Bob"\n"2" "Bob" "Cat"\n',
        ",0,1\n0,Ann,Bob\n1,Bob,Cat\n",
        "id,alter,ego\n1,Bob,Ann\n2,Cat,Bob\n",
        "sep=;\r\nAnn;Bob\r\nBob;Cat\r\n",
        "sep=:\nAnn:Bob\nBob:Cat\n",
        "sep=;\nego;alter\nAnn;Bob\nBob;Cat\n",
        "% one, two\nAnn Bob # old friends\n// three\nBob Cat\n",
        "from,to\nAnn,Bob\nfrom,to\nBob,Cat\n",
        "Survey\nego,alter\nAnn,Bob\nBob,Cat\n",
        "ego,alter,2019\nAnn,Bob,1\nBob,Cat,3\n",
        "Ann,Bob,NA\nBob,Cat,1/3\n",
    ],
)
def test_as_programs_write_a_list(text):
    assert parsed(text) == PATH and [*parsed(text)] == [*PATH]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("teacher,pupil\nAnn,Bob\nBob,Cat\n", PATH),
        ("Teacher,Pupil,Hours\nAnn,Bob,1\nBob,Cat,2\n", PATH),
        ("Teacher Pupil\n1 2\n2 3\n3 4\n", NUMBERED),
        ("w,j,i\n1,Bob,Ann\n2,Cat,Bob\n", PATH),
        ("Survey,of,1990\ni,j,w\nAnn,Bob,0.5\nBob,Cat,0.2\n", PATH),
        ("0,1\nAnn,Bob\nBob,Cat\n", PATH),
        ("year,exporter,importer\n1990,Ann,Bob\n1991,Bob,Cat\n", PATH),
    ],
)
def test_a_header_that_was_guessed_gets_a_warning(text, expected):
    with pytest.warns(InputWarning, match="line [12]: .* was taken for a header"):
        assert parsed(text) == expected


@pytest.mark.parametrize(
    "text", ["i j\nk l\n", "u v\nv w\n", "V1,V2\nV3,V4\n", "ego,alter\nego,Bob\n", "%C3%A9 a\na b"]
)
def test_an_edge_that_looks_like_a_header_or_a_comment_stays(text):
    assert [*with_warnings(text)[0]] == [*dict.fromkeys(text.replace(",", " ").split())]


@pytest.mark.parametrize(
    "mark", ["NA", "N/A", "#N/A", "<NA>", "NaN", "nan", "NULL", "None", *".-?"]
)
@pytest.mark.parametrize("header", ["from,to\n", "ego,alter\n", ""])
def test_a_missing_value_joins_nobody(header, mark):
    found, said = with_warnings(f"{header}Ann,Bob\nBob,Cat\nDan,{mark}\n{mark},Eve\nAnn,{mark}\n")
    assert found == PATH | {"Dan": [], "Eve": []} and "missing value" in said and "(3 such" in said


def test_a_mark_in_quotes_is_a_name():
    found, said = with_warnings('"from","to"\n"ZA","NA"\n"BW",NA\n"Nan","Na"\n')
    assert found == {"ZA": ["NA"], "NA": ["ZA"], "BW": [], "Nan": ["Na"], "Na": ["Nan"]}
    assert "['NA', 'Na'] became players" in said


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Ann,Bob\nBob,Bob\nBob,Cat\n", "1 self-loop went unused, at .'Bob'."),
        ("Ann,Bob\nBob,Cat\nAnn,Bob\n", "repeated .* 1 pair, such as 'Ann' and 'Bob'"),
        (
            "from,to,Weight\nAnn,Bob,1\nAnn,Cat,0\nBob,Cat,1e-400\n",
            "weight of 0 .* 'Ann' and 'Cat'",
        ),
        ("Ann;Bob;1\nAnn;Cat;0,0\nBob;Cat;-1\n", "weight of 0"),
        ("Ann Bob {}\nAnn Cat {'weight': 0.0}\nBob Cat {}\n", "weight of 0"),
        ("Cat,Ann\nfrom,to\nAnn,Bob\nBob,Cat\n", "line 1: .* is above the header"),
    ],
)
def test_what_is_left_out_gets_a_warning(text, message):
    with pytest.warns(InputWarning, match=message):
        assert parsed(text) == PATH


def test_only_a_weight_removes_an_edge():
    assert parsed("from,to,time\nAnn,Bob,0\nBob,Cat,1\n") == PATH


LONG = "0.1234567890123456789012"
GRAPHML = f"""<graphml><key id="w" for="edge" attr.name="weight"><default>{LONG}</default></key>
<key id="c" for="node" attr.name="x"/><graph><node id="a"><data key="c">1.50</data></node>
<node id="b"/><edge source="a" target="b"/></graph></graphml>"""


@pytest.mark.parametrize(
    ("text", "node"),
    [
        (f"a b {LONG}", {}),
        (f"weight,source,target\n{LONG},a,b", {}),
        (f"a b {{'weight': {LONG}}}", {}),
        (f"a 1\nb {{'weight': {LONG}}}\nb 0", {}),
        (f",a,b\na,0,{LONG}\nb,0,0", {}),
        (f'*Vertices 2\n1 a 1.50\n2 "b"\n*Edges\n1 2 {LONG}', {"x": "1.50"}),
        (
            'graph [ node [ id 1 label "a" x 1.50 ] node [ id 2 label "b" ] '
            f"edge [ source 1 target 2 weight {LONG} ] ]",
            {"x": "1.50"},
        ),
        (GRAPHML, {"x": "1.50"}),
    ],
)
def test_attributes_are_kept_as_written(text, node):
    graph = parse_graph(text, "f")
    assert graph.nodes == {"a": node, "b": {}} and graph.edges == [("a", "b", {"weight": LONG})]
