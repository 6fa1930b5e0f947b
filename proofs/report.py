"""A claim's statement, from its file's docstring, with its finding."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from importlib import import_module

from proofs.verdicts import Finding


@dataclass(frozen=True)
class Report:
    place: str
    claim: str
    argument: str
    finding: Finding


@cache
def report(name: str) -> Report:
    module = import_module(f"proofs.claims.{name}")
    heading, _, argument = (module.__doc__ or "").partition("\n\n")
    place, _, claim = " ".join(heading.split()).partition(": ")
    return Report(place, claim, argument.strip(), module.examine())
