from xml.etree import ElementTree

import exactgames as eg

NAME = '<script>alert("$x$")</script>&amp;'
TAGS = {"div", "p", "b", "span", "table", "tr", "th", "td"}


def page(thing):
    """Parsed strictly, so that a stray bracket is an error."""
    root = ElementTree.fromstring(thing._repr_html_())
    assert {element.tag for element in root.iter()} <= TAGS
    assert {"tex2jax_ignore", "mathjax_ignore"} <= set(root.get("class").split())
    return root


def rows(thing):
    return [["".join(cell.itertext()) for cell in row] for row in page(thing).iter("tr")]


def test_a_game():
    game = eg.read("example:quadratic")
    assert "3 players in 1 tree" in "".join(page(game).itertext())
    assert rows(game)[2] == ["V", "U, W", "0, 3, 0, 2", "-1, 4, -2, 3"]


def test_a_result():
    shown = rows(eg.optimum(eg.read("example:quadratic")))
    assert ["status", "solved"] in shown and ["U", "● sqrt(5) - 2 ≈ 0.236068", "0"] in shown
    assert ["welfare", "13/2 - 2*sqrt(5) ≈ 2.027864045"] in shown


def test_a_result_with_no_profile():
    result = eg.solve(eg.read("example:quadratic"), at_least=9)
    assert rows(result) == [["status", "infeasible"], ["verified", result.claim]]


def test_a_verdict_lists_the_worst_regret_first():
    game = eg.Game({"name": gain, "payoffs": [0, gain]} for gain in (1, 0, 3))
    assert rows(eg.check(game, {1: 0, 0: 0, 3: 0}))[1:] == [["3", "3"], ["1", "1"]]
    assert page(eg.check(game, {1: 1, 0: 0, 3: 1})).find("p/b").text == "verified"


def test_names_stay_text():
    players = [
        {"name": NAME, "payoffs": [0, 1], "actions": [NAME, NAME]},
        {"name": "\x1b\ud800", "neighbors": [NAME], "payoffs": [0, 1]},
    ]
    game = eg.Game(players, NAME)
    assert page(game).find("p/b").text == NAME
    assert rows(game)[1:] == [
        [NAME, "", f"{NAME}: 0", f"{NAME}: 1"],
        [r"\x1b\ud800", NAME, "0, 0", "1, 1"],
    ]
    assert [NAME, "● 1", "1", NAME] in rows(eg.solve(game, at_least={NAME: 1}))
    assert [NAME, "1"] in rows(eg.check(game, dict.fromkeys(game.players, 0)))


def test_large_things_are_cut_short():
    game = eg.Game({"name": "n" * 1000 + str(i), "payoffs": [0, "1e5000"]} for i in range(25))
    for thing in (game, eg.solve(game), eg.check(game, dict.fromkeys(game.players, 0))):
        assert rows(thing)[-1] == ["… and 5 more"] and len(thing._repr_html_()) < 10_000
