"""The investment policy of figure 5, over a wide range of capital and liquid assets."""

from dataclasses import replace

import numpy as np
import pandas as pd

from firmvol.models.gsz.choice import allocate
from firmvol.models.gsz.economy import Economy, Grid, Prices, typical_capital
from firmvol.models.gsz.parameters import Parameters
from firmvol.models.gsz.stationary import solve_firm

# In multiples of typical capital, wide enough to show firms that sell.
CAPITAL_RANGE = (0.08, 6.0)
LIQUID_ASSETS = np.linspace(-4.5, 2.0, 66)


def investment_policy(parameters: Parameters, grid: Grid, node: int) -> pd.DataFrame:
    """The likeliest k' at each (k, x) of a firm at productivity `node`, in the steady state.

    `action` is 1 if it buys, −1 if it sells and 0 if it waits. As in the paper's figure, x runs
    below the least that limited liability allows; `feasible` marks the rest.
    """
    economy = Economy(parameters, replace(grid, capital_range=CAPITAL_RANGE))
    p, capital = economy.parameters, economy.capital
    _, plan = solve_firm(economy, Prices(1.0, p.resale_price, 1.0))
    cost = economy.adjustment_cost(p.resale_price)
    one_firm_each = np.zeros((p.z_nodes, len(capital), 1))
    one_firm_each[node] = 1

    policies = []
    for liquid in typical_capital(p) * LIQUID_ASSETS:
        cash = np.full((len(capital), 1), liquid - p.dividend_floor)
        choice = allocate(plan.menu, cash, cost, one_firm_each).moves.argmax(axis=1)
        policy = {
            "liquid_assets": liquid,
            "capital": capital,
            "next_capital": capital[choice],
            "action": np.sign(economy.expansion[np.arange(len(capital)), choice]).astype(int),
            "feasible": liquid >= economy.liquid_assets(p.resale_price)[:, 0],
        }
        policies.append(pd.DataFrame(policy))
    return pd.concat(policies, ignore_index=True)
