"""Version 2: a forger keeps each random change that gets through. The result must be true."""

import json
from collections import Counter
from copy import deepcopy
from fractions import Fraction
from functools import cache
from random import Random
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactgames as eg
from exactgames.support import tuning
from tests import oracle
from tests.checker.forging import SAMPLES, claim, digest, moved, reason, with_payoff_moved
from tests.checker.test_mutations import JUNK, STEPS, places
from tests.cycles import chase, cyclic_game
from tests.questions import seeded_question, solve

SIDES = ["0", "1", "1/2", "(0, 1)", "[0, 1)", "(0, 1]", "[0, 1/2)", "(1/2, 1]", "[1/3, 2/3]"]
EFFORT = 300_000


@cache
def start(seed):
    game = cyclic_game(seed)
    question = seeded_question(game, seed) if seed % 3 == 0 else {}
    with patch.object(tuning, "SMALL_GAME", 0):
        found = solve(game, eps="1/100", **question).certificate
    return game, found | {"profile": None, "value": None}


def change_search(game, search, rng, by):
    steps, name = search["steps"], rng.choice(game.players)
    step = steps[at := rng.randrange(len(steps))]
    move = rng.choice(["kill", "kill", "side", "side", "name", "cut", "narrow", "joint", "lists"])
    if move == "kill":
        steps[at] = rng.choice([["dead", name], ["refute", {name: [rng.choice("01"), "0", "0"]}]])
    elif move == "side" and step[0] in ("divide", "narrow"):
        opened = step[2].replace("[", "(", rng.randint(0, 1)).replace("]", ")", rng.randint(0, 1))
        step[2] = rng.choice([opened, opened, *SIDES])
    elif move == "name" and step[0] in ("divide", "narrow", "dead"):
        step[rng.choice([1, 3] if step[0] == "narrow" else [1])] = name
    elif move == "cut":
        del steps[at : at + rng.randint(1, 3)]
        steps += [["bound"]] * (not steps)
    elif move == "narrow":
        steps.insert(at, ["narrow", name, rng.choice(SIDES), rng.choice(game.players)])
    elif move == "joint" and step[0] in ("bound", "refute"):
        step += [{}] * (len(step) == 1)
        multipliers = step[1].setdefault(rng.choice([name, *step[1]]), ["0"] * 3)
        slot = rng.choice([0, 0, 1, 2])
        multipliers[slot] = moved(multipliers[slot], rng.choice([by, -by]))
    else:
        key = rng.choice(["scope", "players", "children"])
        new = rng.randrange(3) if key == "children" else name
        search[key] = rng.choice([search[key][1:], [*search[key], new]])


def mutated(game, certificate, rng):
    certificate, by, roll = deepcopy(certificate), rng.choice(STEPS), rng.random()
    question, name = certificate["question"], rng.choice(game.players)
    if roll < 0.15:
        index = rng.randrange(len(game.graph.nodes[name]["payoffs"][0]))
        game = with_payoff_moved(game, name, rng.randint(0, 1), index, rng.choice([by, -by]))
    elif roll < 0.25:
        for key, sense in (("at_least", -1), ("at_most", 1)):
            question[key] = {n: moved(t, sense * by) for n, t in question.get(key, {}).items()}
    else:
        change_search(game, rng.choice(rng.choice(certificate["proof"])["searches"]), rng, by)
    return game, claim(game, question, certificate["bound"], *certificate["proof"], version=2)


def strongest(game, certificate):
    """With the boldest bound that the checker allows, since it lets a weak one pass."""
    sense = 1 if certificate["question"]["objective"] == "spread" else -1
    if eg.check(game, denial := certificate | {"status": "infeasible", "bound": None}):
        return denial
    for by in [4, 2, *STEPS]:
        for _ in range(8):
            bolder = certificate | {"bound": moved(certificate["bound"], sense * by)}
            if not eg.check(game, bolder):
                break
            certificate = bolder
    return certificate


def truth_of(game, certificate):
    try:
        return "true" if oracle.claim_is_true(game, certificate, EFFORT) else "false"
    except oracle.Undecided:
        return "undecided"


def forge(source, seed, attempts=80):
    """Returns how many changes were accepted, and the truth of what the last one claims."""
    (game, certificate), rng, accepted = start(source), Random(seed), 0
    if not certificate["proof"]:
        return 0, "no proof"
    certificate = claim(
        game, certificate["question"], certificate["bound"], *certificate["proof"], version=2
    )
    for _ in range(attempts):
        if eg.check(*(forgery := mutated(game, certificate, rng))):
            (game, certificate), accepted = forgery, accepted + 1
    truth = truth_of(game, strongest(game, certificate))
    assert truth != "false", json.dumps(certificate)
    return accepted, truth


def test_whatever_proof_is_still_accepted_is_true():
    truths = Counter()

    @settings(max_examples=100)
    @given(st.integers(0, 59), st.integers())
    def run(source, seed):
        truths[forge(source, seed)[1]] += 1

    run()
    assert truths["true"] >= 90 and truths["undecided"] <= 5


