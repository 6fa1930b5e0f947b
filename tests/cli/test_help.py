"""--help and docs/commands.md say what the commands really do."""

import pkgutil
import re
import shlex
from importlib import import_module
from pathlib import Path

import click
import pytest

import exactgames as eg
from exactgames.cli import commands
from exactgames.cli.output import Exit
from exactgames.formats import example_names

COMMANDS = {
    module.name: import_module(f"{commands.__name__}.{module.name}").command
    for module in pkgutil.iter_modules(commands.__path__)
}
PAGE = (Path(__file__).parents[2] / "docs" / "commands.md").read_text(encoding="utf-8")
SECTIONS = dict(re.findall(r"^## (.*)\n((?:(?!## ).*\n)*)", PAGE, re.M))


def examples(text):
    return [shlex.split(x, comments=True) for x in re.findall(r"^ {4}exactgames (.*)", text, re.M)]


def flag_rows(section):
    """The flags in each row's first cell, and its second cell."""
    rows = re.findall(r"^\| (`-.*?) \| (.*?) \|", SECTIONS[section], re.M)
    return [(re.findall(r"`(-[-a-z]+)", first), second) for first, second in rows]


def test_the_overview(cli):
    run = cli("--help")
    assert (run.code, run.err) == (0, "") and cli("-h").out == run.out
    summaries = run.out.partition("Commands:")[2].partition("Examples:")[0]
    assert re.findall(r"^  (\w+)", summaries, re.M) == sorted(COMMANDS) and "..." not in summaries
    assert [cli(*example).code for example in examples(run.out)] == [0, 0, 0]
    assert cli("--version").out == f"exactgames {eg.__version__}\n"


def test_a_missing_or_mistyped_command(cli):
    assert cli().code == 2 and "Commands:" in cli().err
    run = cli("slove", "example:quadratic")
    assert run.code == 2 and "Did you mean 'solve'?" in run.err


@pytest.mark.parametrize("name", COMMANDS)
def test_help_has_examples_that_parse(cli, name):
    shown = examples(cli(name, "--help").out)
    assert len(shown) >= 2
    for first, *arguments in shown:
        assert first == name
        COMMANDS[name].make_context(name, arguments).close()  # raises if they are wrong
    bundled = re.findall(r"example:([a-z][-\w]*)", str(shown))
    assert set(bundled) <= set(example_names())


@pytest.mark.parametrize("name", COMMANDS)
def test_the_reference_has_exactly_the_real_flags(name):
    shared = [flags for flags, users in flag_rows("In every command") if name in users.split(", ")]
    sections = [name, *["The question"] * ("(#the-question)" in SECTIONS[name])]
    documented = [*shared, *(flags for section in sections for flags, _ in flag_rows(section))]
    options = [p for p in COMMANDS[name].params if isinstance(p, click.Option)]
    assert sorted(documented) == sorted([*p.opts, *p.secondary_opts] for p in options)
    choices = {x for p in COMMANDS[name].params for x in getattr(p.type, "choices", ())}
    sections += ["generate"] * ("(#generate)" in SECTIONS[name])
    text = "".join(SECTIONS[section] for section in sections)
    assert [x for x in choices - set(example_names()) if f"`{x}`" not in text] == []


@pytest.mark.parametrize(
    "line",
    [
        "solve example:segment",
        "check example:two-points exact.json --gap",
        "check example:two-points gambit.txt",
        "equilibria example:segment",
        "policy example:segment",
        "hunt pure-equilibrium-exists --replay example:segment",
    ],
)
def test_the_reference_has_every_json_key(cli, line):
    Path("exact.json").write_text('{"row": 1, "column": 1}')
    Path("gambit.txt").write_text("NE,1,0,1,0\nNE,0.999,0.001,1,0\n")
    keys = cli(*line.split(), "--json").json
    assert keys and [key for key in keys if f"`{key}`" not in SECTIONS[line.split()[0]]] == []


def test_the_reference_has_every_command_exit_code_and_example():
    assert set(re.findall(r"^\| \[`(\w+)`\]", PAGE, re.M)) == set(COMMANDS)
    assert re.findall(r"^\| (\d+) ", SECTIONS["Exit codes"], re.M) == [str(int(x)) for x in Exit]
    assert [name for name in example_names() if f"`{name}`" not in PAGE] == []
