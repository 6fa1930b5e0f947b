"""The benchmark's parts work, on tiny games. No time is judged here."""

import doctest
from fractions import Fraction

import pytest
from click.testing import CliRunner

from tests.benchmarks import tables
from tests.benchmarks.__main__ import main
from tests.benchmarks.answers import contradicts, difference
from tests.benchmarks.runner import Bench

GAME = {"family": "generic", "shape": "tree3", "players": 5, "seed": 1}


def test_tables():
    outcome = doctest.testmod(tables)
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize(
    "peer, package", [("z3", "z3"), ("scip", "pyscipopt"), ("gambit", "pygambit")]
)
def test_a_peer_agrees_and_a_wrong_answer_would_show(tmp_path, peer, package):
    pytest.importorskip(package)
    bench = Bench(tmp_path)
    ours, theirs = (bench.measure(f"{m}.solve", game=GAME) for m in ("tasks", f"with_{peer}"))
    assert ours["exact"] and difference(ours, theirs) == 0
    too_low = {end: str(Fraction(ours[end]) - 1) for end in ("low", "high")}
    assert difference(too_low, theirs) > 0
    assert contradicts(too_low, theirs) == bool(theirs["exact"])


def test_a_second_run_measures_nothing_again(tmp_path):
    arguments = ["startup", "--seeds", "1", "-o", str(tmp_path)]
    first = CliRunner().invoke(main, arguments)
    assert (
        first.exit_code == 0 and "3 measurements" in first.output and "none |" not in first.output
    )
    assert CliRunner().invoke(main, arguments).output == first.output
    assert len((tmp_path / "results.jsonl").read_text().splitlines()) == 3
