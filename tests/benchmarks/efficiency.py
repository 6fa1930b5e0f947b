"""Correlated equilibria, and the social optimum beside the best equilibrium."""

from tests.benchmarks.tables import figures, named, ratios, summary, table
from tests.discrete.sizes import CHANGES

CORRELATED = [
    ("generic", "complete", 12),
    ("generic", "tree3", 100),
    ("pennies", "tree3", 100),
    ("ties", "tree3", 100),
    ("generic", "tree3", 1_000),
]
TREES = [(family, "tree3", 1_000) for family in ("generic", "ties", "bestshot", "influence")]


def run(bench):
    def among(kind, games, **more):
        return bench.over_seeds(
            lambda *run: bench.measure("tasks.solve", game=bench.game(*run), among=kind, **more),
            games,
        )

    rows = [
        [named(runs), summary(figures(runs))] for runs in among("correlated", CORRELATED).values()
    ]
    yield table(["Game, players", "Best correlated equilibrium, s"], rows)
    tree = ("generic", "tree3", 200)
    times = {each: figures(among("correlated", [tree], change=each)[tree]) for each in CHANGES}
    plain = times.pop("as it is")
    yield table(
        ["`generic` tree3, 200, with", "Time, as a multiple of the plain game's"],
        [[change, summary(ratios(each, plain))] for change, each in times.items()],
    )
    optimum, best = among("profiles", TREES), among("nash", TREES)
    yield table(
        ["Game, players", "Social optimum, s", "As a share of the best equilibrium's time"],
        [
            [
                named(runs),
                summary(figures(runs)),
                summary(ratios(figures(runs), figures(best[game]))),
            ]
            for game, runs in optimum.items()
        ],
    )
