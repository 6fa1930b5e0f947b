"""Evidence, and the verdict that follows from it. No claim's file names its own verdict."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Evidence:
    supports: bool | None  # None if it shows nothing, as when a step of a proof does not check
    how: str


@dataclass(frozen=True)
class Finding:
    """The evidence on a claim as printed and, if it needs a repair, on the repaired claim."""

    printed: Sequence[Evidence]
    repair: str = ""
    repaired: Sequence[Evidence] = ()

    @property
    def verdict(self) -> str:
        if any(item.supports is False for item in self.printed):
            return "holds after a repair" if _all_support(self.repaired) else "fails"
        return "holds" if _all_support(self.printed) else "open"

    @property
    def how(self) -> str:
        text = "; ".join(item.how for item in self.printed)
        if self.repaired:
            text += f". Repair: {self.repair} ({'; '.join(item.how for item in self.repaired)})"
        return text


def _all_support(evidence: Sequence[Evidence]) -> bool:
    return bool(evidence) and all(item.supports for item in evidence)


def _given(steps: Sequence[object], supports: bool, how: str) -> Evidence:
    for number, step in enumerate(steps, 1):
        if not step:
            return Evidence(None, f"not {how}: step {number} does not check")
    return Evidence(supports, how) if steps else Evidence(None, "nothing was checked")


def proved(*steps: object) -> Evidence:
    """Steps that sympy has decided for all inputs. The claim's docstring joins them up."""
    return _given(steps, True, "proved symbolically")


def argued(*steps: object) -> Evidence:
    """A written argument, of which sympy decides only these steps."""
    return _given(steps, True, "argued in writing")


def refuted(by: str, *facts: object) -> Evidence:
    """Facts that together contradict the claim."""
    return _given(facts, False, f"refuted {by}")


def tested(holds: Callable[[T], object], instances: Iterable[T], what: str = "games") -> Evidence:
    """Instances can refute a claim. They never prove it."""
    count = 0
    for count, instance in enumerate(instances, 1):
        if not holds(instance):
            return Evidence(False, f"refuted by instance {count}, {instance!r}")
    return Evidence(True, f"tested on {count} {what}") if count else _given((), True, "")
