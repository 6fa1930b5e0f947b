"""Seeded questions whose requirements sit at, just above and just below what is reachable."""

from fractions import Fraction
from random import Random

import exactgames as eg
from tests.oracle import small_game

TIME_LIMIT = 120  # never reached, but a search that stalls fails instead of hanging
NUDGES = [0, 0, 0, Fraction(1, 1000), Fraction(-1, 1000), Fraction(1, 10**9), Fraction(-1, 10**9)]


def solve(game, objective="welfare", **question):
    """`eg.solve`, which must reach an answer."""
    result = eg.solve(game, objective, time_limit=TIME_LIMIT, **question)
    assert result.status != "stopped", result.reason
    return result


def short(number):
    exact = number if isinstance(number, Fraction) else Fraction(float(number))
    return exact.limit_denominator(10**4)


def seeded_game(seed, most_players=5):
    """Mostly games with ties; one in five is a curve or a surface of equilibria."""
    if seed % 5:
        return small_game(seed, most_players)
    family, players = [("curve", 3), ("curve", 5), ("surface", 4)][seed // 5 % 3]
    return eg.generate(family, players=players, seed=seed)


def seeded_question(game, seed):
    rng = Random(seed)
    question = {"objective": rng.choice(["welfare", "welfare", "maximin", "spread", "any"])}
    if question["objective"] == "welfare" and rng.random() < 0.5:
        question["weights"] = {name: Fraction(rng.randint(-4, 4), 2) for name in game.players}
    for key, sign in (("at_least", 1), ("at_most", -1)):
        if rng.random() < 0.5:
            name = rng.choice(game.players)
            weights = {other: sign * (other == name) for other in game.players}
            best = short(solve(game, weights=weights).payoffs[name])
            ordinary = short(solve(game).payoffs[name])
            level = rng.choice([best, best, (best + ordinary) / 2])
            question[key] = {name: level + rng.choice(NUDGES)}
    for name, level in question.get("at_least", {}).items():
        if level > question.get("at_most", {}).get(name, level):
            del question["at_most"]
    if rng.random() < 0.35:
        fairest = short(solve(game, "spread").value)
        question["max_spread"] = max(0, fairest + rng.choice([*NUDGES, Fraction(1, 3)]))
    return question
