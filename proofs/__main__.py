"""`python -m proofs`."""

from __future__ import annotations

import click
from rich.console import Console
from rich.table import Table
from rich.text import Text

from proofs.claims import IN_ORDER
from proofs.report import report


@click.command()
@click.argument("names", nargs=-1, type=click.Choice(IN_ORDER), metavar="[FILE]...")
def main(names: tuple[str, ...]) -> None:
    """Print the table of verdicts, or the arguments in the named files of proofs/claims."""
    for name in names:
        found = report(name)
        parts = [f"{found.place}: {found.claim}", found.argument]
        parts.append(f"Verdict: {found.finding.verdict}. How: {found.finding.how}.")
        click.echo("\n\n".join(filter(None, parts)) + "\n")
    if names:
        return
    table = Table("Place and file", "Claim", "Verdict", "How it is known", show_lines=True)
    table.columns[0].min_width = max(map(len, IN_ORDER))
    with Console(stderr=True).status("") as status:
        for name in IN_ORDER:
            status.update(f"Examining {name}")
            found = report(name)
            cells = f"{found.place}\n{name}", found.claim, found.finding.verdict, found.finding.how
            table.add_row(*map(Text, cells))
    console = Console()
    console.width = console.width if console.is_terminal else 160
    console.print(table)


if __name__ == "__main__":
    main(prog_name="python -m proofs")
