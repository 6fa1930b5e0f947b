"""Small games with independently computed answers."""

import json
from fractions import Fraction
from pathlib import Path

import exactgames as eg

DATA = Path(__file__).parent / "data"
ANSWERS = json.loads((DATA / "answers.json").read_text())


def source(name):
    path = DATA / f"{name}.json"
    return str(path) if path.exists() else f"example:{name}"


def load(name):
    return eg.read(source(name))


def with_answer(key):
    return [name for name, answers in ANSWERS.items() if key in answers]


def interval(name, objective):
    return tuple(map(Fraction, ANSWERS[name][objective]))
