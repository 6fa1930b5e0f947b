"""One palette for notebooks and pictures. Blue and orange stay apart for colour-blind readers."""

from __future__ import annotations

BLUE, PALE, ORANGE = "#2166ac", "#f2ead3", "#d95f02"
INK, GREY = "#222222", "#9a9a9a"


def strategy_color(strategy: float) -> str:
    """Blue for action 0, orange for action 1, and paler the more they are mixed.

    >>> strategy_color(0) == BLUE, strategy_color(0.5) == PALE, strategy_color(1) == ORANGE
    (True, True, True)
    """
    pure, share = bytes.fromhex((BLUE if strategy < 0.5 else ORANGE)[1:]), abs(2 * strategy - 1)
    pairs = zip(bytes.fromhex(PALE[1:]), pure, strict=True)
    return "#" + bytes(round(pale + (full - pale) * share) for pale, full in pairs).hex()
