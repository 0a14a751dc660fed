"""Refuse a parameter that is out of range, in the same words for every model."""

import math
from collections.abc import Collection
from numbers import Integral, Real
from typing import Any, TypeVar

from firmvol.errors import InputError

P = TypeVar("P")


def require_that(holds: bool, name: str, value: object, rule: str) -> None:
    """Raise unless the rule holds; `rule` completes the sentence "`name` must be ..."."""
    if not holds:
        raise InputError(f"{name} must be {rule}; got {value!r}.")


def own_parameters(given: P | None, kind: type[P]) -> P:
    """A model's parameters, or its defaults for None. Several models' classes share one name."""
    if not isinstance(given, kind | None):
        wanted, got = (f"{x.__module__}.{x.__name__}" for x in (kind, type(given)))
        raise InputError(f"parameters must be a {wanted}, or None for the defaults; got a {got}.")
    return given or kind()


def require_choice(name: str, value: object, choices: Collection[object]) -> None:
    require_that(value in tuple(choices), name, value, f"one of {', '.join(map(str, choices))}")


def require_number(
    name: str,
    value: Any,
    *,
    above: float = -math.inf,
    at_least: float = -math.inf,
    below: float = math.inf,
    at_most: float = math.inf,
    whole: bool = False,
) -> None:
    """Raise unless `value` is a finite number within the limits given."""
    is_number = isinstance(value, Integral if whole else Real)
    if is_number and above < value < below and at_least <= value <= at_most:
        return
    limits = {"above": above, "at least": at_least, "below": below, "at most": at_most}
    span = " and ".join(f"{words} {end:g}" for words, end in limits.items() if math.isfinite(end))
    kind = "a whole number" if whole else "a finite number"
    require_that(False, name, value, f"{kind}, {span}" if span else kind)


def require_numbers(owner: object, names: str, **limits: Any) -> None:
    """`require_number` for each field of `owner` in `names`, which spaces separate."""
    for name in names.split():
        require_number(name, getattr(owner, name), **limits)


def is_pair(value: object) -> bool:
    return isinstance(value, Collection) and not isinstance(value, str) and len(value) == 2


def require_pair(name: str, value: Any) -> tuple[float, float]:
    """The two ends of a range as a tuple, from any sequence of two finite, rising numbers."""
    are_numbers = is_pair(value) and all(isinstance(end, Real) for end in value)
    low, high = value if are_numbers else (math.nan, math.nan)
    is_rising = -math.inf < low < high < math.inf
    require_that(is_rising, name, value, "two finite numbers, the lower first")
    return low, high
