"""Section 6.3: the gain from removing adjustment costs, in truth and under a misfitted AR(1)."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.interpolate import RegularGridInterpolator

from firmvol.errors import InputError
from firmvol.estimators.panel import panel_ols
from firmvol.models.gourio.appendix_grid import AppendixGrid, solve_on_appendix_grid
from firmvol.models.gourio.economy import ENTRY_WIDTH, Economy
from firmvol.models.gourio.entry import Entry, free_entry
from firmvol.models.gourio.firm import Firm, solve_firm
from firmvol.models.gourio.grid import Grid
from firmvol.numerics.memory import require_memory


class Histories(NamedTuple):
    """Logs of capital and profit at A2 = 1, by [year since entry, firm]."""

    log_capital: np.ndarray
    log_profit: np.ndarray


class FittedProcess(NamedTuple):
    """ρ and σ of equation (16). σ is in units of log profit: 1/(1−ν) times those of table 5."""

    rho: float
    sigma: float


def simulate_firms(firm: Firm, firms: int, years: int, rng: np.random.Generator) -> Histories:
    """A balanced panel of survivors. Exit is random, so they are a fair sample at every age."""
    require_memory(300 * firms * years, "The simulated economy", "Use fewer firms or years.")
    e, log_nodes = firm.economy, np.log(firm.k)
    policy = RegularGridInterpolator((log_nodes, firm.log_z), np.log(firm.installed))
    lowest, highest = [log_nodes[0], firm.log_z[0]], [log_nodes[-1], firm.log_z[-1]]
    if e.entrants == "uniform":
        log_zt = e.sd_transitory * rng.uniform(-ENTRY_WIDTH, ENTRY_WIDTH, firms)
    else:
        log_zt = e.sd_transitory * rng.standard_normal(firms)
    entry = free_entry(e, firm.entry_value)
    log_K, log_zp = np.full(firms, np.log(entry.capital / entry.scale)), np.zeros(firms)

    history = Histories(np.empty((years, firms)), np.empty((years, firms)))
    for year in range(years):
        iid, permanent, transitory = rng.standard_normal((3, firms))
        history.log_capital[year] = log_K
        history.log_profit[year] = (log_zp + log_zt + e.sigma_m * iid) / (
            1 - e.nu
        ) + e.theta * log_K
        state = np.column_stack([log_K - e.gamma * log_zp, log_zt])
        log_K = e.gamma * log_zp + policy(np.clip(state, lowest, highest))
        log_zp = log_zp + e.drift + e.sigma_p * permanent
        log_zt = e.rho * log_zt + e.sigma_t * transitory
    return history


def fit_ar1(history: Histories, curvature: float) -> FittedProcess:
    """Equations (15) and (16) by least squares with firm effects, given b = `curvature`."""
    z = history.log_profit - curvature * history.log_capital
    firm = np.broadcast_to(np.arange(z.shape[1]), z[1:].shape)
    data = pd.DataFrame({"firm": firm.ravel(), "z": z[1:].ravel(), "lagged": z[:-1].ravel()})
    rho = panel_ols(data, "z", ["lagged"], effects=["firm"]).params["lagged"]
    innovations = z[1:] - rho * z[:-1]
    return FittedProcess(float(rho), float(np.sqrt(innovations.var(axis=0, ddof=1).mean())))


def misfitted(e: Economy, process: FittedProcess) -> Economy:
    """The economy as the economist sees it. Firm effects only rescale firms, and so drop out."""
    if process.rho < 0:
        raise InputError(f"The fitted ρ is {process.rho:.2f}, below zero. Simulate more years.")
    sigma_t = process.sigma * (1 - e.nu)
    return replace(e, rho=process.rho, sigma_t=sigma_t, sigma_p=0.0, sigma_m=0.0, drift=0.0)


def wage_gain(
    e: Economy, grid: Grid | AppendixGrid | None = None, hold_entrant_capital: bool = False
) -> float:
    """The wage's rise, as a fraction, when ψ falls to zero.

    K_in follows the wage, unless `hold_entrant_capital` keeps it at its first level.
    """
    before = _entry(e, grid)
    k_in = before.capital if hold_entrant_capital else e.entrant_capital
    return _entry(replace(e, psi=0.0, entrant_capital=k_in), grid).wage / before.wage - 1


def _entry(e: Economy, grid: Grid | AppendixGrid | None) -> Entry:
    if isinstance(grid, AppendixGrid):
        return free_entry(e, solve_on_appendix_grid(e, grid).entry_value)
    return free_entry(e, solve_firm(e, grid).entry_value)
