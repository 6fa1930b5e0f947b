"""The one place where text is read from and written to files."""

from __future__ import annotations

import gzip
import os
import secrets
import stat
import zlib
from pathlib import Path

from exactgames.errors import InputError

PathLike = str | os.PathLike[str]


def read_text(path: PathLike) -> str:
    """Read a file, gzipped or not. The caller names the file in any error."""
    try:
        data = Path(path).read_bytes()
        if data.startswith(b"\x1f\x8b"):
            data = gzip.decompress(data)
        return data.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        raise InputError(f"byte {error.start} is not UTF-8") from None
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise InputError("the gzip data is truncated or damaged") from None
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None


def require_writable(path: PathLike) -> None:
    """Fail now, rather than after a long computation."""
    target = Path(path)
    if target.is_dir():
        raise InputError(f"{path}: cannot write it: it is a folder")
    if not target.parent.is_dir():
        raise InputError(f"{path}: cannot write it: there is no folder {target.parent}")


def write_file(path: PathLike, content: str | bytes) -> None:
    """Write a file whole or not at all, gzipped if its name ends in .gz."""
    data = content.encode() if isinstance(content, str) else content
    target = Path(path)
    if target.suffix.lower() == ".gz":
        data = gzip.compress(data, compresslevel=6, mtime=0)
    try:
        if target.exists() and not target.is_file():  # a pipe or a device cannot be replaced
            target.write_bytes(data)
        else:
            _replace(target.resolve(), data)
    except OSError as error:
        raise InputError(f"{path}: cannot write it: {error.strerror}") from None


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".exactgames-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
