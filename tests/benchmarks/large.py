"""Large games, each to be solved within two minutes and 4 GB."""

from tests.benchmarks.scaling import PATIENCE
from tests.benchmarks.tables import at_most, figures, named, table

GAMES = [
    ("generic", "path", 100_000),
    ("generic", "tree3", 10_000),
    ("ties", "tree3", 10_000),
    ("bestshot", "tree3", 10_000),
    ("pennies", "tree3", 1_000),
    ("generic", "tree4", 1_000),
    ("generic", "random", 1_000),
    ("surface", "path", 76),  # 30 gates
]
TARGET_SECONDS, TARGET_MB = 120, 4_000


def run(bench):
    limit = PATIENCE * bench.limit

    def solve(*arguments):  # as `scaling` does, so that the two share their longest runs
        game = bench.game(*arguments)
        bench.measure("tasks.save_game", limit, game=game)
        return bench.measure("tasks.solve_file", limit, game=game)

    runs = bench.over_seeds(solve, GAMES)
    yield f"The best welfare to within 1e-6, with its certificate checked. Limit: {limit:g} s."
    yield table(
        ["Game, players", f"Seconds (target {TARGET_SECONDS})", f"MB (target {TARGET_MB:,})"],
        [
            [named(r), at_most(figures(r), TARGET_SECONDS), at_most(figures(r, "mb"), TARGET_MB)]
            for r in runs.values()
        ],
    )
