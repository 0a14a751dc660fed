"""Steady states as tables: the aggregates, and the numbers of figures 7, 8 and 12."""

from dataclasses import replace

import numpy as np
import pandas as pd

from firmvol.models.liu.geometric import closed_form
from firmvol.models.liu.long_run import as_geometric
from firmvol.models.liu.parameters import Parameters
from firmvol.models.liu.stationary import SteadyState

AGGREGATES = ["mean_threshold", "overhang", "capital", "investment", "output", "consumption"]
FIGURE_12_SIGMAS = (0.2, 0.4)
LIKELY = 1e-3
"""Figures leave out this share of firms at each end of productivity."""


def aggregates(before: SteadyState, after: SteadyState) -> pd.DataFrame:
    """Each aggregate in both steady states, and its change in percent."""
    rows = [[getattr(steady, name) for steady in (before, after)] for name in AGGREGATES]
    table = pd.DataFrame(rows, index=AGGREGATES, columns=["before", "after"])
    return table.assign(change=100 * (table["after"] / table["before"] - 1))


def thresholds(before: SteadyState, after: SteadyState) -> pd.DataFrame:
    """Figure 7, where both economies have firms."""
    z = _likely_productivity(min(before, after, key=lambda s: s.parameters.sigma), 81)
    columns = {f"σ = {s.parameters.sigma:g}": s.threshold_at(z) for s in (before, after)}
    columns["With resale"] = before.parameters.frictionless_ratio * z
    return pd.DataFrame(columns, pd.Index(z, name="productivity"))


def value_surface(steady: SteadyState) -> pd.DataFrame:
    """Figure 8, on about 40 nodes each way."""
    z = _likely_productivity(steady, 41)
    k = np.linspace(steady.capital_grid[0], steady.threshold_at(z[-1]) * 1.2, 41)
    rows = np.unique(np.searchsorted(steady.capital_grid[:-1], k))
    columns = np.unique(np.searchsorted(steady.productivity_grid[:-1], z))
    i, j = (nodes.ravel() for nodes in np.meshgrid(rows, columns, indexing="ij"))
    return pd.DataFrame(
        {
            "capital": steady.capital_grid[i],
            "productivity": steady.productivity_grid[j],
            "value": steady.value[i, j],
            "marginal_value": steady.marginal_value[i, j],
            "threshold": steady.threshold[j],
        }
    )


def gap_densities(p: Parameters) -> pd.DataFrame:
    """Figure 12. With little depreciation a high sigma has no stationary density."""
    gap = pd.Index(np.linspace(0, 20, 1001), name="gap")
    solved = {s: closed_form(replace(as_geometric(p), sigma=s)) for s in FIGURE_12_SIGMAS}
    densities = {f"σ = {s:g}": c.density(gap) if c.zeta > 0 else np.nan for s, c in solved.items()}
    return pd.DataFrame(densities, gap)


def _likely_productivity(steady: SteadyState, points: int) -> np.ndarray:
    low, high = np.interp(
        [LIKELY, 1 - LIKELY], steady.chain.stationary.cumsum(), steady.productivity_grid
    )
    return np.linspace(low, high, points)
