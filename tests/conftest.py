import json
import logging
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction

import pytest
from hypothesis import HealthCheck, settings

import exactgames as eg
from exactgames.cli import main
from exactgames.support import tuning

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@dataclass
class Run:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        code = main([str(argument) for argument in arguments])
        return Run(code, *capsys.readouterr())

    return run


@pytest.fixture
def tune(monkeypatch):
    """Vary numbers of `support/tuning.py` for the rest of the test."""

    def vary(**numbers):
        for name, number in numbers.items():
            monkeypatch.setattr(tuning, name, number)

    return vary


@pytest.fixture
def listen():
    """Have a function called with each record of the log. What it raises stops the run."""
    logger, handlers = logging.getLogger("exactgames"), []

    def add(function, level=logging.INFO):
        handlers.append(handler := logging.Handler(level))
        handler.emit = function
        logger.addHandler(handler)
        logger.setLevel(min(each.level for each in handlers))

    yield add
    for handler in handlers:
        logger.removeHandler(handler)
    logger.setLevel(logging.NOTSET)


@pytest.fixture
def work(listen):
    """The counts of all runs in the test so far."""
    counts = Counter()
    listen(lambda record: counts.update(getattr(record, "work", ())))
    return counts


@pytest.fixture(autouse=True)
def approximate_results_are_within_eps(listen, monkeypatch):
    """Hold every approximate result of every test against the symbolic optimum."""
    results = []
    listen(lambda record: hasattr(record, "result") and results.append(record.result))
    yield
    monkeypatch.undo()
    for result in [*results]:
        question = result.certificate["question"]
        has_optimum = result.objective != "spread" and "max_spread" not in question
        if has_optimum and (result.status, result.optimality) == ("solved", "approximate"):
            game = result._game
            asked = {key: question[key] for key in question.keys() - {"eps", "relative"}}
            best = eg.optimum(game, **asked, eps="1/100", time_limit=60)
            if best.status == "infeasible":
                assert result.shortfalls
                continue
            assert best.status == "solved"
            (low, high), (least, most) = (
                (x.low, x.high) if isinstance(x, eg.Enclosed) else (x, x)
                for x in (best.value, result.value)
            )
            bound = result.bound
            if question.get("worst"):
                low, high, least, most, bound = -high, -low, -most, -least, -bound
            assert low <= bound
            assert low - most <= Fraction(question["eps"]) * (
                abs(high) if "relative" in question else 1
            )
            assert high >= least or result.shortfalls


@pytest.fixture
def small_hubs(tune):
    """Otherwise a hub has more neighbours than an independent answer can cope with."""
    tune(NEVER_A_HUB=4)
