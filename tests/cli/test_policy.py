import json
from pathlib import Path

import exactgames as eg

THRESHOLDS = ("policy", "example:two-thresholds", "--at-least", "g2=-1/2", "--at-least")


def test_json_has_the_irrational_endpoint(cli):
    run = cli("policy", "example:threshold-41", "--root", "W", "--at-least", "V=1/8", "--json")
    assert (run.code, run.json["root"], run.json["roots"]) == (0, "W", {"W": [["1/8", "1"]]})
    first, second = run.json["policies"]
    assert second == {"parent": "V", "player": "U", "rectangles": [[["0", "1"], ["0", "1"]]]}
    (low, high), own = first["rectangles"][-1]
    assert (str(eg.Algebraic(low)), high, own) == ("(1 + sqrt(41))/20", "9/10", ["0", "1"])


def test_the_equilibrium_passes_check(cli):
    run = cli(*THRESHOLDS, "g1=1/2", "--json")
    assert eg.Algebraic(run.json["equilibrium"]["x0"]) == eg.Algebraic("1/sqrt(2)")
    Path("profile.json").write_text(json.dumps(run.json["equilibrium"]))
    assert cli("check", "example:two-thresholds", "profile.json").code == 0


def test_no_equilibrium_is_a_definite_no(cli):
    bound = "g1=0.5" + "0" * 28 + "1"
    run = cli(*THRESHOLDS, bound)
    assert run.code == 1 and "No equilibrium" in run.out and "(empty policy)" in run.out
    run = cli(*THRESHOLDS, bound, "--json")
    assert run.code == 1 and run.json["equilibrium"] is None


def test_budgets_stop_with_exit_3(cli):
    cli("generate", "generic", "--shape", "tree3", "--players", 300, "-o", "game.json")
    for command in ("policy", "equilibria"):
        run = cli(command, "game.json", "--budget", 200)
        assert run.code == 3 and "at player 'p" in run.err and "solve" in run.err
        assert cli(command, "game.json", "--time-limit", 0).code == 3


def test_bad_input_exits_with_2(cli):
    run = cli("policy", "example:quadratic", "--root", "X")
    assert run.code == 2 and "unknown player 'X'" in run.err
    assert cli("policy", "example:quadratic", "--budget", 0).code == 2
    assert cli("equilibria", "example:quadratic", "--limit", -1).code == 2


def test_long_tables_are_cut_and_names_escaped(cli):
    names = [f"p{i}\x1b[2J" for i in range(70)]
    eg.write(eg.Game({"name": name, "payoffs": [0, 0]} for name in names), "game.json")
    for command in ("policy", "equilibria"):
        run = cli(command, "game.json")
        assert run.code == 0 and "\x1b" not in run.out and "and 10 more" in run.out
