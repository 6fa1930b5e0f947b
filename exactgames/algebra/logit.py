"""Guessing an equilibrium in floats, along the path of logit responses.

Let each strategy be x = 1 / (1 + exp(-z)), with z = bias + sharpness * gain. At sharpness 0 that
has one solution. The curve of solutions through it leads to an equilibrium as the sharpness grows,
though it may turn back on the way. So it is followed by its length.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from math import hypot, tanh
from random import Random

from exactgames.algebra.multilinear import Multilinear
from exactgames.algebra.newton import sparse_solution
from exactgames.support import tuning

Vector = list[float]  # each z, and then the sharpness


def rough_equilibria(gains: Sequence[Multilinear], step: Callable[[], None]) -> Iterator[Vector]:
    """Ever better guesses at the strategies. The variables of the gains are their own indices."""
    curve, offer_at = _Curve(gains), tuning.FIRST_SHARPNESS
    point, direction, length = [*curve.biases, 0.0], [0.0] * len(gains) + [1.0], 0.3
    for _ in range(tuning.LOGIT_STEPS):
        step()
        ahead = [x + length * d for x, d in zip(point, direction, strict=True)]
        if (reached := curve.corrected(ahead, direction)) is None:
            length /= 2
            continue
        chord = [new - old for new, old in zip(reached, point, strict=True)]
        size = hypot(*chord)
        if not size or offer_at > tuning.LAST_SHARPNESS:
            return
        point, direction, length = reached, [x / size for x in chord], 1.4 * length
        if point[-1] > offer_at:
            offer_at *= 10
            yield [_strategy(z) for z in point[:-1]]


def _strategy(z: float) -> float:
    return (1 + tanh(z / 2)) / 2


class _Curve:
    def __init__(self, gains: Sequence[Multilinear]) -> None:
        self._gains = [gain.in_floats() for gain in gains]
        self._slopes = [gain.slopes() for gain in self._gains]
        rng = Random(0)
        self.biases = [rng.uniform(-tuning.LOGIT_BIAS, tuning.LOGIT_BIAS) for _ in gains]

    def corrected(self, ahead: Vector, direction: Vector) -> Vector | None:
        """By Newton's method, across the direction. None if it is not plainly the same curve."""
        point, allowed = ahead, 0.3
        for _ in range(6):
            rows, values = self._linearised(point)
            changes, _ = sparse_solution([*rows, dict(enumerate(direction))], [*values, 0.0])
            moved = [x - changes.get(index, 0.0) for index, x in enumerate(point)]
            # A player who is all but pure may move far in z, and nobody notices.
            sizes = (abs(b - a) / (1 + abs(a) / 4) for a, b in zip(point, moved, strict=True))
            if not (change := max(sizes)) <= allowed:
                return None
            if change < 1e-4:
                return moved
            point, allowed = moved, change / 2
        return None

    def _linearised(self, point: Vector) -> tuple[list[dict[int, float]], Vector]:
        """The slopes and values of z - bias - sharpness * gain."""
        *logits, sharpness = point
        x, rows, values = dict(enumerate(map(_strategy, logits))), [], []
        for index, slopes in enumerate(self._slopes):
            gain = self._gains[index].at(x)
            row = {n: -sharpness * slope.at(x) * x[n] * (1 - x[n]) for n, slope in slopes.items()}
            rows.append(
                {n: entry for n, entry in row.items() if entry} | {index: 1.0, len(x): -gain}
            )
            values.append(logits[index] - self.biases[index] - sharpness * gain)
        return rows, values
