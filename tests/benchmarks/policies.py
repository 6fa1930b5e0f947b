"""Times for policies and for the set of equilibria."""

import math
import time

import exactgames as eg

GAMES = [
    ("generic", "path", 10_000, 0),
    ("generic", "path", 10_000, 1),
    ("ties", "tree3", 1_000, 0),
    ("bestshot", "tree4", 1_000, 0),
    ("generic", "tree3", 300, 0),
    ("generic", "tree3", 1_000, 0),
]


def rectangles(game):
    return f"{sum(len(policy.rectangles) for policy in eg.policies(game).values()):,} rectangles"


def count(game):
    number = eg.equilibria(game).count
    return "infinite" if number == math.inf else f"{len(str(number)):,} digits"


def timed(task, game):
    start = time.process_time()
    try:
        outcome = task(game)
    except eg.BudgetError:
        outcome = "past the budget"
    return f"{time.process_time() - start:.1f} s, {outcome}"


def main():
    print("| Game | `policies` | `equilibria` |\n|---|---|---|")
    for family, shape, players, seed in GAMES:
        game = eg.generate(family, shape=shape, players=players, seed=seed)
        print(f"| `{game.title}` | {timed(rectangles, game)} | {timed(count, game)} |", flush=True)
