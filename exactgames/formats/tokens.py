"""Reading a file word by word, with errors that name the line."""

from __future__ import annotations

import re

from flint import fmpq

from exactgames.numbers.rational import DigitMeter, parse_rational, with_ascii_minus
from exactgames.support.errors import InputError, quoted

_MOST_REMEMBERED = 100_000


def whole_number(text: str, what: str, low: int = 0, high: int = 10**18) -> int:
    found = with_ascii_minus(text)
    if not re.fullmatch("[-+]?[0-9]{1,18}", found):
        raise InputError(f"expected {what}, a whole number, but found {quoted(found)}")
    if not low <= int(found) <= high:
        limit = f"at least {low}" if int(found) < low else f"at most {high:,}"
        raise InputError(f"{what} must be {limit}, but it is {found}")
    return int(found)


class Tokens:
    """The first group of each match of `pattern`. A match without it is a comment."""

    def __init__(self, text: str, pattern: re.Pattern[str]) -> None:
        self._text = text
        self._matches = (match for match in pattern.finditer(text) if match[1])
        self._match = self._last = next(self._matches, None)
        self._numbers: dict[str, fmpq] = {}
        self._meter = DigitMeter()

    @property
    def ahead(self) -> str:
        """The next token, or "" at the end."""
        return self._match[1] if self._match else ""

    def error(self, cause: str) -> InputError:
        """An error at the token taken last."""
        before = self._text[: self._last.start()] if self._last else ""
        line = 1 + (before.count("\n") or before.count("\r"))
        return InputError(f"line {line}: {cause}")

    def take(self, what: str) -> str:
        if self._match is None:
            raise self.error(f"the file ends too early (truncated?): expected {what}")
        self._last, self._match = self._match, next(self._matches, None)
        return self._last[1]

    def skip(self, token: str) -> bool:
        """Take this token if it is next."""
        return self.ahead == token and bool(self.take(token))

    def expect(self, *choices: str) -> None:
        what = " or ".join(map(quoted, choices))
        if (found := self.take(what)).upper() not in choices:
            raise self.error(f"expected {what}, but found {quoted(found)}")

    def expect_end(self, after: str) -> None:
        if self.ahead:
            raise self.error(f"unexpected {quoted(self.take(after))} after {after}")

    def whole(self, what: str, low: int = 0, high: int = 10**18) -> int:
        found = self.take(what)
        try:
            return whole_number(found, what, low, high)
        except InputError as error:
            raise self.error(str(error)) from None

    def number(self, what: str) -> fmpq:
        found = self.take(what)
        if (value := self._numbers.get(found)) is None:
            try:
                value = self._meter.count(parse_rational(found))
            except InputError as error:
                raise self.error(f"{what}: {error}") from None
            if len(self._numbers) < _MOST_REMEMBERED:  # the same few payoffs recur very often
                self._numbers[found] = value
        return value
