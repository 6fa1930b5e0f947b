"""Options that several commands share."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

import click
from flint import fmpq

from exactgames.cli.output import complain, started_at, status_line
from exactgames.formats.decoding import assumed_encoding
from exactgames.formats.files import require_writable
from exactgames.games.game import Game, player_data, player_index
from exactgames.numbers.rational import parse_rational, to_seconds
from exactgames.support.budget import Deadline, cut_short_at, now
from exactgames.support.errors import InputError, located, quoted

_FLAG_OF_SIGN = {">=": "--at-least", "≥": "--at-least", "<=": "--at-most", "≤": "--at-most"}


class _RationalType(click.ParamType):  # type: ignore[type-arg]  # generic only since click 8.4
    name = "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> fmpq:
        with located(param.opts[-1] if param else self.name):
            return parse_rational(str(value))


RATIONAL = _RationalType()
Command = TypeVar("Command", bound=Callable[..., Any])


def _assume_encoding(ctx: click.Context, param: click.Parameter, encoding: str | None) -> None:
    with located("--encoding"):
        ctx.with_resource(assumed_encoding(encoding))


def _prepare_plot(ctx: click.Context, param: click.Parameter, path: str | None) -> str | None:
    if path is not None:
        from exactgames.display.plots import require_drawable

        require_drawable(path)
    return path


def _show_log(ctx: click.Context, param: click.Parameter, is_verbose: bool) -> None:
    if is_verbose:
        import logging

        class Handler(logging.Handler):
            def emit(self, record: logging.LogRecord) -> None:
                complain(f"{now() - ctx.obj:.2f} s: {record.getMessage()}")

        logger, handler = logging.getLogger("exactgames"), Handler()
        ctx.call_on_close(partial(logger.setLevel, logger.level))
        ctx.call_on_close(partial(logger.removeHandler, handler))
        logger.addHandler(handler)
        logger.setLevel(logging.DEBUG)


def game_argument(function: Command) -> Command:
    return click.argument("game_file", metavar="GAME")(encoding_option(function))


encoding_option = click.option(
    "--encoding",
    metavar="NAME",
    expose_value=False,
    callback=_assume_encoding,
    help="The code page of files that are not Unicode, such as cp1250.",
)
plot_option = click.option(
    "--plot", metavar="FILE", callback=_prepare_plot, help="Draw it, as .png, .svg or .pdf."
)
verbose_option = click.option(
    "--verbose",
    is_flag=True,
    expose_value=False,
    callback=_show_log,
    help="Log the method, its rounds and its work to stderr.",
)
csv_option = click.option("--csv", metavar="FILE", help="Also write the result as CSV.")
json_option = click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
time_limit_option = click.option(
    "--time-limit",
    "deadline",
    type=RATIONAL,
    metavar="SECONDS",
    callback=lambda ctx, param, seconds: Deadline(to_seconds(seconds), started_at()),
    help="Stop then, with exit code 3.",
)
at_least_option = click.option(
    "--at-least", multiple=True, metavar="[NAME=]T", help="A payoff must be T or more."
)
at_most_option = click.option(
    "--at-most", multiple=True, metavar="[NAME=]T", help="A payoff must be T or less."
)


@contextmanager
def reading(deadline: Deadline) -> Iterator[None]:
    """A small file is read however short the time limit, so that there is something to report."""
    with status_line("Reading"), cut_short_at(deadline.for_checking(), "while reading the input"):
        yield


def per_player(
    game: Game, flag: str, values: Sequence[str], from_file: Mapping[Any, fmpq] | None = None
) -> dict[Any, fmpq]:
    """Read repeated `[NAME=]T` flags. A name counts first, then the file, and then the default."""
    given: dict[int | None, fmpq] = {}
    for value in values:
        with located(f"{flag} {quoted(value)}"):
            name, named, number = _parts(game, flag, value)
            player = player_index(game, name) if named else None
            if player in given:
                raise InputError("given twice for " + (quoted(name) if named else "all players"))
            given[player] = parse_rational(number)
    default = dict.fromkeys(game.players, given.pop(None)) if None in given else {}
    by_name = {game.players[index]: number for index, number in given.items() if index is not None}
    return {**default, **(from_file or {}), **by_name}


def _parts(game: Game, flag: str, value: str) -> tuple[str, str, str]:
    """NAME>=T and NAME<=T will do for the flag that means the same, unless that is a name."""
    name, named, number = value.rpartition("=")
    match = re.fullmatch(r"(.*?)\s*(>=|<=|[<>≥≤])([^=<>]*)", value, re.S)
    if not match or any(player.label == name for player in player_data(game)):
        return name, named, number
    name, sign, number = match.groups()
    if (meant := _FLAG_OF_SIGN.get(sign)) != flag:
        raise InputError(
            f"write NAME=NUMBER{f', or use {meant}' if meant else ', since no bound is strict'}"
        )
    return name, "=" if name else "", number


def prepare_outputs(outputs: Sequence[str | None], inputs: Sequence[str | None]) -> None:
    """Before any work, refuse a file that cannot be written, or whose content would be lost."""
    paths = [path for path in outputs if path is not None]
    for position, path in enumerate(paths):
        require_writable(path)
        protect_input(path, *inputs)
        if os.path.realpath(path) in map(os.path.realpath, paths[:position]):
            raise InputError(f"{path}: two results would be written to this file")


def protect_input(output: str, *inputs: str | None) -> None:
    """Refuse to write a result over the file that it was computed from."""
    for name in filter(None, inputs):
        if os.path.isfile(name) and os.path.isfile(output) and os.path.samefile(name, output):
            raise InputError(f"{output}: this is an input file, and would be overwritten")
