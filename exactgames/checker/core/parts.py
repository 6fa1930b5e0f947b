"""The table through which the core finds all else. An entry is named for what it checks."""

from collections.abc import Callable
from typing import Any

from .errors import Unchecked

PARTS: dict[str, Callable[..., Any]] = {}


def part_for(name: str) -> Callable[..., Any]:
    if name not in PARTS:
        raise Unchecked(f"this checker was written for another certificate, one without {name}")
    return PARTS[name]
