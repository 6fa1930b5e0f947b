"""exactgames beside SCIP, z3 and Gambit, on the same games."""

from importlib.util import find_spec
from statistics import median

from tests.benchmarks.answers import contradicts, difference
from tests.benchmarks.plot import draw
from tests.benchmarks.tables import figures, finished, mark, name, number, summary, table

US = "exactgames"
PACKAGES = {"SCIP": "pyscipopt", "z3": "z3", "Gambit": "pygambit"}
FAMILIES = ("generic", "ties", "pennies", "bestshot", "curve", "surface")
GATE_FAMILIES = ("curve", "surface")
SHAPES = ("path", "tree3")
LADDER = (6, 8, 10, 12, 14, 20, 30, 50, 100, 200, 300, 500, 1_000, 3_000, 10_000, 30_000, 100_000)
TRAILING_SHARE = 1 / 4
TARGET = 100

METHOD = """\
Each solver finds the best welfare to within 1e-6. The time of exactgames includes building and
checking its certificate. A peer's time leaves out building its model, and SCIP may also stop at a
relative gap of 1e-6. Peers: {peers}.

On seed 0 the peers climb through {ladder} players, the one that was fastest going first. Once a
peer has finished a game, the others get {trailing:g} s on it, or as long as that peer took. A peer
stops when it fails, or when it would pass its limit even if its time grew only in proportion to
the players (for Gambit, only doubled with each player). The table gives the last game finished."""

SEEDS = """\
All seeds at the largest size that a peer finished on seed 0, for the peers that finished it. The
speed-up is over the fastest peer on each seed. Where no peer finished a seed, the time limit
stands in for its time, and ≥ marks figures that this may have lowered."""

AGREEMENT = """\
Answers on all games that both sides finished. SCIP and Gambit work in floating point: they agree
if they are within 1e-6 of each player's payoff range, summed, and their strategies within 1e-6 of
0 or 1 are rounded before the test for an exact equilibrium."""


def run(bench, families=FAMILIES, shapes=SHAPES):
    peers = [peer for peer, package in PACKAGES.items() if find_spec(package)]
    if not peers:
        yield "No peer is installed: `pip install -e '.[peers]'`."
        return
    ladder = [size for size in LADDER if size <= max(LADDER[0], LADDER[-1] / bench.shrink)]
    kinds = [(f, s) for f in families for s in (["path"] if f in GATE_FAMILIES else shapes)]
    climbs = bench.each(lambda kind: _climb(bench, *kind, peers, ladder), kinds)
    climbs = dict(zip(kinds, climbs, strict=True))
    tops = {kind: top for kind in kinds if (top := _top(climbs[kind]))}
    finals = bench.over_seeds(lambda *run: _final(bench, tops[run[:2]], run[2]), tops)
    races = [race for climb in climbs.values() for race in climb]
    races += [race for final in finals.values() for race in final[1:]]

    versions = {r["version"] for race in races for r in race.values() if "version" in r}
    absent = [f"{peer} is not installed" for peer in PACKAGES if peer not in peers]
    yield METHOD.format(
        peers=", ".join(sorted(versions) + absent),
        ladder=", ".join(map(str, ladder)),
        trailing=bench.limit * TRAILING_SHARE,
    )
    yield table(
        ["Game", *peers],
        [[f"`{f}` {s}", *(_reach(climbs[f, s], peer) for peer in peers)] for f, s in kinds],
    )
    yield SEEDS
    header = ["Game, players", "Fastest peer", "Finished", "Its time, s", "Its MB", "Our time, s"]
    yield table([*header, "Our MB", "Speed-up", f"{TARGET} times"], map(_row, finals.values()))
    yield AGREEMENT
    yield from agreement(bench, races, peers)
    if draw(climbs, [US, *PACKAGES], bench.folder / "peers.png"):
        yield "![Time against players on seed 0, for exactgames and its peers](peers.png)"


def _climb(bench, family, shape, peers, ladder):
    races, least_times = [], dict.fromkeys(peers, 0)
    for players in ladder:
        if races:
            least_times = {p: _least_time(races[-1], p, players) for p in _finishers(races[-1])}
        if not least_times:
            break
        game = {"family": family, "shape": shape, "players": players, "seed": 0}
        races.append(_race(bench, game, least_times))
    return races


