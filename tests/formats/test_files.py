import errno
import gzip
import os
import subprocess
import sys

import pytest

import exactgames as eg
from exactgames.formats.files import read_text, write_file

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


@pytest.fixture
def old(tmp_path):
    (tmp_path / "old.json").write_text("old")
    return tmp_path / "old.json"


@pytest.mark.parametrize("step", ["fsync", "replace"])
@pytest.mark.parametrize(
    ("failure", "seen"),
    [
        (OSError(errno.ENOSPC, "No space left"), eg.InputError),
        (KeyboardInterrupt(), KeyboardInterrupt),
    ],
)
def test_a_failed_write_leaves_the_old_file_and_nothing_else(old, monkeypatch, step, failure, seen):
    def fail(*arguments):
        raise failure

    monkeypatch.setattr(os, step, fail)
    with pytest.raises(seen):
        write_file(old, "new")
    assert old.read_text() == "old" and list(old.parent.iterdir()) == [old]


@posix
def test_a_write_that_the_system_cuts_off(old):
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))"
    script = f"import sys; from exactgames.cli import main; {limit}; sys.exit(main())"
    command = [sys.executable, "-B", "-c", script, "generate", "ties", "-o", old]
    run = subprocess.run(command, capture_output=True, text=True)
    assert run.returncode == 2 and "cannot write it" in run.stderr
    assert old.read_text() == "old" and list(old.parent.iterdir()) == [old]


@posix
def test_links_and_permissions_stay(old):
    old.chmod(0o600)
    (link := old.with_name("link")).symlink_to(old)
    write_file(link, "new")
    assert link.is_symlink() and old.read_text() == "new" and old.stat().st_mode & 0o777 == 0o600


@posix
def test_standard_output_adds_to_the_log_that_it_leads_to(old):
    script = "from exactgames.formats.files import write_file; write_file('/dev/stdout', 'new')"
    with old.open("a") as log:
        subprocess.run([sys.executable, "-c", script], stdout=log, check=True)
    assert old.read_text() == "oldnew"


def test_places_that_cannot_be_written(tmp_path):
    for path, cause in [(tmp_path, "it is a folder"), (tmp_path / "a" / "b", "there is no folder")]:
        with pytest.raises(eg.InputError, match=cause):
            write_file(path, "new")


def test_damaged_gzip(old):
    packed = gzip.compress(b"some text" * 9)
    for data in (packed[:-1], packed[:12], packed[:-6] + bytes(6)):
        old.write_bytes(data)
        with pytest.raises(eg.InputError, match="truncated or damaged"):
            read_text(old)


@pytest.mark.parametrize("path", [None, 0, "a\0b"])
def test_what_is_no_file_name(path):
    with pytest.raises(eg.InputError, match="not a file name"):
        eg.read(path)
