"""`exactgames solve`."""

from __future__ import annotations

from typing import Any

import click

from exactgames.cli import options
from exactgames.cli.output import (
    EXITS,
    Exit,
    draw,
    print_json,
    shows_progress,
    status_line,
)
from exactgames.cli.questions import question_keywords, question_options
from exactgames.cli.results import StatusWatcher, print_result, result_document
from exactgames.formats import read
from exactgames.formats.distribution_files import distribution_csv
from exactgames.formats.files import require_suffix, write_file
from exactgames.formats.json_text import document_text
from exactgames.formats.results_csv import profile_csv
from exactgames.games.questions import ask
from exactgames.solver.result import Interrupted
from exactgames.solver.solve import Exactness, answer_question
from exactgames.support.budget import Deadline

_EXAMPLES = """\b
Examples:
  exactgames solve example:quadratic --eps 1e-12 -o certificate.json
  exactgames solve example:quadratic --exact
  exactgames solve game.json --objective maximin --at-least Alice=2
  exactgames solve game.json --among pure
  exactgames solve game.nfg --csv result.csv --plot tree.png
  exactgames solve game.json --worst
  exactgames solve example:chicken --among correlated

GAME is a file (JSON, .nfg, .agg or GraphML) or example:NAME. A value without NAME= is the default
for every player. Ctrl-C and --time-limit give the best equilibrium and bound so far."""


@click.command(epilog=_EXAMPLES)
@options.game_argument
@question_options
@click.option("--exact", is_flag=True, help="Compute the optimum itself, as algebraic numbers.")
@click.option("-o", "--output", metavar="CERTIFICATE", help="Write the certificate here.")
@options.csv_option
@options.plot_option
@click.option("--network-only", is_flag=True, help="With --plot: no title and no charts.")
@options.time_limit_option
@options.json_option
@options.verbose_option
def command(
    game_file: str,
    exact: bool,
    output: str | None,
    csv: str | None,
    plot: str | None,
    network_only: bool,
    deadline: Deadline,
    as_json: bool,
    **flags: Any,
) -> Exit:
    """Find a best exact equilibrium, and prove a bound on all others."""
    options.prepare_outputs([output, csv, plot], [game_file, flags["requirements"]])
    require_suffix(output or "", [".json"], "-o writes the certificate as JSON (see also --csv)")
    require_suffix(csv or "", [".csv"], "--csv writes the result as CSV (see also -o)")
    with options.reading(deadline):
        game = read(game_file)
        question = ask(game, **question_keywords(game, flags))
    exactness = Exactness.YES if exact else Exactness.NO
    is_shown = shows_progress()  # asked now, since the status line takes the place of stderr
    try:
        with status_line("Solving") as show:
            watcher = StatusWatcher(show, is_shown)
            result = answer_question(game, question, deadline, watcher, exactness)
        code = EXITS[result.status]
    except Interrupted as interrupt:
        result, code, deadline = interrupt.result, Exit.INTERRUPTED, Deadline(0)
    try:
        if output:
            write_file(output, document_text(result.certificate))
        if csv and question.among.is_distribution:
            write_file(csv, distribution_csv(game, result.distribution or ()))
        elif csv:
            write_file(csv, profile_csv(game, result.profile, result.payoffs))
    finally:  # a full disk must not lose the answer too
        try:
            if as_json:
                print_json(result_document(game, result))
            else:
                print_result(result)
        finally:
            is_drawn = draw(result, plot, deadline, network_only)
    return code if is_drawn else max(code, Exit.STOPPED)
