"""Input past a limit is refused before it costs much, by the command and by the checker alone."""

import gzip
import json
import subprocess
import sys
from pathlib import Path

import pytest

import exactgames as eg
from exactgames.checker.core.games import digest, read_game
from exactgames.formats import files, loads
from exactgames.numbers import rational
from exactgames.support import limits

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's resource limits")

DEEP = 100_000
PAYOFFS = {
    "exponent": "[1e999999999, 0]",
    "negative exponent": "[1e-999999999, 0]",
    "digits": f"[{'9' * (limits.MAX_DIGITS + 1)}, 0]",
    "power": '"x^999999999"',
    "tower": '"(((9^200)^200)^200)^200"',
    "brackets": f'"{"(" * DEEP}x{")" * DEEP}"',
    "lists": "[" * DEEP + "]" * DEEP,
}
STRATEGIES = {
    "exponent": "1e999999999",
    "power": '"2^999999999"',
    "brackets": f'"{"(" * DEEP}1{")" * DEEP}"',
    "fewer brackets": f'"{"(" * 1000}1{")" * 1000}"',
    "lists": "[" * DEEP + "]" * DEEP,
    "degree": json.dumps({"poly": [-1, *[0] * 5000, 2], "interval": [0, 1]}),
}
# Runs each list of arguments through the command and the checker, and prints the peak memory.
CONFINED = """
import json, re, resource, runpy, sys
from exactgames.cli import main
resource.setrlimit(resource.RLIMIT_DATA, (2 << 30, 2 << 30))
resource.setrlimit(resource.RLIMIT_CPU, (120, 120))
for program, *arguments in json.loads(sys.argv[1]):
    sys.argv = [program, *arguments]
    try:
        if program == "checker":
            runpy.run_module("exactgames.checker", run_name="__main__")
        sys.exit(main(sys.argv))
    except SystemExit as end:
        print(int(end.code))
print(re.search("VmHWM:(.*)kB", open("/proc/self/status").read())[1])
"""


def game_text(*players):
    return json.dumps({"format": "exactgames-game/1", "players": players})


def pair(payoff="[0, 0]"):
    free = {"name": "x", "payoffs": [[0], [0]]}
    text = game_text(free, {"name": "y", "neighbors": ["x"], "payoffs": ["?", [0, 0]]})
    return text.replace('"?"', payoff)


def star(size, payoffs):
    leaves = [f"n{i}" for i in range(size)]
    hub = {"name": "hub", "neighbors": leaves, "payoffs": payoffs}
    return [hub, *({"name": leaf, "payoffs": [[0], [0]]} for leaf in leaves)]


@pytest.fixture
def refusals(tmp_path, monkeypatch):
    """The messages of runs that must all exit with 2."""
    monkeypatch.chdir(tmp_path)
    Path("game").write_text(pair())
    Path("profile").write_text('{"x": 0, "y": 0}')

    def run(runs):
        command = [sys.executable, "-c", CONFINED, json.dumps(runs)]
        ended = subprocess.run(command, capture_output=True, text=True)
        *codes, kilobytes = ended.stdout.split()
        assert codes == ["2"] * len(runs), ended.stderr
        assert int(kilobytes) < 120_000
        assert len(messages := ended.stderr.splitlines()) == len(runs)
        assert max(map(len, messages)) < 300
        return messages

    return run


def names_a_limit(message):
    return any(word in message for word in ("limit", "to 200", "too deeply", "at most 16"))


def test_huge_payoffs(refusals):
    for name, payoff in PAYOFFS.items():
        Path(name).write_text(pair(payoff))
    Path("degree").write_text(game_text(*star(60, [[0], [0]])))
    names = [*PAYOFFS, "degree"]
    messages = refusals([["solve", n] for n in names] + [["checker", n, "profile"] for n in names])
    assert all(map(names_a_limit, messages[: len(names)]))


def test_huge_strategies(refusals):
    for name, strategy in STRATEGIES.items():
        Path(name).write_text(f'{{"x": 0, "y": {strategy}}}')
    runs = [[program, "game", name] for program in ("check", "checker") for name in STRATEGIES]
    assert all(map(names_a_limit, refusals(runs)))


