"""numpy's and pandas' objects where plain ones are expected. Neither library need be installed."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from typing import Any, TypeVar, cast

from exactgames.support.errors import InputError, quoted

T = TypeVar("T")


def refuse_masked(value: object) -> None:
    """numpy keeps a number under each mask, and hands it out when the array is converted."""
    masks = sys.modules.get("numpy.ma")  # it is loaded if anyone has a masked array
    if masks is not None and isinstance(value, masks.MaskedArray) and masks.is_masked(value):
        place = [int(axis[0]) for axis in value.mask.nonzero()] if value.shape else ""
        raise InputError(
            f"the {f'entry {place} of an array' if place else 'value'} is masked, so it has no "
            "number: say what it stands for with .filled(...)"
        )


def plain(value: T) -> T:
    """numpy's integers and truth values become Python's, which cannot overflow. All else stays.

    An array of them, such as the two ends of a range, becomes a list.
    """
    refuse_masked(value)
    if getattr(getattr(value, "dtype", None), "kind", None) in ("b", "i", "u"):
        return cast(T, cast(Any, value).tolist())
    return value


def as_mapping(value: Any) -> Any:
    """What has keys, as a pandas series does, becomes a dict. All else stays."""
    if isinstance(value, Mapping) or not (hasattr(value, "keys") and hasattr(value, "__getitem__")):
        return value
    labels = value.keys()  # a series iterates over its values
    mapping = {}
    for key in labels:
        if key in mapping:
            raise InputError(f"{quoted(key)} is given twice")
        mapping[key] = value[key]
    return mapping
