"""The counterfactual of section 6.3 under each choice that the paper leaves open, and by grid."""

from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from firmvol.errors import FirmvolError
from firmvol.models.gourio.appendix_grid import AppendixGrid
from firmvol.models.gourio.counterfactual import (
    FittedProcess,
    fit_ar1,
    misfitted,
    simulate_firms,
    wage_gain,
)
from firmvol.models.gourio.economy import Economy
from firmvol.models.gourio.entry import frictionless_wage, wage
from firmvol.models.gourio.firm import solve_firm
from firmvol.models.gourio.grid import Grid

Record = dict[str, Any]


def experiment(
    e: Economy, grid: Grid, firms: int, years: int, seed: int, hold: bool = False
) -> Record:
    """Simulate the true economy, fit the AR(1), and remove adjustment costs from both.

    `hold` keeps entrants' capital at its first level.
    """
    rng = np.random.default_rng(seed)
    history = simulate_firms(solve_firm(e, grid), firms, years, rng)
    process = fit_ar1(history, e.theta)
    return process._asdict() | gains(e, process, grid, hold)


def choices(e: Economy) -> dict[str, Record]:
    """The later rows of the table `wage_gains`, as changes to the arguments of `experiment`."""
    return {
        "No mean growth in size": {"e": e.without_mean_growth()},
        "Entrants from the stationary law": {"e": replace(e, entrants="stationary")},
        "Cost centred on zero": {"e": replace(e, cost_centre="zero")},
        "Entrants buy their capital": {"e": replace(e, entrants_buy_capital=True)},
        "Entrants' capital held fixed": {"hold": True},
        "Panel of 27 years": {"years": 27},
        "Panel of 10 years": {"years": 10},
        "σ_t = 0.27, from table 4": {"e": replace(e, sigma_t=0.27)},
        "ψ = 15, from η = 3 = ψδ": {"e": replace(e, psi=15.0)},
    }


def variation(name: str, arguments: Record) -> Record:
    """A variation that has no solution at the user's settings leaves its reason in the table."""
    try:
        return {"choice": name, **experiment(**arguments)}
    except FirmvolError as error:
        return {"choice": f"{name}. Not solved: {error}"}


def gains(
    e: Economy, process: FittedProcess, grid: Grid | AppendixGrid, hold: bool = False
) -> Record:
    """The wage gain in percent, in the true economy and in the one with the fitted AR(1)."""
    economies = {"true": e, "misfitted": misfitted(e, process)}
    return {name: 100 * wage_gain(each, grid, hold) for name, each in economies.items()}


def gains_by_grid(
    e: Economy, process: FittedProcess, grid: Grid, appendix: dict[str, list[float]]
) -> pd.DataFrame:
    """`gains` on fine grids, and on the appendix's for each pair of bounds in `appendix`."""
    finer = Grid(grid.capital_step / 2, grid.shock_step / 2, grid.width + 2, 25)
    fine_grids = {
        "As set": grid,
        "Twice as fine, and wider": finer,
        "6 nodes for z_t, capital converged": replace(grid, tauchen_points=6),
    }
    rows = [{"grid": name, **gains(e, process, each)} for name, each in fine_grids.items()]
    exact = {
        name: 100 * (frictionless_wage(each) / wage(each, grid) - 1)
        for name, each in (("true", e), ("misfitted", misfitted(e, process)))
    }
    rows.insert(1, {"grid": "As set, with the closed form at ψ = 0", **exact})
    for rate, capital in product(appendix["max_rate"], appendix["max_capital"]):
        bounds = {"max_capital": capital, "max_rate": rate}
        name = f"Appendix, k ≤ {capital:g} steady states, I/K ≤ {rate:g}"
        rows.append({"grid": name, **gains(e, process, AppendixGrid(capital, rate)), **bounds})
    return pd.DataFrame(rows)
