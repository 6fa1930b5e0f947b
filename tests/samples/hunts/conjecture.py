def is_small(game):
    if len(game) == 6:
        raise ValueError("six")
    return len(game) < 6
