"""`exactgames check`."""

from __future__ import annotations

from typing import Any

import click
from flint import fmpq

from exactgames.budget import Deadline
from exactgames.cli import options
from exactgames.cli.output import Exit, complain, print_json, say, status_line
from exactgames.cli.results import by_label
from exactgames.errors import BudgetError, located
from exactgames.formats import read
from exactgames.formats.files import read_text
from exactgames.game import Game
from exactgames.numbers.exact import exact_decimal, exact_text, to_json
from exactgames.verification import MAX_WORK, check_text

_EXAMPLES = """\b
Examples:
  exactgames check game.json certificate.json
  exactgames check game.json certificate.json --gap
  exactgames check example:quadratic profile.json --json"""


@click.command(epilog=_EXAMPLES)
@options.game_argument
@click.argument("evidence_file", metavar="CERTIFICATE_OR_PROFILE")
@click.option("--gap", is_flag=True, help="Also compute the exact optimum, and the distance to it.")
@click.option(
    "--max-work",
    type=click.IntRange(min=0),
    default=MAX_WORK,
    show_default=True,
    help="Refuse a proof that takes more steps than this.",
)
@options.time_limit_option
@options.json_option
def command(
    game_file: str,
    evidence_file: str,
    gap: bool,
    max_work: int,
    time_limit: fmpq | None,
    as_json: bool,
) -> Exit:
    """Verify a certificate, or that a profile is an exact equilibrium."""
    deadline = Deadline(time_limit)
    game = read(game_file)
    with located(evidence_file), status_line("Checking"):
        verdict, evidence = check_text(game, read_text(evidence_file), max_work)
    said = {"claim": verdict.claim} if verdict else {"reason": verdict.reason}
    document = {"verdict": verdict.verdict, **said, "regrets": by_label(game, verdict.regrets)}
    lines, code = [str(verdict)], Exit.OK if verdict else Exit.NO
    try:
        if gap and verdict:
            _add_gap(game, evidence, deadline, document, lines)
    except BudgetError as error:
        complain(f"stopped: {error}")
        code = Exit.STOPPED
    finally:
        if as_json:
            print_json(document)
        else:
            for line in lines:
                say(line)
    return code


def _add_gap(
    game: Game, evidence: Any, deadline: Deadline, document: dict[str, Any], lines: list[str]
) -> None:
    from exactgames.solver.gap import measure_gap  # a plain check should not load the solver

    document.update(optimum=None, gap=None, gap_decimal=None, within_eps=None)
    with status_line("Computing the optimum"):
        optimum, gap, within_eps = measure_gap(game, evidence, deadline)
    document.update(
        optimum=to_json(optimum),
        gap=to_json(gap),
        gap_decimal=exact_decimal(gap),
        within_eps=within_eps,
    )
    lines.append("Computed by the solver, and not proved by the checker:")
    lines.append(f"optimum: {exact_text(optimum, 13)}")
    within = {None: "", True: ", within the eps claimed", False: ", NOT within the eps claimed"}
    lines.append(f"gap:     {exact_text(gap)}{within[within_eps]}")
