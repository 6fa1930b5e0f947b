"""`exactgames checker`."""

from __future__ import annotations

import click

from exactgames.cli import options
from exactgames.cli.output import Exit, say
from exactgames.formats.files import read_text, require_suffix, write_file
from exactgames.support.errors import located
from exactgames.verification.one_file import checker_source, parts_for

_EXAMPLES = """\b
Examples:
  exactgames checker
  exactgames checker --for certificate.json -o referee.py

Then run `python3 checker.py GAME CERTIFICATE`, on any Python from 3.11 with no packages."""


@click.command(epilog=_EXAMPLES)
@click.option(
    "--for",
    "certificate",
    metavar="CERTIFICATE",
    help="Write only what this certificate needs, which is far less to read.",
)
@click.option("-o", "--output", metavar="FILE.py", default="checker.py", show_default=True)
def command(certificate: str | None, output: str) -> Exit:
    """Write the independent checker as one file, to read and to run anywhere."""
    options.prepare_outputs([output], [certificate])
    require_suffix(output, [".py"], "the checker is written as a Python file")
    if certificate is None:
        source = checker_source()
    else:
        with located(certificate):
            source = checker_source(parts_for(read_text(certificate)))
    write_file(output, source)
    if not output.startswith("/dev/"):
        say(f"Wrote {output}. Run it as: python3 {output} GAME CERTIFICATE")
    return Exit.OK
