"""Text that is safe and short enough for a terminal, a notebook or a picture."""

MOST_ROWS = 40


def printable(text: str) -> str:
    """Spell out control characters, which a terminal would obey.

    >>> printable("é\\x1b[2J")
    'é\\\\x1b[2J'
    """
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def shortened(text: str, width: int) -> str:
    """Printable, and at most `width` characters long.

    >>> shortened("Archimedes", 6)
    'Archi…'
    """
    text = printable(text[: width + 1])
    return text if len(text) <= width else text[: width - 1] + "…"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
