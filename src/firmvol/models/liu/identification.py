"""Section 5.5: how much of the fall in investment equilibrium undoes, and what r says of psi."""

import math

import numpy as np
import pandas as pd

from firmvol.models.liu.transitions import Transition


def first_year_effects(fixed_rate: Transition, by_psi: dict[float, Transition]) -> pd.DataFrame:
    """By psi, where 0 stands for the fixed rate, its limit.

    `undone` is the percentage of the fixed rate's fall in investment that equilibrium removes,
    and `slope` is the model's counterpart of beta_1 in (34). `impact_slope` is the same for the
    first time step alone.
    """
    paths = dict(sorted(({0.0: fixed_rate} | by_psi).items()))
    table = pd.DataFrame({psi: path.first_year for psi, path in paths.items()}).T
    rise = fixed_rate.after.parameters.sigma - fixed_rate.before.parameters.sigma
    return table.rename_axis("psi").assign(
        undone=100 * (1 - table["investment"] / table.loc[0.0, "investment"]),
        slope=table["rate"] / 100 / rise,
        impact_slope=[path.changes["rate"].iloc[0] / 100 / rise for path in paths.values()],
        surplus=[path.surplus for path in paths.values()],
    )


def matching_psi(slopes: pd.Series, target: float) -> float:
    """The lowest psi at which the slope is `target`, between those solved; NaN if none is."""
    psi, gap = slopes.index.to_numpy(), slopes.to_numpy() - target
    for left in np.flatnonzero(gap[:-1] * gap[1:] <= 0):
        share = gap[left] / (gap[left] - gap[left + 1])
        return float(psi[left] + share * (psi[left + 1] - psi[left]))
    return math.nan
