"""JSON with exact numbers and no repeated keys."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

from exactgames.errors import InputError, quoted


class Literal(str):
    """The text of a JSON number, kept for whoever knows its place to read it exactly."""

    __slots__ = ()


def parse_json(text: str) -> Any:
    """Parse JSON. Short integers become `int`, and all other numbers a `Literal`."""
    try:
        return json.loads(
            text,
            parse_int=lambda digits: int(digits) if len(digits) < 100 else Literal(digits),
            parse_float=Literal,
            parse_constant=Literal,
            object_pairs_hook=_without_repeats,
        )
    except json.JSONDecodeError as error:
        cut_off = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "it ends too early (truncated?)" if cut_off else error.msg
        raise InputError(f"line {error.lineno}, column {error.colno}: bad JSON: {cause}") from None
    except RecursionError:
        raise InputError("bad JSON: brackets are nested too deeply") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping: dict[str, Any] = {}
    for key, value in pairs:
        if key in mapping:
            raise InputError(f"repeated key {quoted(key)} in the object {quoted(mapping)}")
        mapping[key] = value
    return mapping


def one_line(value: object) -> str:
    return json.dumps(value, separators=(", ", ": "))


def document_text(document: Mapping[str, Any]) -> str:
    """A JSON object with a line for each key, and for each object in a list."""
    lines = (f"  {one_line(key)}: {_lines(value, '  ')}" for key, value in document.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _lines(value: object, indent: str) -> str:
    if not (isinstance(value, list) and value and isinstance(value[0], dict)):
        return one_line(value)
    inner = indent + "  "
    return "[\n" + ",\n".join(inner + _item(item, inner) for item in value) + f"\n{indent}]"


def _item(item: Mapping[str, Any], indent: str) -> str:
    if not isinstance(item.get("tables"), list):
        return one_line(item)
    return "{" + ", ".join(f"{one_line(k)}: {_lines(v, indent)}" for k, v in item.items()) + "}"
