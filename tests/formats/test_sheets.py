"""Profiles, requirements and results as CSV, and Gambit's lines."""

import csv
import io
from fractions import Fraction as F

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import exactgames as eg
from exactgames.formats.decoding import decode
from exactgames.formats.profile_files import load_profiles
from exactgames.formats.requirements_csv import read_requirements
from exactgames.formats.results_csv import profile_csv
from exactgames.support.errors import InputWarning
from tests.formats.games import AWKWARD, named, names

GAME = named(["Zoë", "b"])


def strategies(text, game=GAME):
    return [{k: F(x) for k, x in p.strategies.items()} for p in load_profiles(game, text)]


@pytest.mark.parametrize(
    "text",
    [
        "player,strategy\nZoë,0.25\nb,1\n",
        "Player , STRATEGY\r\n\r\n b ,1\r\n,,\r\nZoe\u0308, 1/4",
        "name;P(action 1)\nZoë;0,25\nb;1,0\n",
        "sep=;\nMy results, May\n\nplayer;strategy\nZoë;25%\nb;100 %\n",
        ",probability,player,note\n0,2.5e−1,Zoë,x\n# checked\n1,1,b\n",
        'player,strategy\nZoë,"0,25"\n# a remark, with, commas\nb,1\n',
        "player\tstrategy\nZoë\t.25\nb\t1\n",
        "Zoë,1/4\nb,1\n",
        "player;strategy\nZoë;25,0%\nb;100,00\u00a0%\n",
        'player,strategy\nZoë,"25,000%"\nb,1\n',
        ",strategy,payoff\nZoë,0.25,3\nb,1.0,2\n",
        '"","strategy"\n"Zoë",0.25\n"b",1\n',
        ",Unnamed: 0,player,strategy\n0,0,Zoë,0.25\n1,1,b,1\n",
        "Unnamed: 0,strategy\nZoë,0.25\nb,1\n",
        ",0\nZoë,0.25\nb,1.0\n",
        'player,strategy,note\nZoë,0.25,"two\nlines"\nb,1,a 5" nail\n',
        "Zoë;0,25\nb;1\n",
        "NE,3/4,1/4,0,1",
        "Compute Nash equilibria\ncandidate,11,01\nstart,1,0,1,0\n0.5,1,0,1,0\nNE,.75,.25,0,1\r\n",
        "ne;0,75;0,25;0;1;\n",
        "convex-1,3/4,1/4,0,1\n",
    ],
)
def test_one_profile_in_many_forms(text):
    assert strategies(text) == [{"Zoë": F(1, 4), "b": 1}]


def test_rounded_probabilities_that_miss_1_are_scaled_aloud():
    with pytest.warns(InputWarning, match="line 1: .*scaled"):
        assert strategies("NE,0.666666,0.333333,1,0") == [{"Zoë": F(1, 3), "b": 0}]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("player,strategy\nZoë,0,25\n", "line 2: 3 cells.*decimal comma"),
        ("player,strategy\nZoë,1\nZoë,0\n", "line 3: .*given twice, first on line 2"),
        ("player,strategy\nAnn,1\n", "line 2: unknown player 'Ann'"),
        ("player,strategy\nZoë,\n", "line 2: the strategy is missing"),
        ("player,strategy\nZoë,1/2/2026\n", "line 2.*is a date"),
        ("player,strategy\nZoë,02-Jan\n", "is a date"),
        ("player,strategy,probability\n", "column strategy is given twice"),
        ("b,1\nplayer,strategy\nZoë,1\n", "line 1: a player's row is above the header"),
        ("NE,1,0,1", "line 1: 3 probabilities, but 2 players"),
        ("NE,1,0,1/2,1/3", "player 'b': its probabilities sum to 0.83"),
        ("NE,1,0,0.5,0.4000", "sum to 0.9"),
        ("NE,1,0,1,0\n**NE**,0,1,0,1", "line 2: this looks like a profile"),
        ("hello", "there is no profile in it"),
    ],
)
def test_mistakes_in_a_profile(text, message):
    with pytest.raises(eg.InputError, match=message):
        load_profiles(GAME, text)


