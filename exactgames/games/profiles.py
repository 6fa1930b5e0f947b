"""Profiles inside the package: one exact strategy a player, in the game's order."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from flint import fmpq

from exactgames.algebra.multilinear import where_equal
from exactgames.games.game import Game, player_data, player_index
from exactgames.games.payoffs.interface import Payoff
from exactgames.games.payoffs.spelling import shape_of
from exactgames.games.players import Player
from exactgames.numbers.enclosed import Enclosed, Pinned
from exactgames.numbers.exact import exact_text, pinned_total, to_exact, to_pinned
from exactgames.numbers.rational import to_fmpq
from exactgames.support.errors import InputError, located, quoted, warn
from exactgames.support.limits import MAX_TABLE_NEIGHBORS

_FLOAT_NOISE = fmpq(1, 10**14)  # by which two floats that are meant to add up to 1 may miss it

Distribution = list[tuple[fmpq, list[int]]]  # probabilities, each with everyone's actions


def read_profile(game: Game, profile: Mapping[Any, Any]) -> list[Pinned]:
    strategies: dict[int, Pinned] = {}
    for name, strategy in profile.items():
        with located(f"the strategy of {quoted(name)}"):
            index = player_index(game, name)
            strategies[index] = to_pinned(as_chance_of_one(player_data(game)[index], strategy))
    for index, name in enumerate(game.players):
        if index not in strategies:
            raise InputError(f"the profile has no strategy for {quoted(name)}")
    return [strategies[index] for index in range(len(game))]


def as_chance_of_one(player: Player, given: Any) -> Any:
    """The name of an action, or both actions' probabilities, become a strategy. All else stays.

    A name that reads as a number is taken for the number.
    """
    if isinstance(given, str) and player.actions and player.actions.count(given) == 1:
        with suppress(InputError):
            to_pinned(given)
            return given
        return fmpq(player.actions.index(given))
    if not (shape := shape_of(given)):
        return given
    if shape != (2,):
        raise InputError(f"{quoted(given)} is not the probabilities of two actions")
    zero, one = map(to_exact, given)
    if abs(zero + one - 1) > _FLOAT_NOISE:
        raise InputError(
            f"the probabilities {quoted(given)} do not add up to 1, but to "
            f"{exact_text(zero + one)}. If they are rounded, give that of action 1 alone"
        )
    if zero + one != 1:
        warn("probabilities that miss the sum 1 by a float's rounding were scaled so that they fit")
    return one / (zero + one)


def action_payoff(player: Player, action: int, profile: Sequence[Pinned]) -> Pinned:
    return player.payoffs[action].at([profile[other] for other in player.neighbors])


def payoff_if_content(player: Player, own: fmpq, around: Sequence[fmpq]) -> fmpq | None:
    """With its neighbours at these strategies. None if it would deviate."""
    zero, one = (payoff.at(around) for payoff in player.payoffs)
    is_content = (own == 0 or one >= zero) and (own == 1 or one <= zero)
    return max(zero, one) if is_content else None


def equilibrium_payoffs(game: Game, profile: Sequence[Pinned]) -> list[Pinned]:
    """As the checker finds them. Any action that a player uses pays its expected payoff."""
    return [
        action_payoff(player, int(strategy == 1), profile)
        for player, strategy in zip(player_data(game), profile, strict=True)
    ]


def sharpest_payoffs(game: Game, profile: Sequence[Pinned]) -> list[Pinned]:
    """The same, but some are exact though they depend on strategies that are only enclosed."""
    players = zip(player_data(game), profile, strict=True)
    return [
        sharpest_payoff(player.payoffs, own, [profile[other] for other in player.neighbors])
        for player, own in players
    ]


def sharpest_payoff(payoffs: Sequence[Payoff], own: Pinned, around: Sequence[Pinned]) -> Pinned:
    """A player who mixes is indifferent, and that alone may settle what it earns."""
    payoff = payoffs[own == 1].at(around)
    if not isinstance(payoff, Enclosed) or own in (0, 1):
        return payoff
    rational = {at: x for at, x in enumerate(around) if isinstance(x, fmpq)}
    if len(around) - len(rational) > MAX_TABLE_NEIGHBORS:
        return payoff
    settled = where_equal(*(each.given(rational).table() for each in payoffs))
    return payoff if settled is None else settled


def expected_payoffs(game: Game, distribution: Sequence[Mapping[str, Any]]) -> list[Pinned]:
    """Its items have a `probability` and a pure `profile`."""
    parts = [
        (
            to_fmpq(item["probability"]),
            equilibrium_payoffs(game, read_profile(game, item["profile"])),
        )
        for item in distribution
    ]
    return [pinned_total(p * each[player] for p, each in parts) for player in range(len(game))]


def regrets(game: Game, profile: Sequence[Pinned]) -> dict[int, Pinned]:
    """What each player would gain by its best deviation, where that is not zero."""
    found = {}
    for index, player in enumerate(player_data(game)):
        if any(isinstance(profile[each], Enclosed) for each in (index, *player.neighbors)):
            continue  # only the checker can tell
        gain = action_payoff(player, 1, profile) - action_payoff(player, 0, profile)
        regret = gain * (int(gain > 0) - profile[index])
        if regret != 0:
            found[index] = regret
    return found