def test_the_forger_gets_some_changes_through_and_the_oracle_sees_false_ones():
    assert 0 < forge(1, 0)[0] < 80
    game, certificate = start(1)
    assert truth_of(game, certificate | {"bound": moved(certificate["bound"], -1)}) == "false"


@settings(max_examples=200)
@given(st.integers(0, 29), st.integers())
def test_junk_anywhere_gets_a_verdict_and_no_false_one(source, seed):
    """Nearly all of it is rejected. The forger above is what gets changes through."""
    (game, certificate), rng = start(source), Random(seed)
    certificate = deepcopy(certificate)
    certificate["status"] = "stopped" if certificate["bound"] else "infeasible"
    assert eg.check(game, certificate)
    container, key = rng.choice([*places(certificate["proof"])] or [(certificate, "bound")])
    if rng.random() < 0.2:
        del container[key]
    else:
        container[key] = rng.choice([*JUNK, *SIDES, "bound", "open", "[1, 0]", "(0, 0)"])
    assert not eg.check(game, certificate) or truth_of(game, certificate) != "false"


@pytest.mark.parametrize("name", ["bags", "enclosed", "spread"])
def test_stored_certificates_are_still_accepted(name):
    folder = SAMPLES.parent / "certificates-2"
    certificate = json.loads((folder / f"{name}.json").read_text())
    assert certificate["format"] == "exactgames-certificate/2"
    assert eg.check(eg.read(folder / f"{name}.game.json"), certificate)


@cache
def enclosed():
    return chase(4), solve(chase(4), "any").certificate


def between(low, high):
    return {"between": [str(Fraction(low)), str(Fraction(high))]}


@pytest.mark.parametrize("name", ["p0", "p3"])
def test_an_enclosure_with_no_root_inside(name):
    game, certificate = enclosed()
    low, high = map(Fraction, certificate["profile"][name]["between"])
    for forged in (between(high, 2 * high - low), between(low, low + (high - low) / 100)):
        profile = certificate["profile"] | {name: forged}
        assert "not shown to hold exactly one root" in reason(game, profile)


def test_a_value_must_hold_all_that_the_enclosures_allow():
    game, certificate = enclosed()
    low, high = map(Fraction, certificate["value"]["between"])
    for value in (between(high, high + 1), str((low + high) / 2)):
        assert "the value is given as" in reason(game, certificate | {"value": value})
    assert eg.check(game, certificate | {"value": between(low - 1, high + 1)})


def test_version_1_has_neither_enclosures_nor_searches():
    for game, certificate in (enclosed(), start(1)):
        assert not eg.check(game, certificate | {"format": "exactgames-certificate/1"})


def two_roots(onlooker="0"):
    """All three mix where a + b = 1, 9 a b = 2 and c = a, so a is 1/3 or 2/3."""
    gains = {"C": ("AB", "A + B - 1"), "B": ("AC", "A - C"), "A": ("BC", "9*B*C - 2")}
    gains["D"] = ("A", onlooker)
    return eg.Game(
        {"name": name, "neighbors": [*others], "payoffs": ["0", gain]}
        for name, (others, gain) in gains.items()
    )


def around(radius, a):
    box = {
        name: between(x - radius, x + radius) for name, x in zip("ABC", (a, 1 - a, a), strict=True)
    }
    return box | {"D": "0"}


def test_an_enclosure_with_two_roots_inside():
    for a in (Fraction(1, 3), Fraction(2, 3)):
        assert eg.check(two_roots(), around(Fraction(1, 100), a))
    for a in (Fraction(1, 2), Fraction(45, 100)):
        assert "exactly one root" in reason(two_roots(), around(Fraction(1, 4), a))


def test_a_pure_player_who_would_deviate_in_part_of_the_box():
    game, a = two_roots(onlooker="A - 334/1000"), Fraction(1, 3)
    assert "'D' may deviate" in reason(game, around(Fraction(1, 100), a))
    assert eg.check(game, around(Fraction(1, 10**4), a))


@settings(max_examples=150)
@given(st.lists(st.tuples(st.integers(-60, 60), st.integers(1, 200)), min_size=3, max_size=3))
def test_an_accepted_box_holds_one_root_and_not_the_other(sides):
    root, unit = {"A": Fraction(1, 3), "B": Fraction(2, 3), "C": Fraction(1, 3)}, Fraction(1, 1000)
    box = {
        name: (x + (shift - radius) * unit, x + (shift + radius) * unit)
        for (name, x), (shift, radius) in zip(root.items(), sides, strict=True)
    }
    is_accepted = eg.check(two_roots(), {name: between(*box[name]) for name in box} | {"D": "0"})
    assert not is_accepted or all(low < root[name] < high for name, (low, high) in box.items())


def test_a_proof_that_is_too_much_work_gets_no_verdict():
    game = eg.generate("ties", shape="complete", players=13)
    search = {"scope": [], "players": [*game.players], "children": [], "steps": [["bound"]] * 2000}
    forged = claim(game, {}, 0, {"up_to": None, "searches": [search]}, version=2)
    assert forged["game"] == digest(game)
    with pytest.raises(eg.ExactGamesError, match="steps"):
        eg.check(game, forged)
