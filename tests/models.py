"""Seeded games of five models from the literature, on trees, and questions to ask of them.

Their payoffs count neighbours or add up over edges. So they have ties and continua in places that
independent random tables never reach.
"""

from fractions import Fraction
from itertools import product
from random import Random

import networkx as nx

import exactgames as eg


def best_shot(others, rng):
    """A good that one supplier nearby is enough for."""
    worth, cost = rng.randint(3, 6), rng.randint(1, 2)
    return lambda action, plays: worth * bool(action or any(plays.values())) - cost * action


def threshold(others, rng):
    """A good that needs several suppliers nearby."""
    needed, cost = rng.randint(1, 3), rng.randint(1, 9)
    return lambda action, plays: 10 * (action + sum(plays.values()) >= needed) - cost * action


def majority(others, rng):
    """A reward for siding with at least half of the neighbours."""
    taste = rng.randint(-3, 3)
    return lambda action, plays: (
        10 * (2 * sum(play == action for play in plays.values()) >= len(others)) + taste * action
    )


def influence(others, rng):
    """A random two-player game on each edge."""
    taste = rng.randint(-2, 2)
    edge = {key: rng.randint(0, 9) for key in product(others, (0, 1), (0, 1))}
    return lambda action, plays: taste * action + sum(edge[o, action, plays[o]] for o in others)


def dodge(others, rng):
    """Anti-coordination: a reward for each neighbour who differs."""
    taste = rng.randint(-2, 2)
    reward = {key: rng.randint(1, 5) for key in product(others, (0, 1))}
    return lambda action, plays: (
        taste * action + sum(reward[o, action] for o in others if plays[o] != action)
    )


MODELS = {model.__name__: model for model in (best_shot, threshold, majority, influence, dodge)}
OBJECTIVES = ("welfare", "maximin", "spread", "any")
REQUIREMENTS = ("nothing", "at_least", "at_most", "max_spread", "all")
CROSSED = list(product(MODELS, OBJECTIVES, REQUIREMENTS))


def model_game(model, players, seed):
    """On a path, or on a random tree of degree at most 3 or 4."""
    rng, tree = Random(f"{model} {players} {seed}"), nx.empty_graph(["p0"])
    degree = rng.choice([2, 3, 3, 4])
    for number in range(1, players):
        tree.add_edge(rng.choice([p for p in tree if tree.degree(p) < degree]), f"p{number}")
    rules = {name: MODELS[model](list(tree[name]), rng) for name in tree}
    return eg.Game.from_networkx(tree, lambda name, action, plays: rules[name](action, plays))


def model_question(game, objective, requirement, seed):
    """The keywords of `eg.solve`. Levels lie near those of some equilibrium, so that they bite."""
    rng = Random(f"{objective} {requirement} {seed}")
    weights = {name: rng.randint(-2, 2) for name in game.players}
    earned = eg.solve(game, weights=weights, eps="1/10").payoffs

    def near(level):
        return Fraction(round(2 * level) + rng.choice([-2, -1, 0, 0, 0, 1, 2]), 2)

    def levels(extreme):
        if rng.random() < 0.5:
            return dict.fromkeys(game.players, near(extreme(earned.values())))
        return {name: near(earned[name]) for name in rng.sample(game.players, rng.randint(1, 2))}

    question = {"objective": objective}
    if objective == "welfare" and rng.random() < 0.5:
        question["weights"] = rng.choice([weights, dict.fromkeys(game.players, -1)])
    if requirement in ("at_least", "all"):
        question["at_least"] = levels(min)
    if requirement in ("at_most", "all"):
        lower = question.get("at_least", {})
        question["at_most"] = {n: max(t, lower.get(n, t)) for n, t in levels(max).items()}
    if requirement in ("max_spread", "all"):
        question["max_spread"] = max(0, near(max(earned.values()) - min(earned.values())))
    return question
