"""A verdict follows from the evidence, and changes when the facts do."""

import pytest
import sympy

from proofs import algebra, certified, verdicts
from proofs.claims import claim_2, claim_4, claim_6, lemma_2, theorem_1, theorem_3_program
from proofs.games import stored, with_payoffs
from proofs.verdicts import Finding, proved, refuted

YES, NO, NOTHING = proved(True), refuted("by a game", True), proved(True, False)


@pytest.mark.parametrize(
    ("printed", "repaired", "verdict"),
    [
        ([YES, YES], [], "holds"),
        ([YES, NO], [], "fails"),
        ([NO], [YES], "holds after a repair"),
        ([NO], [YES, NO], "fails"),
        ([NO], [NOTHING], "fails"),
        ([YES, NOTHING], [YES], "open"),
        ([refuted("by a game", False)], [], "open"),
        ([proved()], [], "open"),
        ([verdicts.tested(bool, [])], [], "open"),
        ([], [], "open"),
    ],
)
def test_verdicts(printed, repaired, verdict):
    assert Finding(printed, "something", repaired).verdict == verdict


def test_testing_counts_and_can_refute():
    assert verdicts.tested(bool, [1, 2, 3]) == verdicts.Evidence(True, "tested on 3 games")
    assert verdicts.tested(bool, [1, 0]) == verdicts.Evidence(False, "refuted by instance 2, 0")


def test_false_steps_do_not_check():
    u, w, any_sign = sympy.symbols("u w a")
    assert not algebra.same(u / (u + 1), u / (u + 2))
    assert algebra.nonnegative(u * w, u, w) and not algebra.positive(u * w, u, w)
    assert not algebra.nonnegative(u - w, u, w) and not algebra.nonnegative(any_sign * u, u)
    assert algebra.forces(3 * w - u - 1, w, (u + 1) / 3, u)
    assert not algebra.forces(3 * w - u - 1, w, u, u)
    assert not algebra.forces(w - u, w, u, u)  # at u = 0 the gate need not play 1/2
    with pytest.raises(ValueError, match="not multilinear"):
        algebra.nonnegative(u * (u - 1), u)


def other_game(name):
    return with_payoffs(stored(name), lambda player, x: x * x)


@pytest.mark.parametrize(
    ("claim", "part", "wrong"),
    [
        (claim_2, "stored", other_game),
        (theorem_1, "stored", other_game),
        (claim_6, "stored", lambda name: with_payoffs(stored(name), lambda player, x: 2 * x)),
        (claim_4, "later_gain", lambda u, w: w * (3 - u) - 1),
        (lemma_2, "later_payoff", lambda u, w, k: k * u * w),
        (theorem_3_program, "stored", lambda name: stored("two-points")),
    ],
)
def test_a_verdict_is_lost_with_its_grounds(claim, part, wrong, monkeypatch):
    monkeypatch.setattr(claim, part, wrong)
    assert claim.examine().verdict == "open"


def test_certified_facts_can_be_false():
    game = stored("two-points")
    assert certified.only_equilibrium(game) is None
    assert certified.strategy_range(game, "row") == (0, 1)
    assert certified.is_rejected(game, {"row": 0, "column": "1/4"})
    assert not any(certified.is_rejected(game, p) for p in ({"row": 0, "column": 0}, {}, None))
