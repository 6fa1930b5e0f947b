"""The proof that no equilibrium which meets the requirements beats the bound.

Call such an equilibrium a rival. A proof is a list of cases by the rival's least payoff: each
case reaches from the one before it up to its own `up_to`, and the last has no end. So the cases
cover every rival by construction.
"""

from __future__ import annotations

from .bounds import proved_bound, work
from .questions import Question
from .reading import (
    Game,
    Malformed,
    Rational,
    Rejected,
    fields,
    items,
    limit_work,
    name_in,
    rational,
    show,
)
from .steps import Limit
from .tables import read_tables

MAX_WORK = 5 * 10**7  # corners to visit, beyond an allowance for each entry that the proof lists
_WORK_PER_ENTRY = 1000


def verify_proof(
    game: Game, question: Question, bound: Rational | None, data: object, max_work: int | None
) -> None:
    """Raise unless the proof establishes `bound`, or infeasibility if that is None."""
    cases = [fields(c, "a case", ("up_to", "tables"), ("apart",)) for c in items(data, "proof")]
    if not cases or cases[-1]["up_to"] is not None:
        raise Rejected("the proof lacks a last case, with no `up_to`")
    tables = [read_tables(game, case["tables"]) for case in cases]
    needed = len(cases) * len(game) + sum(
        work(game, table) - _WORK_PER_ENTRY * sum(map(len, table.rows.values()))
        for case in tables
        for table in case.values()
    )
    limit_work("the proof", needed, max_work)

    # What a rival's payoffs are known to satisfy: all exceed `floor`, and they span `width`.
    floor = bound if question.objective == "maximin" else None
    width, strict = question.max_spread, False
    if question.objective == "spread" and bound is not None and (width is None or bound <= width):
        width, strict = bound, True
    welfares = []
    for case, case_tables in zip(cases, tables, strict=True):
        up_to = None if case is cases[-1] else rational(case["up_to"], "up_to")
        window = [] if floor is None else [Limit(1, floor, True)]
        if up_to is not None and width is not None:
            window.append(Limit(-1, up_to + width, strict))
        limits = {name: _required(question, name) + window for name in game}
        if "apart" in case:
            high, low = (name_in(game, name, "apart") for name in items(case["apart"], "apart", 2))
            if high == low or width is None:
                raise Malformed("`apart` needs two different players, and a limit on the spread")
            most = proved_bound(game, case_tables, {low: 1, high: -1}, limits)
            if most is not None and (-most < width or (-most == width and not strict)):
                raise Rejected(f"a case keeps its two payoffs only {show(-most)} apart")
        elif (most := proved_bound(game, case_tables, question.weights, limits)) is not None:
            if question.objective != "welfare" or bound is None:
                raise Rejected("the tables leave room for an equilibrium that the claim denies")
            welfares.append(most)
        if up_to is not None:
            floor = up_to if floor is None else max(floor, up_to)
    if question.objective == "welfare" and max(welfares, default=None) != bound:
        proved = f"the bound {show(max(welfares))}" if welfares else "infeasibility"
        raise Rejected(f"the bound is given as {show(bound)}, but the tables prove {proved}")


def _required(question: Question, name: str) -> list[Limit]:
    sides = ((1, question.at_least), (-1, question.at_most))
    return [Limit(sign, levels[name], False) for sign, levels in sides if name in levels]
