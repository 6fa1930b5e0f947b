import pytest

import exactgames as eg
from exactgames.enumeration.equilibrium_set import Equilibria
from tests import known


@pytest.mark.parametrize("name", known.with_answer("equilibria"))
def test_known_counts(cli, name):
    run = cli("equilibria", known.source(name), "--json")
    assert (run.code, run.json["count"]) == (0, str(known.ANSWERS[name]["equilibria"]))
    assert all(eg.check(known.load(name), profile) for profile in run.json["equilibria"])


def test_a_segment(cli):
    assert cli("equilibria", "example:segment", "--json").json == {
        "count": "infinite",
        "ranges": {"row": [["5/7", "1"]], "column": [["0", "0"]]},
        "equilibria": [{"row": "3/4", "column": "0"}],
        "pieces": [{"fixed": {"column": "0"}, "varying": {"row": ["5/7", "1"]}, "conditions": []}],
        "complete": True,
        "not_confirmed_by_checker": ["count", "ranges", "pieces", "complete"],
    }


@pytest.mark.parametrize("name, pieces", [("pennies-tree3-7-s0", 15), ("threshold-41", 3)])
def test_the_limit(cli, name, pieces):
    for limit in (0, 2, pieces, 99):
        found = cli("equilibria", known.source(name), "--limit", limit, "--json").json
        assert len(found["equilibria"]) == min(limit, pieces)
        assert found["complete"] == (limit >= pieces)
    assert "The list stops here" in cli("equilibria", known.source(name), "--limit", 2).out


def test_a_listing_that_is_cut_short_keeps_the_count(cli, monkeypatch):
    pieces = Equilibria.pieces
    monkeypatch.setattr(Equilibria, "pieces", lambda self, time_limit: pieces(self, time_limit=0))
    run = cli("equilibria", "example:two-points", "--json")
    assert (run.code, run.json["count"], run.json["complete"]) == (3, "2", False)
