"""Simulated firms, which check the solver's aggregates without its lattice or its chain."""

import math

import numpy as np
import pandas as pd

from firmvol.models.liu.productivity import state_drift, state_range, to_productivity, to_state
from firmvol.models.liu.stationary import SteadyState

BURN_IN, YEARS = 20, 30


def simulated_aggregates(steady: SteadyState, firms: int, rng: np.random.Generator) -> pd.DataFrame:
    """Means of capital, output and investment, and their standard errors.

    Firms follow the solved targets under Gaussian shocks, in pairs with opposite shocks.
    """
    p, lattice = steady.parameters, steady.lattice
    dt, (low, high) = lattice.dt, state_range(p)
    targets = lattice.capital_at(steady.position)
    # With this step the Euler scheme has the mean reversion and the variance of (33) exactly.
    reversion = -math.expm1(-p.theta * dt) / p.theta
    shock_sd = p.sigma * math.sqrt(-math.expm1(-2 * p.theta * dt) / (2 * p.theta))
    lost = -math.expm1(-p.delta * dt)

    x = np.full((2, firms // 2), to_state(p, p.mean), dtype=float)
    capital, totals = np.full(x.shape, steady.capital), np.zeros((3, *x.shape))
    steps = round(YEARS / dt)
    for step in range(-round(BURN_IN / dt), steps):
        shocks = shock_sd * rng.standard_normal(x.shape[1])
        x += reversion * state_drift(p, x) + [shocks, -shocks]
        x = high - np.abs(high - low - np.abs(x - low))  # reflection at both ends
        left = (1 - lost) * capital
        capital = np.maximum(left, np.interp(x, lattice.state, targets))
        if step >= 0:
            totals[0] += capital
            totals[1] += capital**p.alpha * to_productivity(p, x) ** (1 - p.alpha)
            totals[2] += (capital - left) * p.delta / lost
    pairs = pd.DataFrame(totals.mean(axis=1).T / steps, columns=["capital", "output", "investment"])
    return pd.DataFrame({"mean": pairs.mean(), "std_error": pairs.sem()})
