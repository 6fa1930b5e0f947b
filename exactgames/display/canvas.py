"""What all pictures share. Floats here only place ink: labels come from the exact numbers."""

from __future__ import annotations

import io
import re
from contextlib import AbstractContextManager
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from exactgames.display.colors import INK
from exactgames.numbers.exact import Number, exact_decimal, exact_text

_STYLE: dict[Any, Any] = {
    "text.parse_math": False,  # a name with dollar signs stays text
    "text.usetex": False,
    "font.size": 9,
    "text.color": INK,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "savefig.dpi": 150,
    "savefig.facecolor": "white",
    "svg.hashsalt": "exactgames",
    "pdf.fonttype": 42,
}


def style() -> AbstractContextManager[None]:
    return matplotlib.rc_context(_STYLE)


class Picture(Figure):
    """A Figure that a notebook shows although pyplot does not know of it."""

    def __init__(self, width: float, height: float) -> None:
        super().__init__(figsize=(width, height), layout="constrained")

    def _repr_png_(self) -> bytes:
        picture = io.BytesIO()
        with style():
            self.savefig(picture, format="png", dpi=100)
        return picture.getvalue()


def label(number: Number, width: int, digits: int = 4) -> str:
    """The number exactly if that fits the width, and otherwise marked as rounded."""
    exact = exact_text(number).partition("≈")[0].strip()
    exact = re.sub(r"sqrt\((\d+)\)", r"√\1", exact)
    return exact if 0 < len(exact) <= width else f"≈{exact_decimal(number, digits)}"
