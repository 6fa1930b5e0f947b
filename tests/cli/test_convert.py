from pathlib import Path

import pytest

import exactgames as eg
from tests.formats.games import named


def test_through_every_format_and_back(cli):
    chain = ["example:off-grid", "a.nfg", "b.agg.gz", "c.GraphML", "d.json.gz", "e.txt"]
    for source, target in zip(chain, chain[1:], strict=False):
        run = cli("convert", source, target)
        assert (run.code, run.out) == (0, f"Wrote {target}: 4 players.\n")
    assert eg.read("e.txt") == eg.read("example:off-grid")


@pytest.mark.parametrize("name", ["game.nfg", "game.agg", "game.graphml", "game.json.gz"])
def test_every_command_takes_every_format(cli, name):
    cli("convert", "example:quadratic", name)
    for command in ("solve", "equilibria", "policy"):
        assert cli(command, name, "--json").json == cli(command, "example:quadratic", "--json").json
    cli("solve", "example:quadratic", "-o", "proof.json")
    assert cli("check", name, "proof.json").code == 0


def test_outcomes(cli):
    assert cli("convert", "example:all-zero", "a.nfg", "--outcomes").code == 0
    assert Path("a.nfg").read_text().endswith('{\n{ "1" 0, 0 }\n}\n1 1 1 1\n')


def test_a_code_page(cli):
    Path("a.nfg").write_bytes('NFG 1 R "" { "Łoś" } { 2 } 0 1'.encode("cp1250"))
    assert "warning: a.nfg: line 1" in cli("convert", "a.nfg", "b.json").err
    assert cli("convert", "a.nfg", "b.json", "--encoding", "cp1250").err == ""
    assert eg.read("b.json") == named(["Łoś"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["old.nfg"], "limit is 16 players"),
        (["old.efg"], "not as .efg"),
        (["old.json", "--outcomes"], "only a .nfg file"),
        (["big.json"], "this is an input file"),
    ],
)
def test_a_refusal_leaves_the_old_file(cli, arguments, message):
    Path(arguments[0]).write_text("old")
    eg.write(eg.generate("ties", players=17), "big.json")
    before = Path(arguments[0]).read_bytes()
    run = cli("convert", "big.json", *arguments)
    assert run.code == 2 and message in run.err and Path(arguments[0]).read_bytes() == before
