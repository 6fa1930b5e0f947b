"""`exactgames generate`."""

from __future__ import annotations

import click
from flint import fmpq

from exactgames.cli import options
from exactgames.cli.output import Exit, say
from exactgames.errors import InputError
from exactgames.formats import example_names, read, write
from exactgames.research.constructions import algebraic_game
from exactgames.research.families import FAMILIES, generate
from exactgames.research.shapes import SHAPES

_EXAMPLES = """\b
Examples:
  exactgames generate generic --shape tree3 --players 1000 --seed 1 -o game.json
  exactgames generate algebraic --poly "2*x^2 - 1" --near 0.7 -o root.json
  exactgames generate quadratic -o quadratic.json"""


@click.command(epilog=_EXAMPLES)
@click.argument("family", type=click.Choice([*FAMILIES, "algebraic", *example_names()]))
@click.option("--shape", type=click.Choice(list(SHAPES)), default="path", show_default=True)
@click.option("--players", type=int, default=10, show_default=True)
@click.option("--seed", type=int, default=0, show_default=True)
@click.option("--poly", help="For `algebraic`: a polynomial in x, one of whose roots U0 will play.")
@click.option("--near", type=options.RATIONAL, help="For `algebraic`: which root.")
@click.option("-o", "--output", required=True, metavar="GAME", help="The file to write.")
def command(
    family: str,
    shape: str,
    players: int,
    seed: int,
    poly: str | None,
    near: fmpq | None,
    output: str,
) -> Exit:
    """Write a seeded game of a family, or a bundled example."""
    if (family == "algebraic") != (poly is not None) or (near is not None and poly is None):
        raise InputError("--poly and --near go with the family `algebraic`, which needs --poly")
    if poly is not None:
        game = algebraic_game(poly, near)
    elif family in FAMILIES:
        game = generate(family, shape=shape, players=players, seed=seed)
    else:
        game = read(f"example:{family}")
    write(game, output)
    say(f"Wrote {output}: {len(game):,} players.")
    return Exit.OK
