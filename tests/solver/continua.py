"""Seeded small games whose best equilibria tend to lie inside a curve or a surface."""

from fractions import Fraction
from itertools import product
from random import Random

import exactgames as eg


def free(name):
    return {"name": name, "neighbors": [], "payoffs": [0, 0]}


def follower(name, gate):
    """It may play anything while its gate plays 1/2."""
    return {"name": name, "neighbors": [gate], "payoffs": [[0, 1], [1, 0]]}


def gate(name, neighbors, payoff, gain="0"):
    return {"name": name, "neighbors": neighbors, "payoffs": [payoff, f"{payoff} + ({gain})"]}


def gated_game(seed):
    """A tree of gates. Each rewards products of strategies that its indifference sets at odds."""
    rng, players, inputs = Random(seed), [free("x0")], ["x0"]
    for number in range(1, rng.choice([2, 2, 3])):
        neighbors = [rng.choice(inputs), f"x{number}"]
        if number == 1 and rng.random() < 0.4:
            neighbors.insert(1, "y")
            players.append(free("y"))
        corners = list(product((0, 1), repeat=len(neighbors)))
        # The follower's strategy falls as the others rise, and a gain of 0 at a corner is a tie.
        gains = [
            (2 * c[-1] - 1) * (rng.randint(0, 1) if c[-1] != any(c[:-1]) else rng.randint(1, 3))
            for c in corners
        ]
        base = [rng.randint(-1, 1) + 12 * (c[-1] and any(c[:-1])) for c in corners]
        tables = [base, [a + b for a, b in zip(base, gains, strict=True)]]
        players.append({"name": f"g{number}", "neighbors": neighbors, "payoffs": tables})
        players.append(follower(f"x{number}", f"g{number}"))
        inputs = [*inputs, *neighbors[1:]]
    for player in players:  # so that the least payoff is a gate's
        if not player["name"].startswith("g"):
            player["payoffs"] = [[9, 10], [10, 9]] if player["neighbors"] else [9, 9]
    rng.shuffle(players)
    return eg.Game(players)


def gated_question(game, seed):
    rng = Random(seed)
    gates = [name for name in game.players if name.startswith("g")]
    question = {"objective": rng.choice(["welfare", "welfare", "maximin"])}
    if question["objective"] == "welfare" and rng.random() < 0.5:
        question["weights"] = {name: Fraction(rng.randint(-1, 4), 2) for name in game.players}
    if rng.random() < 0.5:
        question[rng.choice(["at_least", "at_most"])] = {
            rng.choice(gates): Fraction(rng.randint(2, 24), 8)
        }
    return question


def hill(name, square, factor="1", beside=()):
    """A curve of equilibria on which the gate earns at most `factor` / (1 + sqrt(square))^2."""
    x, y = f"{name}x", f"{name}y"
    tie = f"{y} + {square - 1}*{x}*{y} + {x} - 1"
    return [free(x), gate(name, [x, y, *beside], f"({factor})*{x}*{y}", tie), follower(y, name)]


def only(game, *names):
    """Weights that count these players alone."""
    return {name: int(name in names) for name in game.players}


def many_hills(squares):
    """A spine of players who always play 1, each with a hill of its own."""
    players = []
    for i, square in enumerate(squares):
        spine = [f"s{j}" for j in (i - 1, i + 1) if 0 <= j < len(squares)]
        players.append(gate(f"s{i}", spine, "0", "*".join(["1", *spine]) + " + 1"))
        players += hill(f"g{i}", square, f"100*s{i}", [f"s{i}"])
    return eg.Game(players)
