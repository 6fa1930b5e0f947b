import csv
import gzip
import json
from fractions import Fraction as F
from pathlib import Path

import pytest

import exactgames as eg
from exactgames.cli import evidence
from tests import oracle
from tests.formats.games import named

GAME = "example:off-grid"
EXACT = {"A": "45/73", "B": "5/8", "C": "2/9", "D": "9/29"}
ROUNDED = {"A": 0.616438, "B": 0.625, "C": 0.222222, "D": 0.310345}


@pytest.fixture
def check(cli):
    def run(text, *flags, game=GAME):
        Path("given").write_bytes(text if isinstance(text, bytes) else text.encode())
        return cli("check", game, "given", *flags)

    return run


def as_csv(profile):
    return "player,strategy\n" + "".join(f"{name},{x}\n" for name, x in profile.items())


def as_gambit(profile):
    pairs = (
        f"{1 - x:.6f},{x:.6f}" if type(x) is float else f"{1 - F(x)},{x}" for x in profile.values()
    )
    return f"NE,{','.join(pairs)}\n"


FORMS = pytest.mark.parametrize("form", [json.dumps, as_csv, as_gambit])


@FORMS
def test_an_exact_profile(check, form):
    for data in (form(EXACT), form(EXACT).encode("utf-16"), gzip.compress(form(EXACT).encode())):
        run = check(data, "--json")
        assert (run.code, run.json["verdict"], run.json["regrets"]) == (0, "verified", {})


@FORMS
def test_a_rounded_profile_is_rejected_and_made_exact(check, form):
    game, profile = eg.read(GAME), {name: F(str(x)) for name, x in ROUNDED.items()}
    earned = oracle.payoffs(game, profile)
    regrets = {n: max(oracle.action_payoffs(game, n, profile)) - earned[n] for n in profile}
    run = check(form(ROUNDED), "--json")
    assert (run.code, run.json["verdict"], run.json["nearby"]) == (1, "rejected", EXACT)
    assert run.json["regrets"] == {name: str(gain) for name, gain in regrets.items() if gain}
    assert F(run.json["worst_regret"]) == max(regrets.values())
    out = check(form(ROUNDED)).out
    assert "is not exact" in out and "worst regret is about" in out and "A = 45/73" in out


@pytest.mark.parametrize("name", ["near.json", "near.csv", "near.json.gz"])
def test_the_equilibrium_nearby_is_written_and_verifies(cli, check, name):
    assert check(as_csv(ROUNDED), "-o", name).code == 1
    assert cli("check", GAME, name).code == 0


@pytest.mark.parametrize("seed", range(20))
def test_every_rounded_equilibrium_has_one_nearby(check, seed):
    game = eg.generate(["pennies", "ties"][seed % 2], shape="tree3", players=6, seed=seed)
    eg.write(game, "game.json")
    rounded = {name: f"{float(x) + 1e-7:.7f}" for name, x in eg.solve(game).profile.items()}
    report = check(json.dumps(rounded), "--json", game="game.json").json
    nearby = {name: F(x) for name, x in report.get("nearby", rounded).items()}
    assert oracle.is_equilibrium(game, nearby)
    assert all(abs(nearby[name] - F(x)) <= F(1, 10**6) for name, x in rounded.items())


def test_an_overshoot_of_a_numerical_solver(check):
    eg.write(named(["a", "b"]), "game.json")
    run = check('{"a": 1.000000001, "b": 1}', game="game.json")
    assert run.code == 1 and "outside [0, 1]" in run.out and "  a = 1\n" in run.out
    assert "rounded" not in check('{"a": 1.5, "b": 1}', game="game.json").out
    assert "rounded" not in check('{"a": 0.5}', game="game.json").out


def test_no_equilibrium_nearby(check):
    run = check(as_csv(ROUNDED | {"A": 0.123456}), "-o", "near.json")
    assert run.code == 1 and "No exact equilibrium was found within 0.01" in run.out
    assert "was not written" in run.err and not Path("near.json").exists()


def test_fractions_are_not_taken_to_be_rounded(check):
    run = check(json.dumps(EXACT | {"A": "1/2"}))
    assert run.code == 1 and "deviating" in run.out and "rounded" not in run.out


def test_each_of_gambits_lines_gets_a_verdict(check):
    text = f"banner\n{as_gambit(EXACT)}{as_gambit(ROUNDED)}"
    run = check(text, "--json")
    assert (run.code, run.json["verdict"]) == (1, "rejected")
    verdicts = [(each["line"], each["verdict"]) for each in run.json["profiles"]]
    assert verdicts == [(2, "verified"), (3, "rejected")]
    assert check(text).out.endswith("Exact equilibria: 1 of 2 profiles.\n")


@pytest.mark.parametrize("flags", [[], ["--exact"]])
def test_results_as_csv_check_again(cli, flags):
    cli("solve", "example:quadratic", "--csv", "result.csv", *flags)
    rows = list(csv.DictReader(Path("result.csv").read_text().splitlines()))
    assert float(rows[0]["strategy_decimal"]) == pytest.approx(5**0.5 - 2, abs=1e-2)
    assert ("sqrt" in rows[0]["strategy"]) == bool(flags)
    assert cli("check", "example:quadratic", "result.csv").code == 0


def test_a_certificate_is_lenient_in_form_and_strict_in_content(cli, check):
    cli("solve", GAME, "-o", "proof.json.gz")
    assert cli("check", GAME, "proof.json.gz").code == 0
    packed = Path("proof.json.gz").read_bytes()
    text = gzip.decompress(packed).decode()
    assert check(text.replace("\n", "\r\n").encode("utf-16")).code == 0
    changed = [text.replace('"status"', '"Status"'), text.replace('"-', '"−')]
    for data in (packed[:-9], text[:-9], *changed):
        run = check(data)
        assert run.code == 1 and run.out.startswith("rejected: ")


def test_names_stay_text(check):
    name = "\x1b[2J[red]x[/red]\n"
    eg.write(named([name, "b"]), "game.json")
    for flags in ([], ["--json"]):
        out = check(json.dumps({name: 0.999, "b": 1}), *flags, game="game.json").out
        assert out.count("[red]x[/red]") >= 3 and out.replace("\n", "").isprintable()


def test_the_time_limit_stops_the_checker(check, monkeypatch):
    def endless(*arguments):
        while True:
            pass

    assert check(json.dumps(EXACT), "--time-limit", 0).code == 0
    monkeypatch.setattr(evidence, "check_text", endless)
    run = check(json.dumps(EXACT), "--time-limit", 0)
    assert (run.code, run.out) == (3, "") and "before there was a verdict" in run.err
