"""The computational appendix's method: a few nodes for each shock, and discrete k and ι."""

from dataclasses import dataclass

import numpy as np

from firmvol.models.gourio.bellman import (
    TAUCHEN_WIDTH,
    fixed_point,
    growth_nodes,
    interpolation_matrix,
    payout,
    tauchen_chain,
)
from firmvol.models.gourio.economy import Economy
from firmvol.models.gourio.firm import Firm
from firmvol.numerics.checks import require_numbers
from firmvol.numerics.memory import require_memory


@dataclass(frozen=True)
class AppendixGrid:
    """The paper gives the numbers of points, but no bounds.

    k is equally spaced up to `max_capital` steady states, and ι from −(1−δ) to `max_rate`. Capital
    that leaves the grid is put back at its end: this solver keeps the error that it is to measure.
    """

    max_capital: float = 10.0
    max_rate: float = 1.0
    capital_points: int = 100
    rate_points: int = 100
    tauchen_points: int = 6
    growth_points: int = 5
    tauchen_width: float = TAUCHEN_WIDTH

    def __post_init__(self) -> None:
        require_numbers(self, "max_capital", at_least=1)
        require_numbers(self, "max_rate tauchen_width", above=0)
        require_numbers(self, "capital_points rate_points tauchen_points", at_least=2, whole=True)
        require_numbers(self, "growth_points", at_least=1, at_most=100, whole=True)


def solve_on_appendix_grid(e: Economy, grid: AppendixGrid) -> Firm:
    choices = grid.capital_points * grid.rate_points
    size = 50 * choices * (grid.tauchen_points + grid.growth_points) + 40 * grid.tauchen_points**2
    require_memory(size, "The appendix's grid", "Use fewer capital_points or rate_points.")
    k = np.linspace(0, grid.max_capital * e.steady_capital, grid.capital_points + 1)[1:]
    rates = np.linspace(e.delta - 1, grid.max_rate, grid.rate_points)
    log_z, transition, entrants = tauchen_chain(e, grid.tauchen_points, grid.tauchen_width)
    log_growth, weights = growth_nodes(e, grid.growth_points)

    installed = np.outer(1 - e.delta + rates, k).ravel()
    over_growth = sum(
        weight * interpolation_matrix(k, installed / np.exp(node))
        for node, weight in zip(log_growth, weights, strict=True)
    )
    payouts = payout(e, k[:, None], log_z, rates[:, None, None])

    def by_choice(j: np.ndarray) -> np.ndarray:
        return payouts + e.discount * (over_growth @ (j @ transition.T)).reshape(payouts.shape)

    value = fixed_point(
        lambda j: by_choice(j).max(axis=0),
        guess=payouts.max(axis=0),
        discount=e.discount * weights.sum(),
        anchor=(len(k) // 2, len(log_z) // 2),
    )
    return Firm(e, k, log_z, transition, entrants, value, rates[by_choice(value).argmax(axis=0)])
