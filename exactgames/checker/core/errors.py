"""The ways in which a check can fail, and how a message quotes what it is about."""

from decimal import Context
from fractions import Fraction


class Rejected(Exception):
    """The claim is false, or the certificate does not prove it."""


class NotEquilibrium(Rejected):
    """Some player of the profile would deviate."""


class Malformed(Exception):
    """The input does not follow its format, or is past a limit."""


class Unchecked(Exception):
    """There is no verdict: this checker does not know the proof, or it is too much work."""


def quote(value: object) -> str:
    try:
        text = repr(value)
    except (ValueError, RecursionError):
        return "a very large value"
    return text if len(text) <= 60 else text[:57] + "..."


def show(number: object) -> str:
    """A number for a sentence: exact if it is short, and otherwise marked as rounded."""
    if isinstance(number, int | Fraction) and max(map(abs, number.as_integer_ratio())) >= 10**18:
        return rounded(number)
    return str(number)


def rounded(number: int | Fraction) -> str:
    rounding = Context(prec=15, Emax=10**9, Emin=-(10**9))
    return f"about {rounding.divide(number.numerator, number.denominator).normalize(rounding):g}"


def show_range(low: object, high: object) -> str:
    first, last = show(low), show(high)
    return first if first == last else f"between {first} and {last}"
