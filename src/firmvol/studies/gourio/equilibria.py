"""Table 5's economy with and without adjustment costs, and with and without mean growth."""

from dataclasses import asdict, replace
from typing import Any

from firmvol.models import gourio
from firmvol.models.gourio.aggregates import why_infinite


def equilibria(economy: gourio.Economy, grid: gourio.Grid) -> dict[str, Any]:
    """The four `cases`, and the `reason` why the first two have only a wage, if so."""
    cases = []
    for drift in (economy.drift, economy.without_mean_growth().drift):
        for psi in (economy.psi, 0.0):
            e = replace(economy, drift=drift, psi=psi)
            is_finite = not why_infinite(e)
            found = (
                asdict(gourio.equilibrium(e, grid)) if is_finite else {"wage": gourio.wage(e, grid)}
            )
            cases.append({"drift": drift, "psi": psi, **found})
    return {"cases": cases, "reason": why_infinite(economy)}
