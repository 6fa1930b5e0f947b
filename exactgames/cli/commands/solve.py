"""`exactgames solve`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import click
from flint import fmpq

from exactgames.budget import Deadline
from exactgames.cli import options
from exactgames.cli.output import Exit, draw, print_json, shows_progress, status_line
from exactgames.cli.results import print_result, progress_text, result_document
from exactgames.formats import read
from exactgames.formats.files import require_suffix, write_file
from exactgames.formats.json_text import document_text
from exactgames.formats.requirements_csv import read_requirements
from exactgames.formats.results_csv import profile_csv
from exactgames.game import Game
from exactgames.solver.question import OBJECTIVES, ask
from exactgames.solver.result import Interrupted, Result
from exactgames.solver.solve import answer_question

_EXAMPLES = """\b
Examples:
  exactgames solve example:quadratic --eps 1e-12 -o certificate.json
  exactgames solve example:quadratic --exact
  exactgames solve game.json --objective maximin --at-least Alice=2
  exactgames solve game.nfg --csv result.csv --plot tree.png
  exactgames solve game.json --weight -1    # the worst equilibrium

GAME is a file (JSON, .nfg, .agg or GraphML) or example:NAME. A value without NAME= is the default
for every player. Ctrl-C and --time-limit give the best equilibrium and bound so far."""
_EXITS = {"solved": Exit.OK, "infeasible": Exit.NO, "stopped": Exit.STOPPED}


@click.command(epilog=_EXAMPLES)
@options.game_argument
@click.option(
    "--objective",
    type=click.Choice(OBJECTIVES),
    default="welfare",
    show_default=True,
    help="The greatest sum of payoffs, the greatest least payoff, the least difference between "
    "payoffs, or any equilibrium.",
)
@click.option(
    "--eps",
    type=options.RATIONAL,
    default="1e-6",
    show_default=True,
    help="How far the objective and the requirements may be off.",
)
@click.option("--relative", is_flag=True, help="Reach 1 - eps times the optimum.")
@click.option("--exact", is_flag=True, help="Compute the optimum itself, as algebraic numbers.")
@options.at_least_option
@options.at_most_option
@click.option(
    "--weight", multiple=True, metavar="[NAME=]W", help="A payoff's weight in the welfare."
)
@click.option(
    "--max-spread", type=options.RATIONAL, help="No two payoffs may differ by more than this."
)
@click.option(
    "--requirements", metavar="FILE.csv", help="Columns player, at_least, at_most, weight."
)
@click.option("-o", "--output", metavar="CERTIFICATE", help="Write the certificate here.")
@options.csv_option
@options.plot_option
@options.time_limit_option
@options.json_option
def command(
    game_file: str,
    objective: str,
    eps: fmpq,
    relative: bool,
    exact: bool,
    at_least: Sequence[str],
    at_most: Sequence[str],
    weight: Sequence[str],
    max_spread: fmpq | None,
    requirements: str | None,
    output: str | None,
    csv: str | None,
    plot: str | None,
    time_limit: fmpq | None,
    as_json: bool,
) -> Exit:
    """Find a best exact equilibrium, and prove a bound on all others."""
    deadline = Deadline(time_limit)
    require_suffix(output or "", [".json"], "-o writes the certificate as JSON (see also --csv)")
    require_suffix(csv or "", [".csv"], "--csv writes the result as CSV (see also -o)")
    options.prepare_outputs([output, csv, plot], [game_file, requirements])
    game = read(game_file)
    flags = {"weight": weight, "at_least": at_least, "at_most": at_most}
    weights, lower, upper = _per_player(game, flags, requirements)
    question = ask(game, objective, eps, relative, weights, lower, upper, max_spread)
    try:
        with status_line("Solving") as show:
            result = answer_question(
                game,
                question,
                deadline,
                (lambda *now: show(progress_text(*now))) if shows_progress() else None,
                exact,
                checking=lambda: show("Checking the result"),
            )
        code = _EXITS[result.status]
    except Interrupted as interrupt:
        result, code = interrupt.result, Exit.INTERRUPTED
    try:
        _write_files(game, result, output, csv, plot)
    finally:  # a full disk must not lose the answer too
        if as_json:
            print_json(result_document(game, result))
        else:
            print_result(game, result)
    return code


def _write_files(
    game: Game, result: Result, output: str | None, csv: str | None, plot: str | None
) -> None:
    if output:
        write_file(output, document_text(result.certificate))
    if csv:
        write_file(csv, profile_csv(game, result.profile, result.payoffs))
    draw(result, plot)


def _per_player(
    game: Game, flags: dict[str, Sequence[str]], requirements: str | None
) -> list[dict[Any, fmpq]]:
    """A flag with a name comes before the file, and the file before a flag without one."""
    from_file = read_requirements(game, requirements) if requirements else {}
    merged = []
    for column, values in flags.items():
        flag = "--" + column.replace("_", "-")
        named = options.per_player(game, flag, [value for value in values if "=" in value])
        merged.append(options.per_player(game, flag, values) | from_file.get(column, {}) | named)
    return merged