def _least_time(race, peer, players):
    """What a peer will need for more players, at the very least."""
    before = _game(race)["players"]
    growth = 2 ** (players - before) if peer == "Gambit" else players / before
    return race[peer]["seconds"] * growth


def _race(bench, game, least_times):
    """Every solver's record on one game. A peer whose least time is past its limit is not run."""
    race, limit = {US: bench.measure("tasks.solve", game=game)}, bench.limit
    for peer in sorted(least_times, key=least_times.get):
        if least_times[peer] > limit:
            race[peer] = {"status": "not tried"}
            continue
        race[peer] = bench.measure(f"with_{peer.lower()}.solve", limit, game=game)
        if finished(race[peer]):
            limit = min(limit, max(bench.limit * TRAILING_SHARE, race[peer]["seconds"]))
    return race


def _game(race):
    return race[US]["request"]["arguments"]["game"]


def _finishers(race):
    peers = [solver for solver in race if solver != US and finished(race[solver])]
    return sorted(peers, key=lambda peer: race[peer]["seconds"])


def _top(climb):
    return next((race for race in reversed(climb) if _finishers(race)), None)


def _final(bench, top, seed):
    if seed == 0:
        return top
    return _race(bench, _game(top) | {"seed": seed}, dict.fromkeys(_finishers(top), 0))


def _reach(climb, peer):
    *earlier, last = [race for race in climb if peer in race]
    if finished(last[peer]):
        return f"{_game(last)['players']:,} in {number(last[peer]['seconds'])} s"
    ending = last[peer]["status"]
    if ending == "time limit":
        ending = f"over {number(last[peer]['request']['limit'])} s"
    return f"{_reach(earlier, peer) if earlier else 'none'}; {_game(last)['players']:,}: {ending}"


def _row(races):
    ours = [race[US] for race in races]
    leaders = [(_finishers(race) or _finishers(races[0]))[0] for race in races]
    theirs = [race[peer] for race, peer in zip(races, leaders, strict=True)]
    # A peer that crashed has no time to compare with, so its seed gives no speed-up.
    speedups = [
        peer.get("seconds", peer["request"]["limit"]) / our_time
        for peer, our_time in zip(theirs, figures(ours), strict=True)
        if peer["status"] in ("ok", "time limit")
    ]
    sign = "≥ " * any(peer["status"] == "time limit" for peer in theirs)
    return [
        name(_game(races[0])),
        ", ".join(sorted(set(leaders))),
        f"{sum(map(finished, theirs))} of {len(races)}",
        *(summary(figures(side, key)) for side in (theirs, ours) for key in ("seconds", "mb")),
        f"{sign}{number(median(speedups))} / {number(min(speedups))}",
        mark(min(speedups) >= TARGET),
    ]


def agreement(bench, races, peers):
    """The table of agreement, and each disagreement. One that is exact evidence is a fault."""
    ours = [race[US] for race in races if finished(race[US])]
    rows, notes = [[US, len(ours), "", sum(record["exact"] for record in ours)]], []
    for peer in peers:
        both = [race for race in races if finished(race[US]) and peer in _finishers(race)]
        differing = [race for race in both if difference(race[US], race[peer])]
        exact = sum(bool(race[peer]["exact"]) for race in both)
        undecided = sum(race[peer]["exact"] is None for race in both)
        exact = f"{exact}, and {undecided} undecided" if undecided else exact
        rows.append([peer, len(both), len(both) - len(differing), exact])
        for race in differing:
            off, game = difference(race[US], race[peer]), _game(race)
            side = "above our bound" if off > 0 else "below our equilibrium"
            note = (
                f"{peer} is {number(float(abs(off)))} {side} on {name(game)}, seed {game['seed']}"
            )
            notes.append(f"- {note}")
            if contradicts(race[US], race[peer]):
                bench.faults.append(note)
    yield table(["Solver", "Answers", "Agree with ours", "Exact equilibria"], rows)
    if notes:
        yield "\n".join(notes)
