"""The law of motion of the distribution of firms (eq. 37), as a histogram.

Entrants inherit the states of the firms that exit, so η does not appear here.
"""

from typing import NamedTuple

import numpy as np
from numba import njit

from firmvol.errors import SolverError
from firmvol.models.gsz.chain import Draws
from firmvol.models.gsz.choice import Allocation
from firmvol.models.gsz.credit import DEFAULT_TOLERANCE
from firmvol.models.gsz.economy import Economy, Prices
from firmvol.models.gsz.firm import Plan, choose

EDGE_TOLERANCE = 1e-4  # the share of firms that may touch the edge of a grid


class Holdings(NamedTuple):
    """Firms at the end of a quarter. Net worth is not yet known, since it depends on prices."""

    mass: np.ndarray  # [i, k', b']
    debt: np.ndarray  # [i, k', b']
    draws: Draws


class Arrival(NamedTuple):
    """Firms at the start of a quarter, once they have repaid or renegotiated."""

    mass: np.ndarray  # [i, k, n]
    default_rate: float
    repaid: float  # by firms
    bankruptcy_costs: float  # the part of that which lenders lose
    overflow: float  # the share of firms whose net worth is above its grid


class Quarter(NamedTuple):
    """One quarter of the economy, from the holdings it inherits to those it leaves."""

    prices: Prices
    plan: Plan
    before: Holdings
    arrival: Arrival
    allocation: Allocation
    after: Holdings


def live_quarter(economy: Economy, before: Holdings, plan: Plan, prices: Prices) -> Quarter:
    arrival = arrive(economy, before, prices)
    allocation = choose(economy, plan, prices, arrival.mass)
    return Quarter(prices, plan, before, arrival, allocation, hold(plan, allocation))


def hold(plan: Plan, allocation: Allocation) -> Holdings:
    mass = allocation.chosen.sum(axis=0)
    # Rescaling returns the negligible mass that the choice step skips.
    return Holdings(mass / mass.sum(), plan.bonds.debt, plan.outlook.draws)


def arrive(economy: Economy, holdings: Holdings, prices: Prices) -> Arrival:
    """Draw z', settle debts (eq. 13-16) and split each firm between two nodes of net worth."""
    z, chance = holdings.draws
    capacity = economy.debt_capacity(z, economy.profitability(prices), prices.resale)
    bankruptcy_cost = economy.parameters.xi * economy.undepreciated
    return _arrive(holdings.mass, holdings.debt, capacity, chance, bankruptcy_cost, economy.worth)


@njit(cache=True, error_model="numpy")
def _arrive(
    held: np.ndarray,
    debt: np.ndarray,
    capacity: np.ndarray,
    chance: np.ndarray,
    bankruptcy_cost: np.ndarray,
    worth: np.ndarray,
) -> Arrival:
    top = worth.shape[1] - 1
    mass = np.zeros((len(chance), len(worth), top + 1))
    defaults = repaid = lost = overflow = 0.0
    for i, k, b in np.ndindex(held.shape):
        if held[i, k, b] == 0:
            continue
        for j in range(len(chance)):
            firms = held[i, k, b] * chance[i, j]
            surplus = capacity[i, k, j] - debt[i, k, b]
            repaid += firms * min(debt[i, k, b], capacity[i, k, j])
            if surplus < -DEFAULT_TOLERANCE:
                defaults += firms
                lost += firms * min(bankruptcy_cost[k], capacity[i, k, j])
            position = max(surplus, 0.0) / worth[k, 1]
            if position > top:
                overflow += firms
                position = top
            below = min(int(position), top - 1)
            mass[j, k, below] += firms * (below + 1 - position)
            mass[j, k, below + 1] += firms * (position - below)
    return Arrival(mass, defaults, repaid, lost, overflow)


def crowded_edges(economy: Economy, quarter: Quarter) -> list[str]:
    """The edges of the grids that constrain more than a negligible share of firms."""
    mass = quarter.after.mass
    # If equity is free, debt is often indeterminate, and its lowest node constrains no one.
    saving = mass[:, :, 0].sum() if economy.parameters.phi > 0 else 0.0
    shares = {
        "lowest capital": mass[:, : economy.grid.capital_density].sum(),
        "highest capital": mass[:, -1].sum(),
        "highest savings": saving + quarter.arrival.overflow,
    }
    return [edge for edge, share in shares.items() if share > EDGE_TOLERANCE]


def require_interior(economy: Economy, quarter: Quarter) -> None:
    if edges := crowded_edges(economy, quarter):
        raise SolverError(
            f"Firms reach the {' and the '.join(edges)} on the grid. "
            "Widen the grid's capital_range or savings_range."
        )