def test_huge_arguments_and_other_formats(refusals):
    laughs = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(12))
    texts = {
        "exponent.nfg": 'NFG 1 R "" { "a" } { 2 } 1e999999999 0',
        "players.nfg": f"""NFG 1 R "" {{ {'"" ' * 60} }} {{ {"2 " * 60} }} 0""",
        "players.agg": "#AGG\n999999999999 2 0",
        "shared.agg": "#AGG\n9999 2 0\n" + "2 " * 9999 + "0 1 " * 9999 + "1 0 1 0",
        "entities.graphml": f'<!DOCTYPE g [<!ENTITY e0 "ha">{laughs}]><graphml>&e12;</graphml>',
    }
    for name, text in texts.items():
        Path(name).write_text(text)
    Path("swells.gz").write_bytes(gzip.compress(b" " * (1 << 22)) * 60)
    runs = [["solve", name] for name in [*texts, "swells.gz"]]
    runs += [
        ["solve", "game", "--eps", "1e-999999999"],
        ["generate", "algebraic", "--poly", "x^999999999", "-o", "out"],
        ["generate", "ties", "--players", "999999999", "-o", "out"],
    ]
    causes = ["exponent", "entries in all", "at most 2,000,000", "limit", "entities"]
    causes += ["swells", "exponent", "up to 200", "to 2,000,000"]
    for cause, message in zip(causes, refusals(runs), strict=True):
        assert cause in message


def test_a_small_certificate_that_asks_for_years_of_checking(refusals):
    text = game_text(*star(10, [[0, 1] + [0] * 1022] * 2))
    cells = [[a, b] + [0] * (1 + a % 2) * (1 + b % 2) for a in range(3) for b in range(9)]
    leaf = {"parent": "hub", "cuts": ["1/4", "1/2", "3/4"], "offset": 0, "entries": cells}
    tables = [{"player": "hub", "parent": None, "cuts": [], "offset": 0, "entries": cells[:3]}]
    tables += [{"player": f"n{i}", **leaf} for i in range(10)]
    certificate = {
        "format": "exactgames-certificate/1",
        "game": digest(read_game(json.loads(text))),
        "question": {"objective": "welfare", "eps": "1"},
        "status": "stopped",
        "profile": None,
        "value": None,
        "bound": "0",
        "proof": [{"up_to": None, "tables": tables}],
    }
    Path("star").write_text(text)
    assert Path("proof").write_text(json.dumps(certificate)) < 6000
    for message in refusals([["check", "star", "proof"], ["checker", "star", "proof"]]):
        assert "steps, past the limit" in message


def test_long_numbers_count_as_work(refusals):
    players = star(10, [[k**3 for k in range(1024)]] * 2)
    Path("star").write_text(game_text(*players))
    Path("long").write_text(
        json.dumps({player["name"]: "1e-10000" for player in players} | {"hub": 0})
    )
    Path("many").write_text(
        game_text(*({"name": f"p{i}", "payoffs": [["1e10000"]] * 2} for i in range(6000)))
    )
    Path("swells.gz").write_bytes(gzip.compress(b" " * (1 << 22)) * 60)
    runs = [["checker", name, "profile"] for name in ("many", "swells.gz")]
    runs += [
        ["checker", "star", "long", "10000000"],
        ["check", "star", "long", "--max-work", "10000000"],
    ]
    assert all(map(names_a_limit, refusals(runs)))


def test_short_expressions_for_huge_tables():
    hub, *leaves = star(16, ["n0*n1", "n1"])
    with pytest.raises(eg.InputError, match="30,000,000 entries in all"):
        loads(game_text(*leaves, *(hub | {"name": f"hub{i}"} for i in range(300))))
    with pytest.raises(eg.InputError, match="digits in all"):
        loads(game_text(*star(16, ["1e10000", 0])))


def test_many_long_numbers(monkeypatch):
    monkeypatch.setattr(rational, "MAX_LONG_DIGITS", 25_000)
    assert len(loads(pair("[1e10000, 2e10000]"))) == 2
    for text in (
        game_text(*({"name": name, "payoffs": [["1e10000"], "1e-10000"]} for name in "ab")),
        game_text(*star(2, [10**99 * 10**4000, 10**4000])),
        'NFG 1 R "" { "a" "b" } { 2 2 } 1e10000 2e10000 3e10000',
    ):
        with pytest.raises(eg.InputError, match="25,000 digits in all"):
            loads(text)


def test_the_size_of_a_file(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "MAX_FILE_BYTES", 100)
    for data in (pair().encode(), gzip.compress(b" " * 101)):
        (tmp_path / "game").write_bytes(data)
        with pytest.raises(eg.InputError, match="past the limit of 100 bytes"):
            eg.read(tmp_path / "game")


def test_deeply_nested_xml():
    with pytest.raises(eg.InputError, match="expected GraphML with one graph"):
        loads(f"<graphml>{'<a>' * DEEP}{'</a>' * DEEP}</graphml>")


def test_the_limits_themselves_are_allowed():
    nested = "(" * limits.MAX_NESTING + "x" + ")" * limits.MAX_NESTING
    assert loads(pair(f'"{nested}"')) == loads(pair("[0, 1]"))
    assert loads(pair(f"[1e{limits.MAX_EXPONENT}, 0]")) == loads(pair(f"[1{'0' * 10_000}, 0]"))
    assert len(loads(game_text(*star(limits.MAX_TABLE_NEIGHBORS, [0, 1])))) == 17
