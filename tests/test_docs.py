"""The examples in the README and docs run, in order, in an empty folder for each page.

A `pycon` block is a doctest. A `console` block holds `$ exactgames ...` commands with their
output, where `...` matches anything and `$ echo $?` gives the last exit code. A block with
`name=FILE` after its language is written to that file. `sh` blocks install things, and do not run.
"""

import doctest
import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(\w*)(?: name=(\S+))?\n(.*?)^```$", re.M | re.S)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def run_console(text, cli):
    code = 0
    steps = re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.M)
    assert steps
    for line, expected in steps:
        program, *arguments = shlex.split(line)
        if line == "echo $?":
            printed = f"{code}\n"
        elif program == "cat":
            printed = Path(*arguments).read_text(encoding="utf-8")
        else:
            assert program == "exactgames", line
            run = cli(*arguments)
            code, printed = int(run.code), run.out + run.err
        assert doctest.OutputChecker().check_output(expected, printed, FLAGS), f"{line}\n{printed}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run(page, cli):
    names = {"__name__": "__main__"}
    for language, file, text in BLOCK.findall(page.read_text(encoding="utf-8")):
        if file:
            Path(file).write_text(text, encoding="utf-8")
        elif language == "console":
            run_console(text, cli)
        elif language == "pycon":
            test, report = doctest.DocTestParser().get_doctest(text, names, page.name, None, 0), []
            runner = doctest.DocTestRunner(verbose=False, optionflags=FLAGS)
            outcome = runner.run(test, out=report.append, clear_globs=False)
            assert not outcome.failed, "".join(report)
            names = test.globs
        else:
            assert language != "python", "write it as pycon, or give it a name, so that it is used"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            slugs = [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
            assert anchor in slugs, f"{path}#{anchor}"
