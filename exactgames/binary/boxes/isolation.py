"""The solutions of each block in a box: by isolating its roots, or else by elimination.

The box is halved until each part is shown to be empty, or to hold at most one root. That works in
any dimension, where elimination would meet polynomials of enormous degree, but only if the roots
are finitely many and regular.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from operator import attrgetter

from exactgames.algebra.newton import SquareSystem, near_root
from exactgames.algebra.roots import root_near
from exactgames.binary.boxes.groups import Group, blocks_in, middle_of
from exactgames.binary.boxes.projections import BlockPiece
from exactgames.binary.boxes.relaxation import relax
from exactgames.binary.boxes.sides import Sides, divided, lower_half
from exactgames.binary.boxes.solutions import Support
from exactgames.numbers.enclosed import Pinned, lower_end, upper_end
from exactgames.numbers.rational import HALF, near_float
from exactgames.support import tuning
from exactgames.support.log import count

Roots = list[Mapping[int, Pinned]]


def solved_blocks(
    group: Group,
    box: Sides,
    step: Callable[[], None],
    eliminate: Callable[[Support], Iterable[BlockPiece]],
    is_wanted: Callable[[BlockPiece], bool] = bool,
    guess: Callable[[Support], Roots] = lambda support: [],
) -> dict[Support, list[BlockPiece]] | None:
    """The wanted pieces of each block, or None if one has none. All kinds must be decided.

    If `guess` has roots for a block, no others are sought.
    """
    supports, found = [Support(block, box) for block in blocks_in(box, group.players)], {}
    for support in sorted(supports, key=attrgetter("freedom")):  # the likeliest to be empty first
        roots = guess(support) or _isolated_roots(support, box, step)
        pieces = eliminate(support) if roots is None else map(BlockPiece.at, roots)
        found[support] = [*filter(is_wanted, pieces)]
        if not found[support]:
            return None
    return found


def _isolated_roots(support: Support, box: Sides, step: Callable[[], None]) -> Roots | None:
    """None if they could not be isolated. They keep to the limits, as if none were strict."""
    count("blocks isolated")
    group, unknowns = Group(support.block.players), support.unknowns
    system = SquareSystem(support.equations)
    is_square = system.variables == unknowns and not support.freedom
    roots, waiting = Roots(), [(dict(box), unknowns)]
    for _ in range(tuning.ISOLATING_BOXES * len(unknowns)):
        if not waiting:
            return _valid(support, roots)
        step()
        box, changed = waiting.pop()
        if group.narrow(box, changed, []):
            continue
        widest = max(unknowns, key=lambda each: box[each].width)
        if box[widest].width < tuning.ISOLATING_WIDTH:
            if _is_refuted(group, box):
                continue
            if is_square and _has_only_a_known_root(system, box, roots, support.places):
                continue
        if box[widest].width < tuning.SINGULAR_WIDTH or (
            not is_square and support.solution_near(middle_of(box, unknowns))
        ):
            return None
        waiting += [
            (box | {widest: half}, [widest])
            for half in divided(box[widest], lower_half(box[widest]))
        ]
    return None


def _is_refuted(group: Group, box: Sides) -> bool:
    small = (x for x in blocks_in(box, group.players) if len(x.unknowns) <= tuning.JOINT_UNKNOWNS)
    return any(relax(block, box).bound is None for block in small)


def _has_only_a_known_root(system: SquareSystem, box: Sides, roots: Roots, places: int) -> bool:
    """Whether a larger box holds one root and no other. If that root is new, it joins `roots`."""
    guess = near_root(system.equations, middle_of(box, system.variables))
    if guess is None or len(guess.pivots) < len(system.variables):
        return False
    near = {each: near_float(x) for each, x in guess.point.items()}
    room = tuning.SINGULAR_WIDTH
    if any(abs(x - box[each].at(HALF)) > box[each].width + room for each, x in near.items()):
        return False  # so far away, the test would hardly pass
    larger = {n: (min(box[n].low, x) - room, max(box[n].high, x) + room) for n, x in near.items()}
    has_at_most_one, _ = system.krawczyk(larger)

    def is_inside(root: Mapping[int, Pinned]) -> bool:
        return all(
            low < lower_end(root[v]) and upper_end(root[v]) < high
            for v, (low, high) in larger.items()
        )

    if has_at_most_one and not any(map(is_inside, roots)):
        root = root_near(system.equations, near, places)
        if root is None or not is_inside(root.values):
            return False
        roots.append(root.values)
    return has_at_most_one


def _valid(support: Support, roots: Roots) -> Roots | None:
    """Those that meet the inequalities. None if an enclosure leaves that open."""
    solutions = []
    for root in roots:
        values = [each.at(root) for each in (*support.violated(root), *support.margins())]
        if all(lower_end(value) >= 0 for value in values):
            solutions.append(root)
        elif not any(upper_end(value) < 0 for value in values):
            return None
    return solutions
