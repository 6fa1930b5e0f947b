"""Where to cut and when to raise the precision, given what the last probe found."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from flint import fmpq

from exactgames.algebra.intervals import Span
from exactgames.binary.boxes.cells import Cell, Kind, cut, thinned
from exactgames.binary.forest.blocks import TracedBlock, find_blocks, reach
from exactgames.binary.forest.boxes import BoxFinder
from exactgames.binary.forest.nodes import Node, Placement, effort_in, lies_within, spans_above
from exactgames.numbers.rational import ONE, ZERO, near_middle, simplest_between
from exactgames.support import tuning
from exactgames.support.log import count

Cut = tuple[Node, fmpq]


def refine(
    obstacles: Iterable[Cut],
    gaps: Mapping[Node, fmpq],
    gap_allowed: fmpq,
    missing: Iterable[Node],
    stuck: Sequence[Node],
) -> list[Node]:
    """Refine at the obstacles, where a local gap is too wide, and around the players `missing`.

    Before: the traces, solutions and gaps are those of a probe of the present tables.
    After: only meshes have changed, and only to be finer. It returns the players whose tables
    that outdates. There are some unless the probe was good enough: docs/algorithm.md says why.
    """
    cuts, too_loose, too_rounded = list(obstacles), [], []
    share = gap_allowed / (2 * len(gaps) or 1)
    for node, gap in gaps.items():
        if gap > share:
            precision = node.mesh.precision
            if gap * (1 << precision) <= 4 or not open_cells_around(node):
                too_rounded.append((node, 4 * precision))
            else:
                cuts += _cuts_for_gap(node)
                too_loose.append(node)
    outdated = [each for node, precision in too_rounded for each in _sharpen(node, precision)]
    for block in find_blocks(too_loose):
        if _is_chain(block):
            spans = reach(block)
            cuts += _cuts_for_curves(block, spans)
            outdated += _ask_for_curves(block, spans)
        outdated += _give_up_curves(block)
    for node in missing:
        cuts += _cuts_for_miss(node)
    for hub in stuck:  # cuts where its children change their minds may leave it nothing to guess
        if hub.is_guessed and hub.trace.cell.is_open:
            cuts += [(node, point) for node, point in hub.solution.obstacles if node is hub]
    cut_nodes = _make_cuts(cuts)
    for hub in stuck:
        # Splits granted along with a cut would be spent in all the new cells, and mostly in vain.
        if hub.is_guessed and hub not in cut_nodes:
            effort = effort_in(hub.trace.cell, hub.mesh.efforts)
            hub.mesh.efforts = (*hub.mesh.efforts, (hub.trace.cell.span, 4 * (effort + 1)))
            outdated.append(hub)
        elif not cut_nodes:  # its peaks were too high to show that the box is dead
            cut_nodes = _make_cuts(_cuts(hub, []))
    return outdated + [each for node in cut_nodes for each in (node, *node.children)]


def _make_cuts(cuts: Iterable[Cut]) -> dict[Node, None]:
    """Returns the players whose cells have changed."""
    changed, by_player = dict[Node, None](), defaultdict(list)
    for node, point in cuts:
        by_player[node].append(point)
    for node, points in by_player.items():
        if (cells := cut(node.mesh.cells, node.affordable_cuts(points))) is not node.mesh.cells:
            count("players cut")
            node.mesh.cells, changed[node] = cells, None
    return changed


def start_afresh(node: Node) -> None:
    """For new weights, under which a curve may no longer help, or help again."""
    node.mesh.curve_spans, node.mesh.refinements = (), 0


def thin_cuts(nodes: Iterable[Node]) -> Iterator[Node]:
    """Drop most cuts, but not near the last solution. Yields the players that this outdates."""
    for node in nodes:
        node.mesh.cells = thinned(node.mesh.cells, node.solution.strategy)
        node.mesh.thinnings += 1
        yield from (node, *node.children)


def open_cells_around(node: Node) -> list[Node]:
    return [other for other in (node, *node.neighbors, *node.unlisted) if other.trace.cell.is_open]


def _sharpen(first: Node, precision: int) -> Iterator[Node]:
    """A long number stays long through mixed players, who would each take a round to notice."""
    node: Node | None = first
    while node and node.mesh.precision < precision:
        if node is not first and node.trace.cell.kind != Kind.MIXED:
            return
        node.mesh.precision = precision
        yield node
        node = node.parent


def _cuts_for_gap(node: Node) -> Iterator[Cut]:
    """Cut the cells whose width can explain the player's gap. At a corner, a bound is exact."""
    suspects = [node] if node.solution.strategy not in node.trace.cell.ends else []
    for other in node.neighbors:
        cell, position, _ = other.trace
        is_at_traced_end = position in (ZERO, ONE) and other.solution.strategy == cell.at(position)
        if other is node.parent or not is_at_traced_end:
            suspects.append(other)
    return _cuts(node, suspects)


