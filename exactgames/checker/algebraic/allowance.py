"""A limit on the work of one operation on algebraic numbers. It can only ever refuse."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from ..core.errors import Malformed

MOST_PRODUCTS = 10**10  # of machine words, roughly
_work_left: ContextVar[list[int] | None] = ContextVar("work_left", default=None)


@contextmanager
def limited(work: int = MOST_PRODUCTS) -> Iterator[None]:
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
