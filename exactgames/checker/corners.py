"""Inequalities between multilinear functions on a box, decided at the box's corners.

Only signs matter here, so the numbers of one corner may share any positive factor. That keeps
them all integers.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

Kind = Literal["zero", "mixed", "one"]  # of a strategy: its gain must be <= 0, = 0 or >= 0


def can_be_positive(values: Sequence[int], or_zero: bool) -> bool:
    """Whether the function is > 0, or >= 0, somewhere in the open box."""
    return max(values) > 0 or (or_zero and not any(values))


def can_respond(gains: Sequence[int], kind: Kind) -> bool:
    """Whether a strategy of this kind is a best response somewhere in the open box."""
    if not any(gains):
        return True
    return (kind == "zero" or max(gains) > 0) and (kind == "one" or min(gains) < 0)


def has_multiplier(slacks: Sequence[int], tests: Sequence[int], kind: Kind) -> bool:
    """Whether some m has slack >= m * test at every corner, with m's sign allowed by `kind`.

    Then slack >= 0 wherever the test has the sign that `kind` demands.
    """
    low, low_scale = (0, 1) if kind == "one" else (-1, 0)  # m >= low / low_scale
    high, high_scale = (0, 1) if kind == "zero" else (1, 0)  # m <= high / high_scale
    for slack, test in zip(slacks, tests, strict=True):
        if test > 0:
            if slack * high_scale < high * test:
                high, high_scale = slack, test
        elif test < 0:
            if -slack * low_scale > low * -test:
                low, low_scale = -slack, -test
        elif slack < 0:
            return False
    return low * high_scale <= high * low_scale


def where_responding(values: Sequence[int], gains: Sequence[int], kind: Kind) -> list[int]:
    """The values at the corners, and at the mixtures of two, that have the gain `kind` demands.

    Any mixture of corners with such a gain is a mixture of these.
    """
    corners = list(zip(values, gains, strict=True))
    kept = [v for v, g in corners if g == 0 or kind == ("one" if g > 0 else "zero")]
    return kept + [g * w - h * v for v, g in corners if g > 0 for w, h in corners if h < 0]
