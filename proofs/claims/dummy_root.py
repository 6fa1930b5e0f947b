"""Section 2: A new root that is paid nothing changes no equilibrium and no welfare."""

import exactgames as eg
from proofs.games import DUMMY, samples, with_dummy
from proofs.verdicts import Finding, tested


def changes_nothing(game: eg.Game) -> bool:
    larger = with_dummy(game, game.players[-1])
    same_ranges = eg.equilibria(larger).ranges == {**eg.equilibria(game).ranges, DUMMY: ((0, 1),)}
    return same_ranges and eg.optimum(larger).value == eg.optimum(game).value


def examine() -> Finding:
    return Finding([tested(changes_nothing, samples("tree3", 8))])
