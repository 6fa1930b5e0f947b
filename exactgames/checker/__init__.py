"""The trusted part: the standard library only, and no code shared with the solver.

docs/certificate.md is the specification. Read in this order: reading, profiles, questions,
certificates, cases, tables, bounds, steps, corners, curves. Only irrational strategies need
notation and algebraic.
"""

from __future__ import annotations

import re

from .cases import MAX_WORK as MAX_WORK
from .certificates import verify_certificate
from .profiles import equilibrium_payoffs, total
from .reading import Game, Malformed, Rejected, Unchecked, quote, show


def is_certificate(data: object) -> bool:
    """A bare profile may have a player called "format", but not with such a strategy."""
    marker = data.get("format") if isinstance(data, dict) else None
    return isinstance(marker, str) and marker.startswith("exactgames-")


def verify(
    game: Game, data: object, max_work: int | None = MAX_WORK, expected: object = None
) -> str:
    """Return what a certificate or a bare profile proves. Every other outcome is an exception.

    `expected` is the question that must be answered, in the form that a certificate has it.
    """
    if not (isinstance(data, dict) and is_certificate(data)):
        if expected is not None:
            raise Rejected("a question was expected, but a bare profile answers none")
        welfare = total(list(equilibrium_payoffs(game, data, max_work).values()))
        return (
            f"The profile is an exact Nash equilibrium with welfare {show(welfare)}; "
            "nothing is claimed about other equilibria."
        )
    if re.fullmatch(r"exactgames-certificate/([2-9]|[1-9][0-9]+)", data["format"]):
        raise Unchecked(f"{quote(data['format'])} is a newer version than this checker reads")
    try:
        return verify_certificate(game, data, max_work, expected)
    except Malformed as error:
        raise Rejected(str(error)) from None
