"""What the command does with real terminals, pipes and signals."""

import json
import os
import re
import select
import signal
import subprocess
import sys
from contextlib import suppress

import pytest
from flint import fmpq

import exactgames as eg
from exactgames.solver.search import progress_text

COMMAND = [sys.executable, "-m", "exactgames"]
NAMES = ["[bold]a[/]", "\x1b[2J\x9b1m", "[/x] :smile:", "b\r\nstatus: fake\u202e"]
SHOWN = ["[bold]a[/]", r"\x1b[2J\x9b1m", "[/x] :smile:", r"b\r\nstatus: fake\u202e"]

# The command, made to wait once it shows a gap, so that nothing depends on the machine's speed.
WAITING = """
import signal, sys, time
from contextlib import contextmanager
from exactgames.cli import main, output
from exactgames.cli.commands import solve

@contextmanager
def status_line(text):
    with output.status_line(text) as show:
        yield lambda text: show(text) or ("gap" in text and time.sleep(120))

signal.signal(signal.SIGINT, signal.default_int_handler)
solve.status_line = status_line
sys.exit(main(sys.argv[1:]))
"""


def test_a_terminal_shows_the_gap_and_ctrl_c_keeps_the_result():
    screen, terminal = pytest.importorskip("pty").openpty()
    command = [sys.executable, "-c", WAITING, "solve", "example:quadratic", "--json"]
    settings = {k: v for k, v in os.environ.items() if not k.startswith("TTY_")}
    settings |= {"TERM": "xterm", "COLUMNS": "100"}
    shown, interrupted = b"", False
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal, env=settings) as child:
        os.close(terminal)
        with suppress(OSError):  # Linux's way to say that the child has ended
            while select.select([screen], [], [], 120)[0] and (more := os.read(screen, 4096)):
                shown += more
                if b"gap" in shown and not interrupted:
                    child.send_signal(signal.SIGINT)
                    interrupted = True
        result = json.load(child.stdout)
    os.close(screen)
    assert re.search(rb"[0-9] s  Solving: best [0-9.]+, bound [0-9.]+, gap [0-9]", shown)
    assert b"exactgames: interrupted" in shown
    assert shown.rfind(b"\x1b[?25h") > shown.rfind(b"\x1b[?25l")  # the cursor is back
    assert (child.returncode, result["status"]) == (130, "stopped")
    assert eg.check(eg.read("example:quadratic"), result["profile"])


def test_the_progress_line():
    assert (
        progress_text("Solving", fmpq(2), fmpq(7, 3))
        == "Solving: best 2, bound 2.333333333, gap 0.33"
    )
    assert progress_text("Solving", fmpq(3), fmpq(0)) == "Solving: best 3, bound 0, gap 3"
    assert progress_text("Solving", None, fmpq(10) ** 400) == "Solving: bound 1e+400"


@pytest.mark.parametrize("command", ["solve", "policy", "equilibria"])
def test_a_pipe_gets_no_progress_and_names_stay_text(cli, monkeypatch, command):
    monkeypatch.setenv("FORCE_COLOR", "1")
    players = [{"name": name, "payoffs": [0, 1], "actions": ["", name]} for name in NAMES]
    players[1]["neighbors"] = NAMES[:1]
    eg.write(eg.Game(players), "game.json")
    run = cli(command, "game.json")
    assert (run.code, run.err) == (0, "") and all(name in run.out for name in SHOWN)
    assert run.out.replace("\n", "").isprintable()
    run = cli(command, "game.json", "--json")
    assert run.out.isascii() and all(json.dumps(name) in run.out for name in NAMES)


@pytest.mark.parametrize(
    "line", ["@", "solve @", "solve example:quadratic @", "policy example:quadratic --root @"]
)
def test_errors_escape_what_they_quote(cli, line):
    run = cli(*line.replace("@", NAMES[1]).split())
    assert run.code == 2 and r"\x9b1m" in run.err and run.err.replace("\n", "").isprintable()


def test_a_terminal_without_unicode(tmp_path):
    eg.write(eg.Game([{"name": "Zoë", "payoffs": [0, "1/11"]}]), tmp_path / "game.json")
    settings = os.environ | {"PYTHONIOENCODING": "ascii"}
    out = subprocess.check_output([*COMMAND, "solve", tmp_path / "game.json"], env=settings)
    assert rb"Zo\xeb" in out and b"1/11 ~ 0.0909091" in out


@pytest.mark.skipif(os.name != "posix", reason="needs a shell's redirections")
@pytest.mark.parametrize(
    "line, code, said",
    [
        ("solve example:off-grid --json > /dev/full", 2, "cannot write the output"),
        ("--help > /dev/full", 2, "cannot write the output"),
        ("solve example:off-grid --json >&- 2>&-", 0, ""),
        ("solve example:none 2> /dev/full", 2, ""),
        ("solve --none 2> /dev/full", 2, ""),
    ],
)
def test_output_that_cannot_be_written(line, code, said):
    if "/dev/full" in line and not os.path.exists("/dev/full"):
        pytest.skip("no /dev/full")
    done = subprocess.run(["sh", "-c", f'"$@" {line}', "sh", *COMMAND], capture_output=True)
    assert done.returncode == code and said.encode() in done.stderr
    assert len(done.stderr.splitlines()) == bool(said)


@pytest.mark.parametrize("line", ["solve example:off-grid --json", "--version"])
def test_a_closed_pipe_is_not_a_definite_no(line):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*COMMAND, *line.split()], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")
