"""The wage at which free entry holds: condition (4) of section 6.1."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from firmvol.errors import SolverError
from firmvol.models.gourio.economy import Economy
from firmvol.models.gourio.firm import solve_firm
from firmvol.models.gourio.frictionless import frictionless_entry_value
from firmvol.models.gourio.grid import Grid


class Entry(NamedTuple):
    """`scale`, A2^{1/(1−θ)}, turns capital and values at A2 = 1 into goods; `capital` is K_in."""

    wage: float
    scale: float
    capital: float


def wage(e: Economy, grid: Grid | None = None) -> float:
    """The wage at which an entrant's value equals the cost of entry.

    It needs no distribution of firms, and exists even if aggregates do not.

    Args:
        e: The economy.
        grid: The grids' steps and widths.

    Returns:
        The wage, in goods a year.
    """
    return free_entry(e, solve_firm(e, grid).entry_value).wage


def frictionless_wage(e: Economy) -> float:
    """The wage that the economy would have with ψ = 0, in closed form.

    At that wage, entering the economy `e` is just worth its cost. It is in units of output.
    """
    return free_entry(e, partial(frictionless_entry_value, e)).wage


def free_entry(e: Economy, entry_value: Callable[[float], float]) -> Entry:
    """Solve scale × j(K_in / scale) = the cost of entry, given j at A2 = 1."""
    k = e.steady_capital
    # One pass suffices unless K_in is fixed in goods, when k moves with the wage.
    for _ in range(500):
        net_value = entry_value(k) - e.entrants_buy_capital * k
        if net_value <= 0:
            raise SolverError("Entrants are worth less than their capital. Lower entrant_capital.")
        scale = e.entry_cost / net_value
        if e.entrant_capital is None or math.isclose(scale * k, e.entrant_capital, rel_tol=1e-11):
            a2 = scale ** (1 - e.theta)  # = (1−ν)(ν/w)^{ν/(1−ν)}
            return Entry(e.nu * ((1 - e.nu) / a2) ** ((1 - e.nu) / e.nu), scale, scale * k)
        k = e.entrant_capital / scale
    raise SolverError("No wage stops entry, as K_in alone repays its cost. Lower entrant_capital.")
