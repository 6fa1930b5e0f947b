"""A forger keeps each random change that the checker lets through. The result must be true."""

import json
from copy import deepcopy
from fractions import Fraction
from functools import cache
from random import Random

from hypothesis import given, settings
from hypothesis import strategies as st

import exactgames as eg
from tests import oracle
from tests.checker.forging import moved, restated, sample, with_payoff_moved
from tests.checker.invariant import false_tables
from tests.questions import seeded_game, seeded_question, solve

STEPS = [Fraction(1, n) for n in (1, 2, 3, 10, 100, 10**9)]
SMALL = ["any", "bounds", "infeasible", "relative", "spread-zero", "stopped"]  # quick for z3


@cache
def start(source):
    """A stored certificate by its kind, or the solver's for a seeded question."""
    if isinstance(source, str):
        return sample(source)
    game = seeded_game(source, most_players=4)
    return game, solve(game, eps="1/100", **seeded_question(game, source)).certificate


def change_table(table, rng, step):
    entries, curves = table["entries"], table.get("curves", [])
    move = rng.choice(["offset", "cut", "corner", "entry", "drop", "drop", "curve", "curve", "new"])
    if move == "cut" and table["cuts"]:
        index = rng.randrange(len(table["cuts"]))
        table["cuts"][index] = moved(table["cuts"][index], rng.choice([step, -step]) / 4)
    elif move == "offset" or not entries:
        table["offset"] = moved(table["offset"], -step)
    elif move == "curve" and curves:
        part = rng.choice(curves)[rng.choice([2, 2, 3])]
        part += ["0"] * rng.randint(not part, 1)
        index = rng.randrange(len(part))
        part[index] = moved(part[index], rng.choice([-1, -1, 1]))
    else:
        entry = rng.choice(entries)
        table["curves"] = [curve for curve in curves if curve[:2] != entry[:2]]
        if move == "drop":
            entries.remove(entry)
        elif move == "new" and len(entry) == 4:  # the entry's line, less a bulge
            a, b = map(Fraction, entry[2:])
            scale = a.denominator * b.denominator * step.denominator
            top = [str(c * scale) for c in (a, b - a - step, step)]
            table["curves"].append([*entry[:2], top, [str(scale)]])
        else:
            table["curves"] = curves
            for index in [rng.randrange(2, len(entry))] if move == "corner" else range(2, 6):
                entry[index : index + 1] = [moved(x, -step) for x in entry[index : index + 1]]


def change_claim(game, certificate, rng, step):
    question, cases, name = certificate["question"], certificate["proof"], rng.choice(game.players)
    move = rng.choice(["bound", "bound", "level", "level", "width", "weight", "case", "objective"])
    case = rng.choice(cases)
    if move == "bound" and certificate["bound"] is not None:
        sense = 1 if question["objective"] == "spread" else -1
        certificate["bound"] = rng.choice([moved(certificate["bound"], sense * step)] * 4 + [None])
    elif move == "level":
        for key, sense in (("at_least", -1), ("at_most", 1)):
            question[key] = {n: moved(t, sense * step) for n, t in question.get(key, {}).items()}
    elif move == "width" and "max_spread" in question:
        question["max_spread"] = moved(question["max_spread"], step)
    elif move == "weight" and question["objective"] == "welfare":
        weights = question.setdefault("weights", {})
        weights[name] = moved(weights.get(name, 1), rng.choice([step, -step]))
    elif move == "objective":
        question["objective"] = rng.choice(["welfare", "maximin", "spread"])
    elif case["up_to"] is not None:
        case["up_to"] = moved(case["up_to"], rng.choice([step, -step]))
    elif len(cases) > 1:
        cases.remove(rng.choice(cases[:-1]))
    elif case["tables"]:
        case["tables"].pop()


def mutated(game, certificate, rng):
    certificate, step = deepcopy(certificate), rng.choice(STEPS)
    tables = [table for case in certificate["proof"] for table in case["tables"]]
    if (roll := rng.random()) < 0.2:
        name = rng.choice(game.players)
        index = rng.randrange(len(game.graph.nodes[name]["payoffs"][0]))
        game = with_payoff_moved(game, name, rng.randint(0, 1), index, rng.choice([step, -step]))
    elif roll < 0.45 or not tables:
        change_claim(game, certificate, rng, step)
    else:
        change_table(rng.choice(tables), rng, step)
    return game, restated(game, certificate)


def forge(source, seed, attempts=60):
    """Returns how many changes were accepted."""
    (game, certificate), rng, accepted = start(source), Random(seed), 0
    if not certificate["proof"]:
        return 0
    for _ in range(attempts):
        forgery = mutated(game, certificate, rng)
        if eg.check(*forgery):
            (game, certificate), accepted = forgery, accepted + 1
    assert oracle.claim_is_true(game, certificate), json.dumps(certificate)
    assert list(false_tables(game, certificate)) == [], json.dumps(certificate)
    return accepted


@settings(max_examples=80)
@given(st.sampled_from([*SMALL, *(seed for seed in range(200) if seed % 5)]), st.integers())
def test_whatever_proof_is_still_accepted_is_true(source, seed):
    forge(source, seed)


def test_the_forger_gets_some_changes_through_and_the_oracles_see_false_ones():
    assert 0 < forge("stopped", 0) < 60
    game, certificate = sample("relative")
    last = certificate["proof"][0]["tables"][-1]
    last["offset"] = moved(last["offset"], -1)
    forgery = restated(game, certificate)
    assert last["player"] in false_tables(game, forgery)
    assert not oracle.claim_is_true(game, forgery)


def places(data):
    """Every (container, key) in a JSON document."""
    for key in data if isinstance(data, dict) else range(len(data)):
        yield data, key
        if isinstance(data[key], dict | list):
            yield from places(data[key])


JUNK = [None, True, 0, -1, 1, 2, 10**30, 0.5, "", "0", "1", "-1", "1/2", "1/0", "V", "p0", [], {}]
WORDS = ["solved", "stopped", "infeasible", "welfare", "maximin", "spread", "any"]


@settings(max_examples=300)
@given(st.sampled_from([*SMALL, 1, 7, 9, 11, 17, 24, 27, 44]), st.integers())
def test_damage_anywhere_gets_a_verdict_and_a_true_one(source, seed):
    (game, original), rng = start(source), Random(seed)
    certificate = deepcopy(original)
    spots = [(c, k) for c, k in places(certificate) if (k, c is certificate) != ("format", True)]
    container, key = rng.choice(spots[: rng.choice([20, 40, len(spots)])])
    if rng.random() < 0.2:
        del container[key]
    else:
        container[key] = rng.choice(rng.choice([JUNK, JUNK, WORDS]))
    if eg.check(game, certificate):
        assert oracle.claim_is_true(game, certificate)
