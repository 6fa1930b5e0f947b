"""The loops of sections 6.2 and 6.3 as printed, around a program for payoff bounds."""

from __future__ import annotations

from fractions import Fraction

from proofs.programs.printed import Entry
from proofs.programs.repaired import Bounded


def bisection(program: Bounded, largest: Fraction, eps: Fraction) -> Entry | None:
    low, high, best = -largest, largest, None
    while True:
        middle = (low + high) / 2
        if found := program(middle, None):
            low, best = middle, found
        else:
            high = middle
        if high - low <= eps:
            return best


def sweep(program: Bounded, largest: Fraction, eps: Fraction, width: Fraction) -> Entry | None:
    low = -largest
    while not (found := program(low, low + width + eps)):
        low += eps
        if low >= largest:
            break
    return found
