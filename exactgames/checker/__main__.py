"""The checker alone, on a bare Python: python exactgames/checker GAME CERTIFICATE_OR_PROFILE"""

import gzip
import importlib.util
import sys
import zlib
from pathlib import Path

if not __package__:  # run as a folder: make that folder a package, without its surroundings
    _spec = importlib.util.spec_from_file_location(
        "checker", Path(__file__).with_name("__init__.py")
    )
    if _spec and _spec.loader:
        sys.modules[_spec.name] = importlib.util.module_from_spec(_spec)
        _spec.loader.exec_module(sys.modules[_spec.name])
        __package__, __spec__ = _spec.name, None

from . import verify
from .reading import Malformed, Rejected, Unchecked, parse_json, read_game

MAX_BYTES = 1 << 30


def _load(path: str) -> object:
    try:
        with (gzip.open if path.endswith(".gz") else open)(path, "rb") as stream:
            data = stream.read(MAX_BYTES + 1)
        if len(data) > MAX_BYTES:
            raise Malformed(f"the file is past the limit of {MAX_BYTES:,} bytes")
        return parse_json(data.decode("utf-8-sig"))
    except (OSError, EOFError, UnicodeDecodeError, zlib.error) as error:
        raise Malformed(f"cannot read it: {error}") from None


def main(paths: list[str]) -> tuple[int, str]:
    if len(paths) != 2:
        return 2, "usage: python exactgames/checker GAME CERTIFICATE_OR_PROFILE"
    try:
        game = read_game(_load(paths[0]))
    except (Malformed, Rejected) as error:
        return 2, f"error: {paths[0]}: {error}"
    try:
        return 0, f"verified: {verify(game, _load(paths[1]))}"
    except Rejected as error:
        return 1, f"rejected: {error}"
    except (Malformed, Unchecked) as error:
        return 2, f"error: {paths[1]}: {error}"


if __name__ == "__main__":
    code, line = main(sys.argv[1:])
    stream = sys.stderr if code == 2 else sys.stdout
    print(line.encode(stream.encoding, "backslashreplace").decode(stream.encoding), file=stream)
    sys.exit(code)
