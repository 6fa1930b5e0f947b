"""The package works when installed away from the checkout, with only what it declares.

These tests download the dependencies, so they run only with EXACTGAMES_TEST_PACKAGING=1.
"""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import exactgames as eg

ROOT = Path(__file__).parent.parent
ENVIRONMENT = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "GIT_"))}

pytestmark = pytest.mark.skipif(
    os.environ.get("EXACTGAMES_TEST_PACKAGING") != "1", reason="set EXACTGAMES_TEST_PACKAGING=1"
)


def run(folder, *command, code=0):
    done = subprocess.run(
        command, cwd=folder, env=ENVIRONMENT, capture_output=True, text=True, timeout=900
    )
    assert done.returncode == code, done.stdout + done.stderr
    return done.stdout if code == 0 else done.stderr


def wheel(source):
    """`build` makes it from the source archive, which is therefore tested too."""
    run(source, sys.executable, "-m", "build")
    [built] = (source / "dist").glob("*.whl")
    return built


def git_url(source):
    identity = ("-c", "user.name=test", "-c", "user.email=test@example.org")
    run(source, "git", "init", "-q")
    run(source, "git", "add", ".")
    run(source, "git", *identity, "commit", "-q", "--no-gpg-sign", "--no-verify", "-m", "Test")
    return f"git+{source.as_uri()}"


def package_files(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder) for path in files if "__pycache__" not in path.parts}


@pytest.mark.parametrize("distribution", [wheel, git_url])
def test_an_installed_copy_solves_and_checks(tmp_path, distribution):
    source, venv, work = tmp_path / "source", tmp_path / "venv", tmp_path / "work"
    ignored = [line.strip("/") for line in (ROOT / ".gitignore").read_text().split()]
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".git", *ignored))
    expected = package_files(source / "exactgames")
    work.mkdir()
    run(work, sys.executable, "-m", "venv", "--without-pip", venv)
    python, command = venv / "bin" / "python", venv / "bin" / "exactgames"
    pip = (sys.executable, "-m", "pip", "--python", python)
    run(work, *pip, "install", "-q", "--no-compile", distribution(source))
    shutil.rmtree(source)

    home = Path(run(work, python, "-c", "import exactgames; print(*exactgames.__path__)").strip())
    assert home.is_relative_to(venv) and package_files(home) == expected
    assert not (home.parent / "tests").exists()
    assert run(work, command, "--version") == f"exactgames {eg.__version__}\n"
    assert "hunt" in run(work, command, "--help")  # which imports every command
    run(work, python, "-c", "from exactgames import *")

    solved = run(work, command, "solve", "example:quadratic", "--exact", "-o", "c.json", "--json")
    assert eg.Algebraic(json.loads(solved)["value"]) == eg.Algebraic("13/2 - 2*sqrt(5)")
    assert run(work, command, "check", "example:quadratic", "c.json").startswith("verified: ")
    run(work, command, "check", "example:off-grid", "c.json", code=1)

    refusal = run(work, command, "solve", "example:quadratic", "--plot", "tree.png", code=2)
    assert "need matplotlib" in refusal
