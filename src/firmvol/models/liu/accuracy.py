"""Evidence that the steady state is right: finer grids, a closed form and simulated firms."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd

from firmvol.models.liu.geometric import closed_form
from firmvol.models.liu.parameters import Grid, Parameters
from firmvol.models.liu.simulation import simulated_aggregates
from firmvol.models.liu.stationary import SteadyState, steady_state

GEOMETRIC_REACH = 12
"""Bounds on log Z, in sigmas: too far for firms in the middle to feel them."""


def convergence(p: Parameters, sigma: float, grid: Grid) -> pd.DataFrame:
    """Both steady states on time steps from 8 times to half of that of `grid`."""
    rows = []
    for dt in grid.dt * np.array([8, 4, 2, 1, 0.5]):
        before, after = (
            steady_state(replace(p, sigma=s), replace(grid, dt=dt)) for s in (p.sigma, sigma)
        )
        rows.append(
            {
                "dt": dt,
                "nodes": after.waiting.size,
                "threshold_after": float(after.threshold_at(p.mean)),
                "capital_before": before.capital,
                "capital_after": after.capital,
                "capital_change": 100 * (after.capital / before.capital - 1),
            }
        )
    table = pd.DataFrame(rows)
    capital = table[["capital_before", "capital_after"]]
    table["gap_to_finest"] = 100 * (capital / capital.iloc[-1] - 1).abs().max(axis=1)
    return table


def against_closed_form(p: Parameters, grid: Grid) -> pd.DataFrame:
    """The solver given geometric Brownian motion without drift, at the middle productivity.

    Without drift, firms of one productivity have the K / Z of all firms weighted by Z.
    """
    reach = math.exp(GEOMETRIC_REACH * p.sigma)
    p = replace(p, process="geometric", drift=0.0, bounds=(p.mean / reach, p.mean * reach))
    steady, exact = steady_state(p, grid), closed_form(p)
    middle = len(steady.productivity_grid) // 2
    z = steady.productivity_grid[middle]
    ratio, shares = steady.capital_grid / z, steady.distribution[:, middle]
    solved = {
        "threshold": steady.threshold[middle] / z,
        "capital": np.average(ratio, weights=shares),
        "output": np.average(ratio**p.alpha, weights=shares),
    }
    return pd.DataFrame({"solver": solved, "check": {n: getattr(exact, n) for n in solved}})


def against_simulation(steady: SteadyState, firms: int, rng: np.random.Generator) -> pd.DataFrame:
    simulated = simulated_aggregates(steady, firms, rng).rename(columns={"mean": "check"})
    simulated.insert(0, "solver", [getattr(steady, name) for name in simulated.index])
    return simulated


def solver_checks(
    p: Parameters, sigma: float, grid: Grid, firms: int, rng: np.random.Generator
) -> pd.DataFrame:
    """Both checks for both steady states, with the solver's `gap` to each in percent."""
    checks = {}
    for economy in (p, replace(p, sigma=sigma)):
        steady = steady_state(economy, grid)
        checks["Closed form", economy.sigma] = against_closed_form(economy, grid)
        checks["Simulated firms", economy.sigma] = against_simulation(steady, firms, rng)
    table = pd.concat(checks, names=["against", "sigma", "quantity"]).reset_index()
    table["gap"] = 100 * (table["solver"] / table["check"] - 1)
    return table.sort_values("against", kind="stable", ignore_index=True)
