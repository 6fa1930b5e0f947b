"""One question with offsets and scales, none of which should make it much harder."""

import exactgames as eg

CHANGES = {  # of a payoff x, for the player in place n
    "as it is": lambda n, x: x,
    "10¹² added to all payoffs": lambda n, x: x + 10**12,
    "one player's payoffs times 10⁹": lambda n, x: x * 10**9 if n == 3 else x,
    "each player's times a power of 10, up to 10¹²": lambda n, x: x * 10 ** (5 * n % 13),
    "all payoffs over 10³⁰": lambda n, x: x / 10**30,
}


def changed(game, change):
    """The game must have tables."""
    return eg.Game(
        {
            "name": name,
            "neighbors": node["neighbors"],
            "payoffs": [[CHANGES[change](n, x) for x in table] for table in node["payoffs"]],
        }
        for n, (name, node) in enumerate(game.graph.nodes(data=True))
    )
