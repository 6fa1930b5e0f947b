"""Time against players, with a panel for each kind of game."""

import math
from importlib.util import find_spec

from tests.benchmarks.tables import finished

STYLES = (("#0072b2", "o"), ("#d55e00", "s"), ("#009e73", "^"), ("#cc79a7", "D"))


def draw(climbs, solvers, path):
    """Returns False if matplotlib is not installed. The first solver has run on every game."""
    if not find_spec("matplotlib"):
        return False
    from matplotlib.figure import Figure

    rows = math.ceil(len(climbs) / 4)
    columns = math.ceil(len(climbs) / rows)
    figure = Figure(figsize=(max(6, 2.8 * columns), 2.5 * rows + 0.8), layout="constrained")
    panels = list(figure.subplots(rows, columns, sharey=True, squeeze=False).flat)
    lines = {}
    for panel, (kind, climb) in zip(panels, climbs.items(), strict=False):
        panel.set(title=" ".join(kind), xscale="log", yscale="log")
        panel.grid(alpha=0.25)
        for solver, (color, marker) in zip(solvers, STYLES, strict=True):
            records = [race[solver] for race in climb if solver in race]
            done = [(_players(r), r["seconds"]) for r in records if finished(r)]
            style = {"color": color, "marker": marker, "markersize": 4}
            if done:
                (lines[solver],) = panel.plot(*zip(*done, strict=True), **style)
            for late in (record for record in records if record["status"] == "time limit"):
                panel.plot(_players(late), late["request"]["limit"], fillstyle="none", **style)
        panel.tick_params(which="minor", labelbottom=False, labelleft=False)
    for panel in panels[len(climbs) :]:
        panel.remove()
    figure.legend(lines.values(), lines.keys(), loc="outside upper center", ncols=4, frameon=False)
    figure.supxlabel("Players (a hollow mark is a run stopped at its time limit)", size="medium")
    figure.supylabel("Processor seconds", size="medium")
    figure.savefig(path, dpi=110)
    return True


def _players(record):
    return record["request"]["arguments"]["game"]["players"]
