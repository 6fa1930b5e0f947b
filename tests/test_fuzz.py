"""Seeded mutations of good files. The outcome is a result or a clean error, and nothing else."""

import json
import os
import re
from collections import Counter
from random import Random

import pytest

import exactgames as eg
from exactgames import checker
from exactgames.checker.core import errors as failures
from exactgames.checker.core.games import read_game
from exactgames.checker.core.syntax import parse_json
from exactgames.formats import agg, graphml, json_game, loads, nfg
from exactgames.formats.decoding import decode
from exactgames.formats.graphs import parse_edge_list
from exactgames.formats.json_text import document_text
from exactgames.formats.profile_files import load_profiles
from exactgames.formats.requirements_csv import read_requirements
from exactgames.numbers.expressions import parse_multilinear, parse_polynomial
from tests.formats.action_graphs import random_agg
from tests.formats.test_json_game import SAMPLE

pytestmark = pytest.mark.filterwarnings("ignore::exactgames.support.errors.InputWarning")

ROUNDS = int(os.environ.get("EXACTGAMES_FUZZ_ROUNDS", 300))
GAME = eg.read("example:quadratic")
VALUES = "0 1 2 3 -1 1/2 1/0 0.5 1e400 1e999999999 99999999999999999999 NaN null true U V W x"
SYNTAX = '[] {} [[]] "" "U" "1/2" sqrt(2) ^99 \\ud800 %FF &#0; <a> </node> NE'
PIECES = [
    *VALUES.split(),
    *SYNTAX.split(),
    *"\"'\\,;:#%()[]{}<>&*/^-−.² \t\r\n\x00é\ufeff",
]


def mutated(text, rng):
    """Change a few words, and now and then a byte."""
    words = re.findall(r'"[-\w/]*"|\w+|\W', text)
    for _ in range(rng.choice([1, 1, 2, 4])):
        at, span = rng.randrange(len(words) + 1), rng.choice([0, 1, 1, 1, 1, 5])
        copied = words[rng.randrange(len(words) + 1) :][:span]
        words[at : at + span] = rng.choice([[], [rng.choice(PIECES)], [rng.choice(PIECES)], copied])
    data = bytearray("".join(words).encode(rng.choice(["utf-8"] * 9 + ["utf-16"])))
    if data and rng.random() < 0.1:
        data[rng.randrange(len(data))] = rng.randrange(256)
    return bytes(data[: rng.randrange(len(data) + 1)] if rng.random() < 0.05 else data)


def retyped(document, rng):
    """Valid JSON with one value replaced, which gets further than a broken text does."""
    if not isinstance(document, dict | list) or not document or rng.random() < 0.1:
        return rng.choice([None, True, 0, -1, 3, 10**30, [], {}, [[]], [0, 1], *VALUES.split()])
    copy = document.copy()
    key = rng.choice(list(copy) if isinstance(copy, dict) else range(len(copy)))
    copy[key] = retyped(copy[key], rng)
    return copy


def fuzz(read, samples, errors=(eg.InputError,)):
    rng, outcomes = Random(0), Counter()
    for sample in samples:
        read(sample)
    for _ in range(ROUNDS):
        sample = rng.choice(samples)
        data = mutated(sample, rng)
        if sample.startswith("{") and rng.random() < 0.5:
            data = json.dumps(retyped(json.loads(sample), rng)).encode()
        try:
            read(decode(data, "file"))
            outcomes["read"] += 1
        except errors:
            outcomes["refused"] += 1
        except Exception as error:
            error.add_note(f"input: {data!r}")
            raise
    assert outcomes["read"] >= 15 and outcomes["refused"] >= 70  # the fewest are 17 and 72


@pytest.mark.parametrize("module", [json_game, nfg, agg, graphml], ids=lambda m: m.__name__)
def test_games(module):
    def read(text):
        game = loads(text)
        assert loads(json_game.dumps(game)) == game

    more = {
        json_game: [SAMPLE.read_text("utf-8")],
        nfg: [nfg.dumps(eg.read(SAMPLE), outcomes=True)],
        agg: [random_agg(seed)[0] for seed in range(8)],
    }
    fuzz(read, [module.dumps(GAME), *more.get(module, [])])


def test_expressions():
    fuzz(lambda text: parse_multilinear(text, ["U", "W"]), ["3*W - (U + 1e2)*{W}/2^3"])
    fuzz(parse_polynomial, ["(2*x^2 - 0.5)^3 + x/7"])


def test_edge_lists():
    samples = ["a b\nb c {}\n# note\n", 'Tree\nsource;target;w\na;"b";1\nb;c;2,5\n']
    fuzz(lambda text: parse_edge_list(text, "file"), samples)


def test_requirements(tmp_path):
    def read(text):
        (tmp_path / "r.csv").write_text(text, "utf-8", "replace")
        read_requirements(GAME, tmp_path / "r.csv")

    fuzz(read, ["player,at_least,weight\nU,1.5,2\nV,,1/2\n", "Title\nname;at most\nW;1,5\n"])


def test_profiles():
    def read(text):
        for profile in load_profiles(GAME, text):
            eg.check(GAME, profile.strategies)

    root = '"{""poly"": [-1, 4, 1], ""interval"": [0, 1]}"'
    samples = [f"player,strategy\nU,{root}\nV,50%\nW,sqrt(5)/5\n", "U;0,2\nV;0,5\nW;1\n"]
    fuzz(read, [*samples, "NE,1,0,1/2,1/2,0.5,0.5\nNE,0,1,1,0,1,0\n"])


def test_the_checkers_reading_of_games():
    errors = (eg.InputError, failures.Malformed, failures.Rejected)
    fuzz(lambda text: read_game(parse_json(text)), [json_game.dumps(GAME)], errors)


@pytest.mark.parametrize(
    "question",
    [{}, None, {"objective": "spread"}, {"objective": "maximin", "at_most": {"V": 2}}],
    ids=str,
)
def test_the_checker(question):
    game = read_game(json_game.to_document(GAME))
    result = eg.optimum(GAME) if question is None else eg.solve(GAME, eps="1/100", **question)
    certificate = result.certificate
    fuzz(
        lambda text: checker.verify(game, parse_json(text)),
        [document_text(certificate), json.dumps(certificate["profile"])],
        (eg.InputError, failures.Malformed, failures.Rejected, failures.Unchecked),
    )