def _cuts_for_miss(node: Node) -> Iterator[Cut]:
    """Cut the cells on which a payoff that misses its limit depends, and where the limit bites."""
    yield from _cuts(node, node.neighbors)
    if not node.visits_all_boxes:
        return
    below = tuple(child.trace.cell for child in node.listed)
    finder = BoxFinder(node.corners, node.terms.limits)
    (box,) = finder.test(below, node.trace.cell.kind, (node.parent_cell,))
    axes = [*(child for child in node.listed if child.trace.cell.is_open), node.parent]
    places = [[fmpq(x, mass) for x in place] for mass, *place, _, _ in box.vertices()]
    for other, positions in zip(axes, zip(*places, strict=True), strict=True):
        if other and other.trace.cell.is_open:
            first, last = min(positions), max(positions)
            yield other, other.trace.cell.short_point(first, first, ZERO)
            yield other, other.trace.cell.short_point(last, ZERO, 1 - last)


def _cuts_for_curves(chain: TracedBlock, spans: Mapping[Node, Span]) -> Iterator[Cut]:
    """Cuts that let a curve run along a chain: they shut out poles, and pin what is beside it."""
    yield from ((node, end) for node, span in spans.items() for end in span)
    for member in (*chain.strategies, *chain.conditions):
        for node in open_cells_around(member):
            low, high = node.solution.span
            if low == high:
                yield node, node.solution.strategy


def _ask_for_curves(chain: TracedBlock, spans: Mapping[Node, Span]) -> Iterator[Node]:
    """Only where the chain's solutions lie, since curves are costly. Yields those who change."""
    for node in (*chain.strategies, *chain.conditions):
        own, mesh = spans.get(node, node.trace.cell.span), node.mesh
        above = (node.parent and spans.get(node.parent)) or node.parent_cell.span
        is_new = not lies_within(above, spans_above(own, mesh.curve_spans))
        if is_new and mesh.refinements < tuning.CURVE_ATTEMPTS:
            mesh.curve_spans = (*mesh.curve_spans, (above, own))
            yield node


def _give_up_curves(block: TracedBlock) -> Iterator[Node]:
    for node in (*block.strategies, *block.conditions):
        if node.mesh.follows_curves and node.mesh.refinements >= tuning.CURVE_ATTEMPTS:
            node.mesh.curve_spans = ()
            yield node


def _is_chain(block: TracedBlock) -> bool:
    """Whether indifference ties the strategies in pairs, which leaves one degree of freedom.

    A pure player beside one of them only limits how far they can go, and one beside two joins two
    chains. Cuts usually settle those more cheaply, so they count only once cuts have been tried.
    """
    is_stubborn = any(x.mesh.refinements >= tuning.CUTS_BEFORE_CURVES for x in block.conditions)

    def is_link(condition: Node) -> bool:
        tied = sum(other.trace.cell.is_open for other in condition.neighbors)
        if not condition.visits_all_boxes or condition.mesh.refinements >= tuning.CURVE_ATTEMPTS:
            return False
        return tied <= 2 and (condition.trace.cell.kind == Kind.MIXED or is_stubborn)

    return len(block.strategies) > 1 and all(map(is_link, block.conditions))


def _cuts(node: Node, suspects: list[Node]) -> Iterator[Cut]:
    suspects = [suspect for suspect in suspects if suspect.trace.cell.is_open]
    for suspect in suspects:
        solution, cell = suspect.solution, suspect.trace.cell
        yield from ((suspect, point) for point in _points(solution, cell))
        low, high = solution.span
        if low == high and solution.strategy in cell.ends:
            yield from solution.obstacles  # only the cell's closure has a solution
    node.mesh.refinements += 1
    # Suspects are only a guess. Halving the widest cell now and then is what guarantees an end.
    is_due = not suspects or node.mesh.refinements % tuning.HALVING_PERIOD == 0
    if is_due and (around := open_cells_around(node)):
        widest = max(around, key=lambda other: other.trace.cell.width)
        yield widest, near_middle(*widest.trace.cell.span)


def _points(solution: Placement, cell: Cell) -> list[fmpq]:
    """Cut at an isolated solution. Fence in a span of them that is narrow, and halve it."""
    (low, high), (first, last) = solution.span, cell.span
    points = [solution.strategy] if solution.strategy in solution.span else []
    if low == high:
        return points if low not in cell.ends else [near_middle(first, last)]
    if 2 * (high - low) < cell.width:
        margin = (high - low) / 16
        points.append(simplest_between(max(low - margin, first), low))
        points.append(simplest_between(high, min(high + margin, last)))
    return [*points, near_middle(low, high)]
