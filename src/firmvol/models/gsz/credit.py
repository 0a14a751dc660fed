"""Risky bonds (eq. 13-18): what each choice (k', b') raises today and leaves to owners tomorrow.

Under aggregate risk next quarter's debt capacity b̄ is a linear function of a'ψ(w') and p⁻',
and so very nearly normal. Default is integrated against that normal in closed form. With a few
quadrature nodes instead, firms would borrow exactly up to the worst node and then default, at
no charge, on every shock beyond it.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import njit

from firmvol.models.gsz.chain import Draws
from firmvol.models.gsz.economy import Economy, Prices

# Without aggregate risk firms borrow exactly up to a threshold; rounding must not tip them over.
DEFAULT_TOLERANCE = 1e-12
# With it they keep a margin, whose optimum lies among these numbers of standard deviations.
SAFETY_MARGINS = np.array([3.25, 2.75, 2.25, 1.75, 1.25])
NEGLIGIBLE_TAIL = 6.0  # standard deviations


class Outlook(NamedTuple):
    """What is known today of next quarter. Moments are weighted by its marginal utility."""

    draws: Draws
    discount: float  # β E[1/w'], so that a safe bond costs w × discount
    profitability: float  # the mean of a'ψ(w')
    resale: float  # the mean of p⁻'
    covariance: np.ndarray  # of those two


class Bonds(NamedTuple):
    """Arrays over choices [i, k', b']. Values are in units of utility: goods over the wage."""

    debt: np.ndarray  # b'
    proceeds: np.ndarray  # q b'/w
    default_chance: np.ndarray
    continuation: np.ndarray  # η E[m V']/w


def foresee(economy: Economy, tomorrow: Prices, volatility: float = 1.0) -> Outlook:
    """The outlook of firms that know tomorrow's prices, when today's σ is `volatility` × σ̄."""
    return Outlook(
        draws=economy.chain.draws(volatility),
        discount=economy.parameters.beta / tomorrow.wage,
        profitability=economy.profitability(tomorrow),
        resale=tomorrow.resale,
        covariance=np.zeros((2, 2)),
    )


def price_bonds(economy: Economy, outlook: Outlook, next_value: np.ndarray) -> Bonds:
    """Price every choice, given next quarter's expected value E[V'/w'] over states."""
    p = economy.parameters
    capacity = economy.debt_capacity(outlook.draws.z, outlook.profitability, outlook.resale)
    risk = _capacity_risk(economy, outlook)
    debt = _debt_nodes(economy, capacity, risk)
    repayment, default_chance, value = _integrate(
        debt,
        capacity,
        risk,
        outlook.draws.chance,
        p.xi * economy.undepreciated,
        next_value,
        economy.worth[:, 1].copy(),
    )
    return Bonds(debt, outlook.discount * repayment, default_chance, p.beta * p.eta * value)


def _capacity_risk(economy: Economy, outlook: Outlook) -> np.ndarray:
    """The standard deviation of b̄[i, k', j] that is due to aggregate shocks."""
    on_profit = outlook.draws.z[:, None, :] * economy.capital_gamma[:, None]
    on_resale = economy.undepreciated[:, None]
    (profit, both), (_, resale) = outlook.covariance
    return np.sqrt(profit * on_profit**2 + 2 * both * on_profit * on_resale + resale * on_resale**2)


def _debt_nodes(economy: Economy, capacity: np.ndarray, risk: np.ndarray) -> np.ndarray:
    """Rising b'[i, k', b']: nodes at or just below each default threshold, and steps between.

    The price of a bond drops at every threshold, so that is where nearly all firms borrow.
    """
    if not economy.parameters.frictions:
        return np.zeros((*capacity.shape[:2], 1))
    grid = economy.grid
    margins = SAFETY_MARGINS if risk.any() else np.zeros(1)
    near = capacity[..., None] - risk[..., None] * margins
    lowest = near[:, :, 0, 0] - grid.savings_range * economy.profit_unit
    steps = [math.ceil(grid.savings_range / grid.worth_step), *economy.steps_between_nodes]
    nodes = [lowest[..., None]]
    for j, n_steps in enumerate(steps):
        start, end = nodes[-1][..., -1:], near[:, :, j, :1]
        nodes += [start + (end - start) * (np.arange(1, n_steps) / n_steps), near[:, :, j]]
    return np.concatenate(nodes, axis=2)


@njit(cache=True, error_model="numpy")
def _integrate(
    debt: np.ndarray,
    capacity: np.ndarray,
    risk: np.ndarray,
    chance: np.ndarray,
    bankruptcy_cost: np.ndarray,
    value: np.ndarray,
    worth_step: np.ndarray,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Expected repayment (eq. 17), chance of default and owners' value (eq. 23) of each choice."""
    repayment, default, owners = np.zeros_like(debt), np.zeros_like(debt), np.zeros_like(debt)
    for i, k, j in np.ndindex(capacity.shape):
        per_step, deviation = 1 / worth_step[k], float(risk[i, k, j])
        for b in range(debt.shape[2]):
            owed = debt[i, k, b]
            surplus = capacity[i, k, j] - owed
            solvent, worth, spread = _solvency(surplus, deviation)
            shortfall = solvent * worth - surplus
            recovered = max(0.0, (1 - solvent) * (owed - bankruptcy_cost[k]) - shortfall)
            repayment[i, k, b] += chance[i, j] * min(owed, solvent * owed + recovered)
            default[i, k, b] += chance[i, j] * (1 - solvent)

            # Default leaves net worth at its floor. Given solvency, two points match its moments.
            low = _interpolate(value, j, k, (worth - spread) * per_step)
            high = _interpolate(value, j, k, (worth + spread) * per_step)
            expected = (1 - solvent) * value[j, k, 0] + solvent * (low + high) / 2
            owners[i, k, b] += chance[i, j] * expected
    return repayment, default, owners


@njit(forceinline=True, error_model="numpy")
def _solvency(surplus: float, risk: float) -> tuple[float, float, float]:
    """For n' ~ N(surplus, risk²): the chance that n' ≥ 0, and its mean and s.d. if so."""
    if surplus >= NEGLIGIBLE_TAIL * risk - DEFAULT_TOLERANCE:
        return 1.0, surplus, risk
    if surplus <= -NEGLIGIBLE_TAIL * risk:
        return 0.0, 0.0, 0.0
    score = surplus / risk
    solvent = math.erfc(-score / math.sqrt(2)) / 2
    mills = math.exp(-score * score / 2) / math.sqrt(2 * math.pi) / solvent
    return solvent, surplus + risk * mills, risk * math.sqrt(1 - mills * (mills + score))


@njit(forceinline=True, error_model="numpy")
def _interpolate(value: np.ndarray, j: int, k: int, position: float) -> float:
    below = min(int(position), value.shape[2] - 2)
    return value[j, k, below] + (position - below) * (value[j, k, below + 1] - value[j, k, below])
