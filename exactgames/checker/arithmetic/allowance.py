"""A limit on the work that algebraic numbers may cause. It can only ever refuse."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from ..errors import Malformed

MAX_WORK = 10**10  # for one operation, in products of machine words, roughly
_work_left: ContextVar[list[int] | None] = ContextVar("work_left", default=None)


@contextmanager
def limited(work: int = MAX_WORK) -> Iterator[None]:
    """All that happens inside draws on one allowance: that of the outermost block."""
    token = _work_left.set(_work_left.get() or [work])
    try:
        yield
    except RecursionError:
        raise Malformed("algebraic numbers are nested past the checker's limit") from None
    finally:
        _work_left.reset(token)


def spend(products: int, bits: int, other_bits: int) -> None:
    if left := _work_left.get():
        left[0] -= products * (bits // 64 + 50) * (other_bits // 64 + 50)
        if left[0] < 0:
            raise Malformed("algebraic numbers need work past the checker's limit")
