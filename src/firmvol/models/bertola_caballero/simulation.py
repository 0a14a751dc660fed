"""Simulated units, as yearly accounts."""

import math

import numpy as np
import pandas as pd

from firmvol.models.bertola_caballero.rule import Parameters
from firmvol.models.bertola_caballero.stationary import steady_state
from firmvol.numerics.accounts import balanced_panel, require_panel
from firmvol.numerics.checks import own_parameters

STEPS_A_YEAR = 24


def simulate_accounts(
    parameters: Parameters | None = None, firms: int = 2000, years: int = 30, seed: int = 0
) -> pd.DataFrame:
    """The yearly accounts of units drawn from the steady state, as an `annual` input table.

    Every unit starts with desired capital of one, and its size then follows a random walk. Within
    each step the lowest gap is drawn exactly, so no purchase falls between the steps.

    Args:
        parameters: By default those of section 4, with sigma_I = 0.6.
        firms: How many units. None enters or exits.
        years: How many years, numbered from 2001.
        seed: Of the random draws.

    Returns:
        One row for each `firm` and `year`, with money in units of that unit's capital. `sales` is
        K^alpha Z / P summed over the year, and so is `operating_income`. `net_capital` at the
        year's end is last year's plus `investment` less `depreciation`. `log_productivity` is
        log(Z / P) at the year's end.
    """
    require_panel(firms, years, seed)
    p, rng = own_parameters(parameters, Parameters), np.random.default_rng(seed)
    steady, dt = steady_state(p), 1 / STEPS_A_YEAR
    at_trigger = steady.rule.trigger / p.alpha  # revenue over capital, by (10)
    sd, kept = p.sigma * math.sqrt(dt), math.exp(-p.delta * dt)

    desired, gap = np.zeros(firms), rng.exponential(steady.mean_gap, firms)
    capital, revenue = np.exp(gap), at_trigger * np.exp(p.alpha * gap)
    sales, investment, depreciation, closing, productivity = np.zeros((5, years, firms))
    for year in range(years):
        for _ in range(STEPS_A_YEAR):
            growth = rng.normal(p.desired_growth * dt, sd, firms)
            move = -growth - p.delta * dt
            lowest = (move - np.sqrt(move**2 + 2 * sd**2 * rng.exponential(size=firms))) / 2
            bought = np.maximum(-(gap + lowest), 0)
            desired, gap = desired + growth, gap + move + bought
            # Purchases are dated at mid-step, so half a step's depreciation falls on them.
            purchase = math.sqrt(kept) * capital * np.expm1(bought)
            depreciation[year] += (1 - kept) * capital + (1 - math.sqrt(kept)) * purchase
            investment[year] += purchase
            capital = kept * capital + math.sqrt(kept) * purchase
            earlier, revenue = revenue, at_trigger * np.exp(desired + p.alpha * gap)
            sales[year] += dt * (earlier + revenue) / 2
        closing[year] = capital
        productivity[year] = math.log(at_trigger) + (1 - p.alpha) * desired
    columns = {
        "sales": sales,
        "operating_income": sales,
        "investment": investment,
        "net_capital": closing,
        "depreciation": depreciation,
        "log_productivity": productivity,
    }
    return balanced_panel(columns)
