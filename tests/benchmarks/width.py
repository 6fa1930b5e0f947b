"""Grids of one size and ever more rows, for each kind of question."""

from tests.benchmarks.tables import figures, finished, summary, table

PLAYERS, ROWS = 72, (1, 2, 3, 4, 6, 8)
FAMILY = "majority"
QUESTIONS = {
    "nash": "Best Nash equilibrium",
    "correlated": "Best correlated equilibrium",
    "profiles": "Social optimum",
    "pure": "Best pure equilibrium",
}


def run(bench):
    def on_grid(among, rows, seed):
        columns = max(1, PLAYERS // bench.shrink // rows)
        grid = {"family": FAMILY, "rows": rows, "columns": columns, "seed": seed}
        return bench.measure("tasks.on_a_grid", among=among, **grid)

    def cells(among):
        found = dict.fromkeys(ROWS, "")
        for rows in ROWS:
            (records,) = bench.over_seeds(on_grid, [(among, rows)]).values()
            found[rows] = summary(figures(records))
            if not any(map(finished, records)):
                break  # a wider grid would fare no better
        return found.values()

    yield f"Seconds for `{FAMILY}` on grids of {PLAYERS} players, by the number of rows."
    yield table(["Question", *ROWS], [[words, *cells(among)] for among, words in QUESTIONS.items()])
