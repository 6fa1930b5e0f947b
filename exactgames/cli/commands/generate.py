"""`exactgames generate`."""

from __future__ import annotations

import click

from exactgames.cli.output import Exit, say
from exactgames.formats import example_names, read, write
from exactgames.research.families import FAMILIES, generate
from exactgames.research.shapes import SHAPES

_EXAMPLES = """\b
Examples:
  exactgames generate generic --shape tree3 --players 1000 --seed 1 -o game.json
  exactgames generate quadratic -o quadratic.json"""


@click.command(epilog=_EXAMPLES)
@click.argument("family", type=click.Choice([*FAMILIES, *example_names()]))
@click.option("--shape", type=click.Choice(list(SHAPES)), default="path", show_default=True)
@click.option("--players", type=int, default=10, show_default=True)
@click.option("--seed", type=int, default=0, show_default=True)
@click.option("-o", "--output", required=True, metavar="GAME", help="The file to write.")
def command(family: str, shape: str, players: int, seed: int, output: str) -> Exit:
    """Write a seeded game of a family, or a bundled example."""
    if family in FAMILIES:
        game = generate(family, shape=shape, players=players, seed=seed)
    else:
        game = read(f"example:{family}")
    write(game, output)
    say(f"Wrote {output}: {len(game):,} players.")
    return Exit.OK
