"""The investment policy of figure 5, over a wide range of capital and liquid assets."""

from dataclasses import replace

import numpy as np
import pandas as pd

from firmvol.models.gsz.chances import choice_chances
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
    prices = Prices(1.0, p.resale_price, 1.0)
    _, plan = solve_firm(economy, prices)
    liquid, policies = typical_capital(p) * LIQUID_ASSETS, []
    for k, today in enumerate(capital):
        firm, bond, chance = choice_chances(economy, plan, prices, node, k, liquid)
        chances = np.zeros((len(liquid), len(capital)))
        np.add.at(chances, (firm, np.unravel_index(bond, plan.bonds.debt.shape)[1]), chance)
        choice = chances.argmax(axis=1)
        policy = {
            "liquid_assets": liquid,
            "capital": today,
            "next_capital": capital[choice],
            "action": np.sign(economy.expansion(k, choice)).astype(int),
            "feasible": liquid >= economy.liquid_assets(p.resale_price)[k, 0],
        }
        policies.append(pd.DataFrame(policy))
    return pd.concat(policies).sort_values(["liquid_assets", "capital"], ignore_index=True)
