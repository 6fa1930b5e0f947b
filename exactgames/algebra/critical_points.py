"""A finite set of points that holds a maximiser of a polynomial on a compact semialgebraic set.

The set is given by equations and inequalities, each as a polynomial that is compared with 0. Only
their zeros matter here, since the caller tests each candidate.

Every step splits on "p = 0, or else p != 0". The maximisers are a compact set M. If M meets p = 0,
that branch keeps a compact part of M; if not, the other branch keeps all of it. So some branch
always holds a compact set of maximisers, on which nothing that it calls non-zero vanishes.

The splits lead to a smooth piece, on which no inequality is tight, and where M consists of critical
points. Those are split into smooth pieces again. On one of positive dimension the objective is
locally constant, so M would be both open and compact in it, and a free coordinate would have a
local maximum: impossible. Hence only the pieces that are points count, flat ridges and singular
points included.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from exactgames.algebra.intervals import Span
from exactgames.algebra.polynomials import (
    Poly,
    coefficients,
    factors,
    may_all_vanish,
    may_vanish,
    remainder,
    substituted,
    times,
    value_at,
    variables,
)
from exactgames.numbers.equations import rational_multiple, real_roots
from exactgames.numbers.irrational import Exact
from exactgames.support.budget import Deadline

Polys = tuple[Poly, ...]
Definitions = tuple[tuple[int, Poly], ...]  # a variable, and an equation in it and in later ones


@dataclass(frozen=True)
class _Stratum:
    free: frozenset[int]
    objective: tuple[Poly, Poly] | None  # a fraction; None once the equations include criticality
    inequalities: Polys
    pending: Polys  # equations that are not yet factored
    equations: Polys = ()
    nonzero: Polys = ()
    solved: Definitions = ()  # linear, and substituted everywhere
    implicit: Definitions = ()  # with a non-zero lead and a non-zero derivative in their variable
    pivot: int | None = None  # the variable that is being eliminated


def candidates(
    objective: Poly, equations: Polys, inequalities: Polys, box: Sequence[Span], deadline: Deadline
) -> Iterator[dict[int, Exact]]:
    """`box` only prunes: the maximisers must lie in it, and its sides are not constraints."""
    splitter, one = _Splitter(box, deadline), objective.context().constant(1)
    free = frozenset(range(len(box)))
    pieces = [_Stratum(free, (objective, one), splitter.live_factors(inequalities), equations)]
    while pieces:
        deadline.check()
        piece = pieces.pop()
        if piece.pending or piece.equations or piece.free:
            pieces += reversed(splitter.split(piece))
        else:
            yield from _points(piece, box, deadline)


def _points(piece: _Stratum, box: Sequence[Span], deadline: Deadline) -> list[dict[int, Exact]]:
    points: list[dict[int, Exact]] = [{}]
    for variable, equation in reversed(piece.solved + piece.implicit):
        deadline.check()
        terms = coefficients(equation, variable)
        points = [
            point | {variable: root}
            for point in points
            for root in _roots([value_at(term, point) for term in terms], box[variable])
        ]
    return points


def _roots(terms: list[Exact], span: Span) -> list[Exact]:
    """The roots in the span, and perhaps those of conjugate polynomials."""
    if terms[-1] == 0:
        return []
    if len(terms) > 2:
        return real_roots(rational_multiple(terms), *span)
    root = -terms[0] / terms[1]
    return [root] if span[0] <= root <= span[1] else []


class _Splitter:
    def __init__(self, box: Sequence[Span], deadline: Deadline) -> None:
        self.box, self.deadline = box, deadline

    def live_factors(self, polys: Sequence[Poly], nonzero: Polys = ()) -> Polys:
        """The irreducible factors that can still be zero."""
        live: list[Poly] = []
        for factor in (factor for poly in polys for factor in factors(poly)):
            if factor not in live and factor not in nonzero and may_vanish(factor, self.box):
                live.append(factor)
        return tuple(live)

    def split(self, piece: _Stratum) -> list[_Stratum]:
        if piece.pending:
            return self._factor(piece)
        if piece.equations:
            return self._solve_linear(piece) or self._eliminate(piece)
        if piece.objective is None or self._has_no_critical_point(piece, *piece.objective):
            return []
        if piece.inequalities:
            inequality, rest = (
                piece.inequalities[0],
                replace(piece, inequalities=piece.inequalities[1:]),
            )
            return [
                _reopened(rest, (inequality,)),
                replace(rest, nonzero=(*piece.nonzero, inequality)),
            ]
        slopes = tuple(_slope(piece, variable, *piece.objective) for variable in sorted(piece.free))
        critical = replace(_reopened(piece, slopes), objective=None)
        # Halving the box is far cheaper than eliminating, and most faces have no critical point.
        equations = (poly for poly in critical.pending if not poly.is_zero())
        products = [self.live_factors([poly], piece.nonzero) for poly in equations]
        return [critical] if may_all_vanish(products, self.box, self.deadline) else []

    def _factor(self, piece: _Stratum) -> list[_Stratum]:
        first, rest = piece.pending[0], replace(piece, pending=piece.pending[1:])
        live = self.live_factors([first], piece.nonzero)
        if first.is_zero() or any(factor in piece.equations for factor in live):
            return [rest]
        return [
            replace(rest, equations=(*piece.equations, factor), nonzero=piece.nonzero + live[:i])
            for i, factor in enumerate(live)
        ]

    def _has_no_critical_point(self, piece: _Stratum, top: Poly, bottom: Poly) -> bool:
        """A shortcut: a variable that no inequality has must be critical, whichever are tight."""
        if piece.implicit or not piece.inequalities:
            return False
        constrained = {
            variable for inequality in piece.inequalities for variable in variables(inequality)
        }
        slopes = (
            _slope(piece, variable, top, bottom) for variable in sorted(piece.free - constrained)
        )
        return any(not (slope.is_zero() or may_vanish(slope, self.box)) for slope in slopes)

    def _solve_linear(self, piece: _Stratum) -> list[_Stratum]:
        constrained = {
            variable for inequality in piece.inequalities for variable in variables(inequality)
        }
        choices = [
            (len(variables(equation)) > 1, variable in constrained, len(equation), index, -variable)
            for index, equation in enumerate(piece.equations)
            for variable, degree in enumerate(equation.degrees())
            if degree == 1
        ]
        if not choices:
            return []
        *_, index, variable = min(choices)
        equation, variable = piece.equations[index], -variable
        rest = replace(piece, equations=piece.equations[:index] + piece.equations[index + 1 :])
        constant, lead = coefficients(equation, variable)
        if live := self.live_factors([lead], piece.nonzero):
            return [
                replace(rest, pending=(lead, constant)),
                replace(piece, nonzero=piece.nonzero + live),
            ]
        return self._substitute(rest, variable, equation, -constant, lead)

    def _substitute(
        self, piece: _Stratum, variable: int, equation: Poly, top: Poly, bottom: Poly
    ) -> list[_Stratum]:
        def parted(polys: Polys) -> tuple[Polys, Polys]:
            changed = (p for p in polys if p.degrees()[variable] > 0)
            same = tuple(p for p in polys if p.degrees()[variable] <= 0)
            return same, tuple(substituted(p, variable, top, bottom) for p in changed)

        equations, pending = parted(piece.equations)
        (nonzero, new_nonzero), (inequalities, new_inequalities) = (
            parted(piece.nonzero),
            parted(piece.inequalities),
        )
        objective = piece.objective
        if objective:
            degree = max(int(part.degrees()[variable]) for part in objective)
            a, b = (substituted(part, variable, top, bottom, degree) for part in objective)
            objective = None if b.is_zero() else (a / a.gcd(b), b / a.gcd(b))
        if any(poly.is_zero() for poly in new_nonzero) or (piece.objective and not objective):
            return [replace(piece, pending=(top.context().constant(1),))]
        nonzero += self.live_factors(new_nonzero, nonzero)
        inequalities += self.live_factors(new_inequalities, nonzero + inequalities)
        implicit = tuple((v, substituted(p, variable, top, bottom)) for v, p in piece.implicit)
        solved = (*piece.solved, (variable, equation))
        free = piece.free - {variable}
        return [
            _Stratum(free, objective, inequalities, pending, equations, nonzero, solved, implicit)
        ]

    def _eliminate(self, piece: _Stratum) -> list[_Stratum]:
        """One step of Euclid's algorithm in the pivot, until only one equation has it."""
        degrees = [
            max(column) for column in zip(*(e.degrees() for e in piece.equations), strict=True)
        ]
        pivot = piece.pivot
        if pivot is None or not degrees[pivot]:
            pivot = min((v for v, degree in enumerate(degrees) if degree), key=degrees.__getitem__)
        having = [equation for equation in piece.equations if equation.degrees()[pivot]]
        lowest, *others = sorted(having, key=lambda e: (e.degrees()[pivot], len(e)))
        without = tuple(equation for equation in piece.equations if equation not in having)
        piece = replace(piece, pivot=pivot)
        *lower, lead = coefficients(lowest, pivot)
        if live := self.live_factors([lead], piece.nonzero):
            tail = lowest - lead * lowest.context().gen(pivot) ** len(lower)
            degenerate = replace(piece, equations=(*without, *others), pending=(lead, tail))
            return [degenerate, replace(piece, nonzero=piece.nonzero + live)]
        if others:
            if variables(lowest) == variables(others[0]) == [pivot]:
                return []  # different irreducible polynomials share no root
            reduced = tuple(remainder(other, lowest, pivot) for other in others)
            return [replace(piece, equations=(*without, lowest), pending=reduced)]
        slope = [lowest.derivative(pivot)] if len(variables(lowest)) > 1 else []
        if live := self.live_factors(slope, piece.nonzero):
            return [replace(piece, pending=(*slope,)), replace(piece, nonzero=piece.nonzero + live)]
        implicit = (*piece.implicit, (pivot, lowest))
        return [replace(piece, equations=without, implicit=implicit, free=piece.free - {pivot})]


def _reopened(piece: _Stratum, equations: Polys) -> _Stratum:
    """The piece with more equations, which may hold the implicitly defined variables."""
    return replace(
        piece,
        free=piece.free | {variable for variable, _ in piece.implicit},
        pending=equations + tuple(equation for _, equation in piece.implicit),
        implicit=(),
    )


def _slope(piece: _Stratum, variable: int, top: Poly, bottom: Poly) -> Poly:
    """The objective's derivative along the piece, up to a factor that is not zero."""
    zero = top.context().constant(0)
    direction = {variable: zero + 1}

    def along(poly: Poly) -> Poly:
        return sum((times(poly.derivative(v), step) for v, step in direction.items()), zero)

    for defined, equation in reversed(piece.implicit):
        scale, step = equation.derivative(defined), -along(equation)
        direction = {v: times(part, scale) for v, part in direction.items()} | {defined: step}
    of_bottom = along(bottom)
    common = bottom.gcd(of_bottom)
    return times(along(top), bottom / common) - times(top, of_bottom / common)
