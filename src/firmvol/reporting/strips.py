"""Where a published claim and our range lie on a line that includes zero.

The scale is linear, so that a miss by a factor of five looks like one.
"""

import math
from typing import NamedTuple

from firmvol.reporting.scorecard import Row
from firmvol.reporting.verdicts import bounds

_MARGIN = 0.06


class Strip(NamedTuple):
    """Positions from 0 to 1. A published number has equal ends; `ours` is None if untested."""

    zero: float
    published: tuple[float, float]
    ours: float | None
    span: tuple[float, float] | None


def strip(row: Row) -> Strip:
    claimed = bounds(row["published"])
    cells = [] if row["standing"] == "none" else [row[name] for name in ("value", "low", "high")]
    ours = [float(cell) for cell in cells if cell]
    finite = [number for number in (0.0, *claimed, *ours) if math.isfinite(number)]
    first, width = min(finite), max(finite) - min(finite)
    if row["published"][0] in "<>":
        # Leave room on both sides of a bound, so that it reads as a side and not as an edge.
        room = 0.4 * width or 1.0
        first, last = min(first, claimed[0] - room), max(first + width, claimed[0] + room)
        width = last - first
        claimed.append(-math.inf if row["published"][0] == "<" else math.inf)

    def at(number: float) -> float:
        share = _MARGIN + (1 - 2 * _MARGIN) * (number - first) / (width or 1)
        return min(max(share, 0.0), 1.0)

    span = (at(min(ours)), at(max(ours))) if ours else None
    return Strip(at(0), (at(min(claimed)), at(max(claimed))), at(ours[0]) if ours else None, span)
