"""The one rule that scores every published result."""

import math
import operator
import re
from decimal import Decimal

COMPARED = ("reproduced", "close", "differs")
VERDICTS = (*COMPARED, "calibrated", "needs data", "failed")

REPRODUCED_WITHIN = 0.05
CLOSE_WITHIN = 0.25
CORRELATION_CLOSE_WITHIN = 0.1

_COMPARISONS = {"<=": operator.le, ">=": operator.ge, "<": operator.lt, ">": operator.gt}
_BOUND = re.compile(r"(<=|>=|<|>)\s*(\S+)")
_RANGE = re.compile(r"\[(\S+),\s*(\S+)\]")


def verdict(
    published: str,
    value: float,
    data: str,
    *,
    std_error: float = 0.0,
    is_correlation: bool = False,
    calibrated: bool = False,
) -> str:
    """Score `value` against a number as printed, a bound (`< 0`) or a range (`[1, 2]`)."""
    if data == "simulated" or (math.isnan(value) and data != "model"):
        return "needs data"
    if calibrated and not math.isnan(value):
        return "calibrated"
    if not is_number(published):
        return "reproduced" if _holds(published, value) else "differs"
    target = float(published)
    # Rounded so that a gap of exactly 5% is not lost to binary fractions.
    gap = round(abs(value - target), 12)
    if gap <= round(max(_rounding(published), std_error, REPRODUCED_WITHIN * abs(target)), 12):
        return "reproduced"
    near = CORRELATION_CLOSE_WITHIN if is_correlation else CLOSE_WITHIN * abs(target)
    return "close" if gap <= round(near, 12) else "differs"


def verdicts_between(
    published: str, low: float, high: float, *, std_error: float = 0.0, is_correlation: bool = False
) -> set[str]:
    """The verdicts that values from `low` to `high` get, the best and the worst among them."""
    # A range may straddle the published number, so the point nearest to it is tried too.
    marks = bounds(published)
    inside = [min(max(mark, low), high) for mark in marks]
    return {
        verdict(published, value, "model", std_error=std_error, is_correlation=is_correlation)
        for value in (low, high, *inside)
    }


def bounds(published: str) -> list[float]:
    """The number, the bound, or the two ends of the range that `published` holds."""
    found = _RANGE.fullmatch(published)
    return [float(end) for end in (found.groups() if found else [published.lstrip("<>= ")])]


def is_number(published: str) -> bool:
    return not (_BOUND.fullmatch(published) or _RANGE.fullmatch(published))


def _holds(condition: str, value: float) -> bool:
    if bound := _BOUND.fullmatch(condition):
        return _COMPARISONS[bound[1]](value, float(bound[2]))
    low, high = condition.strip("[]").split(",")
    return float(low) <= value <= float(high)


def _rounding(printed: str) -> float:
    """Half a unit of the last digit printed."""
    return 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent)
