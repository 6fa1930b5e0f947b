import json
import sys
from fractions import Fraction
from pathlib import Path

import exactgames as eg
from exactgames.checker.tables import rule as tables
from tests.checker.forging import moved, reason, restated, with_payoff_moved
from tests.questions import solve


def test_a_path_of_20000_players():
    # The first prefers action 1, and each other is paid 1 for opposing the one before it.
    size = 20_000
    first = {"name": 0, "neighbors": [], "payoffs": [0, 1]}
    rest = [{"name": k, "neighbors": [k - 1], "payoffs": [[0, 1], [1, 0]]} for k in range(1, size)]
    game = eg.Game([first, *rest])
    result = solve(game)
    assert result.value == result.bound == size
    assert list(result.profile.values()) == [1, 0] * (size // 2)
    assert len(result.certificate["proof"][0]["tables"]) == size
    assert "no equilibrium has welfare above 20000" in result.claim  # the checker's words


def test_a_large_tree_has_the_same_optimum_in_reverse():
    game = eg.generate("generic", shape="tree3", players=200, seed=2)
    turned = eg.Game({"name": n, **game.graph.nodes[n]} for n in reversed(game.players))
    first, second = solve(game), solve(turned)
    assert first.value == first.bound == second.value == second.bound


def digits_to_int(text):
    """`int` refuses long text, and lifting that limit would hide what is being tested."""
    number = 0
    for start in range(0, len(text), 1000):
        chunk = text[start : start + 1000]
        number = number * 10 ** len(chunk) + int(chunk)
    return number


def test_numbers_of_more_than_4300_digits_print_are_stored_and_read_back(cli):
    # Matching pennies, in which B must play 1/(n + 1), and A then earns n/(n + 1).
    limit, n = sys.get_int_max_str_digits(), 10**5000
    players = [
        {"name": "A", "neighbors": ["B"], "payoffs": [[1, 0], [0, n]]},
        {"name": "B", "neighbors": ["A"], "payoffs": [[0, 1], [1, 0]]},
    ]
    game, welfare = eg.Game(players), Fraction(n, n + 1) + Fraction(1, 2)
    eg.write(game, "game.json")
    assert eg.read("game.json") == game and solve(game).value == welfare

    run = cli("solve", "game.json", "--json", "-o", "certificate.json")
    stored = json.loads(Path("certificate.json").read_text())
    assert run.code == 0
    for text in (run.json["value"], run.json["bound"], stored["value"], stored["bound"]):
        assert Fraction(*map(digits_to_int, text.split("/"))) == welfare
    assert Fraction(*map(digits_to_int, stored["profile"]["B"].split("/"))) == Fraction(1, n + 1)
    assert cli("check", "game.json", "certificate.json").code == 0

    plain = cli("solve", "game.json")
    assert plain.code == 0 and "1.5" in plain.out and len(plain.out) < 2000
    assert sys.get_int_max_str_digits() == limit


def test_players_who_are_alike_share_their_steps(monkeypatch, work):
    checked, verify = [], tables.verify_box_step
    monkeypatch.setattr(tables, "verify_box_step", lambda *x: checked.append(x) or verify(*x))
    assert eg.solve(eg.generate("bestshot", players=900)).value == 2400
    assert work["tables computed"] + len(checked) < 50 and work["tables looked up"] > 850


def test_a_step_is_not_taken_as_verified_for_a_player_who_only_looks_alike():
    game = eg.generate("bestshot", players=30)
    certificate = eg.solve(game).certificate
    for place in range(3, 27):
        forgery = json.loads(json.dumps(certificate))
        table = forgery["proof"][0]["tables"][place]
        table["offset"] = moved(table["offset"], -1)
        assert "too low" in reason(game, restated(game, forgery))
        richer = with_payoff_moved(game, table["player"], 1, 0, 1)
        assert not eg.check(richer, restated(richer, certificate))
        weighted = certificate | {
            "question": {"objective": "welfare", "eps": 0, "weights": {table["player"]: 2}}
        }
        assert "too low" in reason(game, restated(game, weighted))


def test_the_worst_equilibrium_of_a_majority_path_takes_few_cuts():
    """Every other player mixes along one curve, which a pure player at its end limits."""
    result = eg.solve(
        eg.read(Path(__file__).parents[2] / "data" / "worst-majority-50.json"), worst=True
    )
    assert abs(result.value - Fraction("395.58")) <= 1e-6
    assert max(len(table["cuts"]) for table in result.certificate["proof"][0]["tables"]) < 30
