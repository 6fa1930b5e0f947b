"""The flags that state a question: the one to solve, or the one that a certificate must answer."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import click
from click.core import ParameterSource
from flint import fmpq

from exactgames.cli import options
from exactgames.formats.requirements_csv import read_requirements
from exactgames.games.game import Game
from exactgames.games.questions import DEFAULT_EPS, EQUILIBRIA, OBJECTIVES, Among
from exactgames.support.errors import InputError


def among_options(
    choices: Iterable[Among] = EQUILIBRIA,
) -> Callable[[options.Command], options.Command]:
    """The command takes `among` and `pure`, and hands both to `among_of`."""
    names = click.Choice([choice.value for choice in choices])
    among = click.option("--among", type=names, help="What is searched.  [default: nash]")
    pure = click.option("--pure", is_flag=True, help="Short for --among pure.")
    return lambda command: among(pure(command))


def among_of(among: str | None, pure: bool) -> str:
    if pure and among not in (None, "pure"):
        raise InputError(f"--pure is short for --among pure, and does not go with --among {among}")
    return "pure" if pure else among or "nash"


eps_option = click.option(
    "--eps",
    type=options.RATIONAL,
    default=DEFAULT_EPS,
    show_default=True,
    help="How far the objective and the requirements may be off.",
)
_OPTIONS = [
    click.option(
        "--objective",
        type=click.Choice([*OBJECTIVES, "worst"]),
        default="welfare",
        show_default=True,
        help="The greatest sum of payoffs, the greatest least payoff, the least difference between "
        "payoffs, any equilibrium, or the least sum of payoffs.",
    ),
    among_options(Among),
    click.option("--worst", is_flag=True, help="The least welfare, in place of the greatest."),
    eps_option,
    click.option("--relative", is_flag=True, help="Reach 1 - eps times the optimum."),
    options.at_least_option,
    options.at_most_option,
    click.option(
        "--weight", multiple=True, metavar="[NAME=]W", help="A payoff's weight in the welfare."
    ),
    click.option(
        "--max-spread", type=options.RATIONAL, help="No two payoffs may differ by more than this."
    ),
    click.option(
        "--requirements", metavar="FILE.csv", help="Columns player, at_least, at_most, weight."
    ),
]


def question_options(command: options.Command) -> options.Command:
    """The command takes them as `**flags`."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def is_any_given(flags: Mapping[str, Any]) -> bool:
    source = click.get_current_context().get_parameter_source
    return any(source(name) != ParameterSource.DEFAULT for name in flags)


def question_keywords(game: Game, flags: Mapping[str, Any]) -> dict[str, Any]:
    """The same question as keywords of `solve`."""
    from_file = read_requirements(game, flags["requirements"]) if flags["requirements"] else {}

    def per_player(column: str) -> dict[Any, fmpq]:
        flag, values = "--" + column.replace("_", "-"), flags[column]
        return options.per_player(game, flag, values, from_file.get(column, {}))

    return {key: flags[key] for key in ("objective", "worst", "eps", "relative", "max_spread")} | {
        "among": among_of(flags["among"], flags["pure"]),
        "weights": per_player("weight"),
        "at_least": per_player("at_least"),
        "at_most": per_player("at_most"),
    }
