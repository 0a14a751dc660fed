"""The solved economy of section 6.1 as figure 14 shows it, and the skew of its firms' sizes."""

import numpy as np
import pandas as pd
from scipy.interpolate import RegularGridInterpolator

from firmvol.models.gourio.economy import Economy
from firmvol.models.gourio.firm import Firm, solve_firm
from firmvol.models.gourio.grid import Grid
from firmvol.models.gourio.simulation import stationary_firms

CAPITAL = np.geomspace(1 / 4, 8, 61)  # in entrants' capital
DEVIATIONS = (-2, -1, 0, 1, 2)  # of log z_t, in standard deviations
SIMULATED_FIRMS = 4000


def tabulate(firm: Firm, surface: np.ndarray) -> pd.DataFrame:
    """`surface`, which is on the solver's grid, at the points of figure 14."""
    e = firm.economy
    at = RegularGridInterpolator((np.log(firm.k), firm.log_z), surface, method="pchip")
    log_k = np.log(CAPITAL * e.steady_capital)
    curves = {f"{n:+d} s.d.": at((log_k, n * e.sd_transitory)) for n in DEVIATIONS}
    return pd.DataFrame(curves, index=pd.Index(CAPITAL, name="capital"))


def mean_over_median_size(e: Economy, grid: Grid, rng: np.random.Generator) -> float:
    """Of capital, in a simulated cross-section with the stationary distribution of ages."""
    firms, _ = stationary_firms(solve_firm(e, grid), SIMULATED_FIRMS, rng)
    capital = np.exp(firms.log_capital)
    return capital.mean() / np.median(capital)
