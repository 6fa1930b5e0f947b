"""Whether a distribution over pure profiles is a correlated equilibrium, and what it pays."""

from fractions import Fraction
from math import lcm

from ..core.errors import Rejected, quote, show
from ..core.games import Game
from ..core.payoffs import expected
from ..core.profiles import Payoffs, Range, read_profile
from ..core.syntax import Rational, fields, items, rational
from ..core.verdicts import bare_claim
from ..core.work import take_steps


class NotObeyed(Rejected):
    """Each temptation is a player, an advice, and its gain when so advised and then overall."""

    def __init__(self, temptations: list[tuple[str, int, Fraction, Fraction]]) -> None:
        self.temptations = temptations
        said = [
            f"{quote(name)}, when advised to play action {advice}, gains {show(gain)} by playing "
            f"action {1 - advice} (that is {show(overall)} overall)"
            for name, advice, gain, overall in sorted(temptations, key=lambda each: -each[3])[:3]
        ]
        said += [f"and {len(temptations) - 3:,} more such gains"] * (len(temptations) > 3)
        super().__init__(f"the distribution is not a correlated equilibrium: {'; '.join(said)}")


def read_item(game: Game, data: object, place: str) -> tuple[Rational, dict[str, int]]:
    """A probability, and everyone's action."""
    item = fields(data, place, ("probability", "profile"))
    if (probability := rational(item["probability"], place)) < 0:
        raise Rejected("a probability is below 0")
    if isinstance(item["profile"], dict) and (missing := game.keys() - item["profile"].keys()):
        raise Rejected(f"a profile has no action for {quote(min(missing))}")
    profile = read_profile(game, item["profile"], version=3)
    if mixing := [name for name in game if profile[name] not in (0, 1)]:
        raise Rejected(f"a pure profile is needed, but {quote(mixing[0])} plays neither 0 nor 1")
    return probability, {name: int(profile[name] == 1) for name in game}


def correlated_payoffs(game: Game, data: object) -> Payoffs:
    """Each player's expected payoff. Raises unless all do best to follow every piece of advice."""
    numbered = enumerate(items(data, "a distribution"), 1)
    distribution = [read_item(game, x, f"item {n} of the distribution") for n, x in numbered]
    unit = 1  # all sums are kept over it, since fractions would be far slower
    for probability, _ in distribution:
        unit = lcm(unit, probability.denominator)
        take_steps(len(game) * (1 + unit.bit_length() // 5000))
    # By player and advice: how often it is given, and what the advised and the other action earn.
    sums: dict[str, list[list[Rational]]] = {name: [[0] * 3, [0] * 3] for name in game}
    for probability, actions in distribution:
        share = probability.numerator * (unit // probability.denominator)
        for name, (neighbors, both) in game.items():
            advice, around = actions[name], [actions[other] for other in neighbors]
            earned = expected(both[advice], around), expected(both[1 - advice], around)
            for at, amount in enumerate((1, *earned)):
                sums[name][advice][at] += share * amount
    temptations = [
        (name, advice, Fraction(ignored - followed, often), Fraction(ignored - followed, unit))
        for name, two in sums.items()
        for advice, (often, followed, ignored) in enumerate(two)
        if ignored > followed
    ]
    if temptations:
        raise NotObeyed(temptations)
    if (whole := sum(probability for probability, _ in distribution)) != 1:
        raise Rejected(f"the probabilities add up to {show(whole)}, and not to 1")
    payoffs = {name: Fraction(zero[1] + one[1], unit) for name, (zero, one) in sums.items()}
    return {name: Range(payoff, payoff) for name, payoff in payoffs.items()}


def verify_bare_distribution(game: Game, data: object) -> str:
    return bare_claim("correlated", correlated_payoffs(game, data))