@pytest.fixture
def requirements(tmp_path):
    def read(text, game=GAME):
        (tmp_path / "r.csv").write_text(text, "utf-8")
        found = read_requirements(game, tmp_path / "r.csv")
        return {(key, name): F(str(x)) for key in found for name, x in found[key].items()}

    return read


@pytest.mark.parametrize(
    "text",
    [
        "player,at_least,weight\nZoë,-1.5,\nb,,1.234\n",
        "Bounds\n\nPlayer;At least;Weight;Remarks\nZoë;−1,5;;why\nb;;1,234\n",
        "player;at-least;weights\nZoë;-1.5\nb;;1.234\n",
    ],
)
def test_requirements_in_many_forms(text, requirements):
    assert requirements(text) == {("at_least", "Zoë"): F(-3, 2), ("weight", "b"): F(1234, 1000)}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("player;weight\nb;1.234\n", "line 2: weight: '1.234' is ambiguous"),
        ('player,weight\nb,"1,234"\n', "is ambiguous"),
        ("player\tweight\nb\t1.234\n", "is ambiguous"),
        ("player;weight\nb;1.234,5\n", "has a comma"),
        ("player,weight,at_lest\nb,1,2\n", "line 1: unknown column 'at_lest'"),
        ("player,,weight\nb,1,2\n", "unknown column ''"),
        ("player,weight\nb,NaN\n", "line 2: weight: 'NaN' is not a finite number"),
        ("b,1\n", "no header"),
    ],
)
def test_mistakes_in_requirements(text, message, requirements):
    with pytest.raises(eg.InputError, match=message):
        requirements(text)


def test_a_misspelled_player_is_not_taken_for_a_comment(requirements):
    with pytest.raises(eg.InputError, match="line 3: unknown player '#3'"):
        requirements("player,weight\n#1,2\n#3,2\n", named(["#1", "#2"]))


@given(st.lists(names, min_size=1, max_size=5, unique=True))
@example(AWKWARD)
@example(["=a", "'=a", "''=a", "a", " a"])
def test_results_read_back_and_hold_no_formula(labels):
    game = named(labels)
    profile = {name: F(1, position + 1) for position, name in enumerate(labels)}
    text = decode(profile_csv(game, profile, profile).encode(), "f")
    assert strategies(text, game) == [profile]
    rows = list(csv.reader(io.StringIO(text, newline="")))
    assert rows[0] == ["player", "strategy", "payoff", "strategy_decimal", "payoff_decimal"]
    assert len(rows) == len(labels) + 1
    assert not any(row[0].startswith((*"=+-@\t\r",)) for row in rows)


def test_requirements_with_the_names_in_the_index_of_a_frame(requirements):
    found = requirements(",at_least,weight\nZoë,1.0,\nb,,2.0\n")
    assert found == {("at_least", "Zoë"): 1, ("weight", "b"): 2}


@pytest.mark.parametrize(
    "rows", ['"see\nb,2,\n', '"see\nb,2,"also"\n', '"see\nb,2,5"\n', '"see\r\nb,2', '"see']
)
@pytest.mark.filterwarnings("ignore:.*a cell in quotes runs on")
def test_a_stray_quote_swallows_no_row(rows, requirements):
    with pytest.raises(eg.InputError, match="line [23]: a quote .* is not closed"):
        requirements("player,at_least,note\nZoë,1," + rows)
    with pytest.raises(eg.InputError, match="line [23]: a quote .* is not closed"):
        strategies("player,strategy,note\nZoë,1," + rows)


def test_a_cell_whose_lines_look_like_rows_gets_a_warning(requirements):
    with pytest.warns(InputWarning, match="line 2: a cell in quotes runs on to line 3"):
        requirements('player,at_least,note\nZoë,1,"see\nbb,2,5"\n')
