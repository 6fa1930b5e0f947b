"""The trusted part: the standard library only, and no code shared with the solver.

docs/certificate.md is the specification. A referee needs the folder `rules`, which has all the
mathematics, and `verify` below, which is the only way to a success. The rest is:

    reading      from JSON to the records that the rules take; it refuses all that it does not know
    arithmetic   polynomials, for curves, and algebraic numbers, for irrational strategies
    work         refuses a proof that would take too long, and can never accept one
    wording      the sentence that says what was proved
"""

from __future__ import annotations

import re

from .arithmetic.allowance import metered
from .errors import Malformed, Rejected, Unchecked, quote
from .reading.certificates import (
    read_certificate,
    read_distribution,
    read_profile,
    read_question,
    read_version,
)
from .rules.distributions import correlated_payoffs
from .rules.model import Game
from .rules.payoffs import MOST_TABULATED, in_one_form, tabulated, without_idle_neighbors
from .rules.profiles import equilibrium_payoffs
from .rules.statements import verify_statements
from .wording import certificate_claim, distribution_claim, profile_claim, require_same
from .work import MAX_WORK as MAX_WORK
from .work import limited_work


def is_certificate(data: object) -> bool:
    """Also one that is damaged. A bare profile may have players with these names, but not with
    such strategies.
    """
    if not isinstance(data, dict):
        return False
    marker, question = data.get("format"), data.get("question")
    has_marker = isinstance(marker, str) and marker.startswith("exactgames-")
    return has_marker or (isinstance(question, dict) and "objective" in question)


def verify(
    game: Game, data: object, max_work: int | None = MAX_WORK, expected: object = None
) -> str:
    """Return what a certificate, a profile or a distribution proves. All else is an exception.

    `expected` is the question that must be answered, in the form that a certificate has it.
    """
    if not (isinstance(data, dict) and is_certificate(data)):
        if expected is not None:
            raise Rejected("a question was expected, but a bare profile answers none")
        if isinstance(data, list):
            with metered(max_work, max_work):
                return distribution_claim(correlated_payoffs(game, read_distribution(game, data)))
        profile = read_profile(game, data)
        with limited_work(game, profile, [], max_work):
            return profile_claim(equilibrium_payoffs(game, profile))
    if re.fullmatch(r"exactgames-certificate/([4-9]|[1-9][0-9]+)", str(data.get("format"))):
        raise Unchecked(f"{quote(data['format'])} is a newer version than this checker reads")
    try:
        if (version := read_version(data)) < 3:
            game = _in_tables(game, max_work)
        certificate = read_certificate(game, data)
        if version > 1:
            game = without_idle_neighbors(game)
        if version > 2:
            game = {name: in_one_form(player) for name, player in game.items()}
        if expected is not None:
            require_same(certificate.question, read_question(game, expected))
        with limited_work(game, certificate.profile, certificate.proof, max_work):
            return certificate_claim(game, certificate, verify_statements(game, certificate))
    except Malformed as error:
        raise Rejected(str(error)) from None


def _in_tables(game: Game, max_work: int | None) -> Game:
    """The earlier versions know no other form."""
    if any(len(player.neighbors) > MOST_TABULATED for player in game.values()):
        raise Rejected("the certificate is for another game: this one needs version 3")
    with metered(max_work and max(max_work, MAX_WORK), max_work):
        return {name: tabulated(player) for name, player in game.items()}
