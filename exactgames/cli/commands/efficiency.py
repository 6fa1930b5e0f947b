"""`exactgames efficiency`."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click
from flint import fmpq

from exactgames.cli import options
from exactgames.cli.output import (
    EXITS,
    UNCONFIRMED_KEY,
    Exit,
    draw,
    print_json,
    say,
    shows_progress,
    status_line,
)
from exactgames.cli.questions import among_of, among_options, eps_option
from exactgames.cli.results import StatusWatcher
from exactgames.formats import read
from exactgames.formats.files import make_folder, write_file
from exactgames.formats.json_text import document_text
from exactgames.numbers.exact import to_json
from exactgames.solver.comparison import RATIOS, WELFARES, Efficiency, figure_name, is_only_computed
from exactgames.solver.efficiency import measure_efficiency
from exactgames.solver.result import Interrupted
from exactgames.support.budget import Deadline

_EXAMPLES = """\b
Examples:
  exactgames efficiency example:chicken
  exactgames efficiency game.json --among pure -o certificates --plot efficiency.png

The folder gets a certificate for each of the four welfares."""


@click.command(epilog=_EXAMPLES)
@options.game_argument
@among_options()
@eps_option
@click.option("-o", "--output", metavar="FOLDER", help="Write the certificates here.")
@options.plot_option
@options.time_limit_option
@options.json_option
@options.verbose_option
def command(
    game_file: str,
    among: str | None,
    pure: bool,
    eps: fmpq,
    output: str | None,
    plot: str | None,
    deadline: Deadline,
    as_json: bool,
) -> Exit:
    """Compare the equilibria with the social optimum: the price of anarchy and of stability."""
    with options.reading(deadline):
        game, among = read(game_file), among_of(among, pure)
    files = {}
    if output is not None:
        make_folder(output)
        files = {name: str(Path(output, f"{name}.json")) for name in WELFARES}
    options.prepare_outputs([*files.values(), plot], [game_file])
    is_shown = shows_progress()  # asked now, since the status line takes the place of stderr
    try:
        with status_line("Solving") as show:

            def watching(name: str) -> StatusWatcher:
                return StatusWatcher(show, is_shown, f"Solving for {figure_name(among, name)}")

            found = measure_efficiency(game, among, eps, deadline, watching=watching)
        code = EXITS[found.status]
    except Interrupted as interrupt:
        found, code, deadline = interrupt.result, Exit.INTERRUPTED, Deadline(0)
    written = {}
    try:
        for name, result in found.results.items() if files else ():
            if result.value is not None or result.certificate["proof"]:
                write_file(files[name], document_text(result.certificate))
                written[name] = files[name]
    finally:  # a full disk must not lose the answer too
        if as_json:
            print_json(_document(found) | {"certificates": written})
        else:
            for line in repr(found).splitlines():
                say(line)
            if written:
                say(f"Wrote {', '.join(written.values())}.")
    return code if draw(found, plot, deadline) else max(code, Exit.STOPPED)


def _document(found: Efficiency) -> dict[str, Any]:
    def number(value: Any) -> Any:
        return None if value is None else to_json(value)

    return {
        "status": found.status,
        "among": found.among,
        **{name: number(getattr(found, name)) for name in (*WELFARES, *RATIOS)},
        "ranges": {name: [*map(number, ends)] for name, ends in found.ranges.items()},
        "notes": found.notes,
        UNCONFIRMED_KEY: [name for name in found.ranges if is_only_computed(found, name)],
    }
