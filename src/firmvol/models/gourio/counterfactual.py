"""Section 6.3: the gain from removing adjustment costs, in truth and under a misfitted AR(1)."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from firmvol.errors import InputError
from firmvol.models.gourio.appendix_grid import AppendixGrid, solve_on_appendix_grid
from firmvol.models.gourio.economy import Economy
from firmvol.models.gourio.entry import Entry, free_entry
from firmvol.models.gourio.firm import Firm, solve_firm
from firmvol.models.gourio.grid import Grid
from firmvol.models.gourio.simulation import Firms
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
    """A balanced panel of survivors. Exit is random, so they are a fair sample at every age.

    It follows `firms` firms for `years` years under the solved policy `firm`, with draws from
    `rng`, and gives their log capital and log profit by year and firm.
    """
    require_memory(300 * firms * years, "The simulated economy", "Use fewer firms or years.")
    e, cohort = firm.economy, Firms(firm, firms, rng)
    history = Histories(np.empty((years, firms)), np.empty((years, firms)))
    for year in range(years):
        history.log_capital[year] = cohort.log_capital
        history.log_profit[year] = (
            cohort.advance() / (1 - e.nu) + e.theta * history.log_capital[year]
        )
    return history


def fit_ar1(history: Histories, curvature: float) -> FittedProcess:
    """Equations (15) and (16) by least squares with firm effects, given b = `curvature`.

    `history` is from `simulate_firms`. The result is the yearly persistence of log profitability,
    and the standard deviation of its shock.
    """
    z = history.log_profit - curvature * history.log_capital
    now, lagged = (part - part.mean(axis=0) for part in (z[1:], z[:-1]))
    rho = np.vdot(now, lagged) / np.vdot(lagged, lagged)
    return FittedProcess(
        float(rho), float(np.sqrt((now - rho * lagged).var(axis=0, ddof=1).mean()))
    )


def misfitted(e: Economy, process: FittedProcess) -> Economy:
    """The economy as the economist sees it. Firm effects only rescale firms, and so drop out.

    The result is `e` with its shocks replaced by the one AR(1), `process`, that `fit_ar1` gives.
    """
    if process.rho < 0:
        raise InputError(f"The fitted ρ is {process.rho:.2f}, below zero. Simulate more years.")
    sigma_t = process.sigma * (1 - e.nu)
    return replace(e, rho=process.rho, sigma_t=sigma_t, sigma_p=0.0, sigma_m=0.0, drift=0.0)


def wage_gain(
    e: Economy, grid: Grid | AppendixGrid | None = None, hold_entrant_capital: bool = False
) -> float:
    """The experiment of section 6.3: remove adjustment costs, and find the wage again.

    Args:
        e: The economy with its adjustment costs.
        grid: A `Grid`, or the `AppendixGrid` of the paper's own method.
        hold_entrant_capital: Keep K_in at its first level. Otherwise it follows the wage.

    Returns:
        The wage's rise when ψ falls to zero, as a fraction.
    """
    before = _entry(e, grid)
    k_in = before.capital if hold_entrant_capital else e.entrant_capital
    return _entry(replace(e, psi=0.0, entrant_capital=k_in), grid).wage / before.wage - 1


def _entry(e: Economy, grid: Grid | AppendixGrid | None) -> Entry:
    if isinstance(grid, AppendixGrid):
        return free_entry(e, solve_on_appendix_grid(e, grid).entry_value)
    return free_entry(e, solve_firm(e, grid).entry_value)
