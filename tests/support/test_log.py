"""The log, its counts of work, and the table of tunable numbers."""

import logging
import re

import pytest

import exactgames as eg
from tests.cycles import chase, cyclic_game
from tests.oracle import small_game


@pytest.mark.parametrize(
    "line, method, work",
    [
        ("solve example:quadratic", "tables on a forest", "tables computed"),
        ("solve chase.json", "searches in bags", "boxes searched"),
        ("solve example:chicken --pure", "variable elimination", "players eliminated 2"),
        ("solve example:chicken --among correlated", "linear program over flows", "bases tried 1"),
        ("efficiency example:chicken", "tables on a forest", "rounds 1"),
        ("equilibria example:chicken", "policies", "players visited"),
        ("equilibria chase.json", "blocks", "blocks isolated"),
    ],
)
def test_verbose_adds_to_stderr_and_changes_nothing_else(cli, line, method, work):
    eg.write(chase(3), "chase.json")
    logger = logging.getLogger("exactgames")
    before = logger.level, [*logger.handlers]
    loud, quiet = cli(*line.split(), "--verbose"), cli(*line.split())
    assert (loud.code, loud.out, quiet.err) == (0, quiet.out, "")
    assert f"method: {method}\n" in loud.err and re.search(f"work: .*{work}", loud.err)
    assert (logger.level, logger.handlers) == before


def test_each_round_is_logged_with_what_is_known(cli, work):
    rounds = re.findall("a round of .*", cli("solve", "example:quadratic", "--verbose").err)
    assert len(rounds) == work["rounds"] > 1
    assert re.search(r"best [\d.]+, bound [\d.]+, gap ", rounds[-1])


def test_a_hand_over_is_logged(caplog):
    eg.solve(eg.generate("bestshot", shape="ring", players=31))
    assert [line for line in caplog.messages if line.startswith("method")] == [
        "method: relaxation to a forest",
        "method: searches in bags, after relaxation to a forest",
    ]


@pytest.mark.parametrize(
    "numbers",
    [
        {"FIRST_PRECISION": 8, "KEPT_STEPS": 1, "FEW_VISITS": 0, "FEW_CORNERS": 0},
        {"SMALL_GAME": 0, "EAGER_BAG": 0, "KEPT_BOXES": 0, "NARROWING_VISITS": 1},
        {"ISOLATING_BOXES": 0, "CURVE_ATTEMPTS": 0, "POLISHING_ROUNDS": 0},
    ],
    ids=lambda numbers: next(iter(numbers)),
)
def test_other_tunable_numbers_change_the_work_but_not_the_optimum(numbers, tune, work):
    games = [
        *map(small_game, range(10)),
        *map(cyclic_game, range(10)),
        eg.read("example:quadratic"),
    ]
    usual, usual_work = [eg.optimum(game).value for game in games], work.copy()
    work.clear()
    tune(**numbers)
    assert [eg.optimum(game).value for game in games] == usual and work != usual_work
