"""From exact cover by 3-sets to a tree game with small policies. See claims/theorem_4.py."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache, cached_property
from itertools import product
from math import lcm, prod
from typing import Any

import sympy

import exactgames as eg

Formula = Callable[..., Any]  # multilinear, in a gate's inputs


def set_factor(number: Any, chosen: Any) -> Any:
    """1 for a set that is left out, and 1/number for one that is chosen."""
    return 1 - chosen * (number - 1) / number


def mismatch(s: Any, guess: Any) -> Any:
    """At least the distance of s from {0, 1}, and zero if s is pure and the guess is right."""
    return s + guess - 2 * s * guess


class Reduction:
    """The game of one instance, whose elements are 0, 1, ..."""

    def __init__(self, elements: int, sets: Sequence[Sequence[int]], doublings: int | None = None):
        self.elements, self.sets = elements, sets
        primes = [int(sympy.prime(element + 1)) for element in range(elements)]
        numbers = [Fraction(prod(primes[element] for element in own)) for own in sets]
        denominator = lcm(prod(primes), int(prod(numbers)))
        enough = ((len(sets) + 1) * denominator).bit_length()
        self._doublings = enough if doublings is None else doublings
        self._players: list[dict[str, Any]] = []
        self._gates: dict[str, tuple[Formula, Sequence[str]]] = {}  # by their followers

        y, t, watched = self._gate(lambda: 1), self._gate(lambda: 1), []
        for index, number in enumerate(numbers):
            s, guess = self._free(f"s{index}"), self._free(f"b{index}")
            y = self._gate(lambda y, s, number=number: y * set_factor(number, s), y, s)
            watched.append(self._magnified(self._gate(mismatch, s, guess)))
        for prime in primes:
            t = self._gate(lambda t, prime=prime: t / prime, t)
        z = self._gate(lambda y, t: (1 + y - t) / 2, y, t)
        watched.append(self._magnified(self._gate(lambda z: 2 * z - 1, z)))
        watched.append(self._magnified(self._gate(lambda z: 1 - 2 * z, z)))

        self.fine = len(self._players) + 2
        judges = [
            {"name": f"judge{index}", "neighbors": [x], "payoffs": [[0, -self.fine]] * 2}
            for index, x in enumerate(watched)
        ]
        self.game = eg.Game([*self._players, *judges])

    def __repr__(self) -> str:
        return f"Reduction({self.elements}, {self.sets})"

    @cached_property
    def cover(self) -> tuple[int, ...] | None:
        """A 0 or a 1 for each set, by brute force."""
        for choice in product((0, 1), repeat=len(self.sets)):
            covered = [e for own, bit in zip(self.sets, choice, strict=True) if bit for e in own]
            if sorted(covered) == list(range(self.elements)):
                return choice
        return None

    def equilibrium(self, choice: Sequence[Any]) -> Mapping[str, Fraction]:
        """One in which the sets' players play `choice`, and guess as well as they can."""
        profile = dict.fromkeys(self.game.players, Fraction(0))
        for index, s in enumerate(choice):
            profile |= {f"s{index}": Fraction(s), f"b{index}": Fraction(round(s))}
        for follower, (formula, inputs) in self._gates.items():
            value = Fraction(formula(*(profile[name] for name in inputs)))
            profile[follower] = min(max(value, Fraction(0)), Fraction(1))
            profile[f"g{follower}"] = Fraction(1 + (value < 0) - (value > 1), 2)
        return profile

    def _free(self, name: str) -> str:
        self._players.append({"name": name, "neighbors": [], "payoffs": [0, 0]})
        return name

    def _gate(self, formula: Formula, *inputs: str) -> str:
        """Add a gate and its follower, who must play the formula's value, clipped to [0, 1]."""
        follower = f"x{len(self._gates)}"
        self._gates[follower] = formula, inputs
        corners = product(map(Fraction, (0, 1)), repeat=len(inputs) + 1)
        gains = [x - formula(*point) for x, *point in corners]
        scale = lcm(*(gain.denominator for gain in gains))
        tables = [0, [gain * scale for gain in gains]]
        self._players += [
            {"name": f"g{follower}", "neighbors": [follower, *inputs], "payoffs": tables},
            {"name": follower, "neighbors": [f"g{follower}"], "payoffs": [0, [1, -1]]},
        ]
        return follower

    def _magnified(self, x: str) -> str:
        for _ in range(self._doublings):
            x = self._gate(lambda x: 2 * x, x)
        return x


@cache
def small_reductions() -> list[Reduction]:
    """Yes and no instances. In the last, fractions of the sets can reach the target product."""
    return [
        Reduction(3, [(0, 1, 2)]),
        Reduction(6, [(0, 1, 2), (3, 4, 5)]),
        Reduction(6, [(0, 1, 2), (2, 3, 4), (0, 1, 5)]),
        Reduction(6, [(0, 1, 2)]),
        Reduction(6, [(0, 1, 2), (2, 3, 4)]),
        Reduction(6, [(0, 1, 2), (2, 3, 4), (0, 4, 5)]),
    ]
