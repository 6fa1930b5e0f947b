"""What `solve --json` prints beside a distribution. It has no proof, but must not be false."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from exactgames.games.game import Game, player_index
from exactgames.games.profiles import expected_payoffs
from exactgames.numbers.enclosed import Pinned, least
from exactgames.numbers.exact import exact_text, pinned_total, to_exact
from exactgames.support.errors import located, quoted, warn

_HARMLESS = ("distribution", "objective", "reason")


def false_figure(game: Game, report: Mapping[str, Any], distribution: Sequence[Any]) -> str | None:
    """Why a payoff or the value is wrong, if one is. Of all that cannot be checked, it warns."""
    payoffs = expected_payoffs(game, distribution)
    unchecked = [key for key, x in report.items() if key not in _HARMLESS and x not in (None, {})]
    figures: list[tuple[str, Any, Pinned]] = []
    if isinstance(stated := report.get("payoffs"), Mapping) and stated:
        unchecked.remove("payoffs")
        for name, payoff in stated.items():
            figures.append(
                (f"the payoff of {quoted(name)}", payoff, payoffs[player_index(game, name)])
            )
    # Only the claim tells of weights, and not in a form that can be read back.
    if "value" in unchecked and "weighted welfare" not in str(report.get("claim")):
        unchecked.remove("value")
        measure = least if report.get("objective") == "maximin" else pinned_total
        figures.append(("the value", report["value"], measure(payoffs)))
    for what, given, true in figures:
        with located(what):
            if (number := to_exact(given)) != true:
                return f"{what} is given as {exact_text(number)}, but it is {exact_text(true)}"
    if unchecked:
        keys = ", ".join(map(quoted, unchecked))
        warn(f"this is no certificate, so these were not checked: {keys}. `solve -o` writes one")
    return None
