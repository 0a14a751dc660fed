"""The firm's problem (8), solved for the marginal value of capital q = V_K.

Differentiating (10), and adding the constraint q <= 1 that (24) to (30) omit, gives

    min(1 - q, alpha (Z/K)^(1-alpha) - delta K q_K + mu q_Z + sigma^2 q_ZZ / 2 - (r + delta) q) = 0.

`waiting` is q for a firm that does not invest in this step. The firm buys until it falls to one.
"""

import math

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.special import zeta

from firmvol.models.liu.lattice import Lattice

OVERSHOOT = -zeta(0.5) / math.sqrt(2 * math.pi)
"""A barrier checked every dt acts like a continuous one 0.5826 sigma sqrt(dt) further away."""


def discounting(lattice: Lattice, r: float) -> tuple[float, float]:
    """The weights of a step's marginal product and of the next step's q."""
    user_cost = r + lattice.delta
    carried = math.exp(-user_cost * lattice.dt)
    annuity = (1 - carried) / user_cost if user_cost else lattice.dt
    return annuity, carried


def step_back(lattice: Lattice, moves: np.ndarray, r: float, later: np.ndarray) -> np.ndarray:
    """`waiting` one step before it is `later`."""
    annuity, carried = discounting(lattice, r)
    waiting = annuity * lattice.marginal_product
    waiting[0] += carried
    waiting[1:] += np.minimum(later[:-1], 1) @ (carried * moves.T)
    return waiting


def stationary_waiting(lattice: Lattice, moves: np.ndarray, r: float) -> np.ndarray:
    """The fixed point of `step_back`. Each node needs only the one below, so one sweep finds it."""
    annuity, carried = discounting(lattice, r)
    waiting = annuity * lattice.marginal_product
    q_below = np.ones(len(moves))
    for node in waiting:
        node += carried * (moves @ q_below)
        q_below = np.minimum(node, 1)
    return waiting


def target_position(waiting: np.ndarray) -> np.ndarray:
    """The fractional node at which `waiting` crosses one, for each productivity.

    Rounding it to a node would make aggregates jump with the interest rate.
    """
    below = ((waiting >= 1).sum(axis=0, dtype=np.int32) - 1).clip(0, len(waiting) - 2)
    columns = np.arange(waiting.shape[1])
    lower, upper = waiting[below, columns], waiting[below + 1, columns]
    return below + ((lower - 1) / (lower - upper)).clip(0, 1)


def continuous_threshold(lattice: Lattice, target: np.ndarray, sigma: float) -> np.ndarray:
    """b(Z) for a firm that can invest at any moment, from the targets of one that acts every dt.

    The shift turns an error of order sqrt(dt) into one of order dt.
    """
    shift = OVERSHOOT * sigma * math.sqrt(lattice.dt)
    return np.interp(lattice.state - shift, lattice.state, target)


def firm_value(lattice: Lattice, moves: np.ndarray, r: float, waiting: np.ndarray) -> np.ndarray:
    """V(K, Z), as its value at the lowest capital plus the integral of q."""
    annuity, carried = discounting(lattice, r)
    lowest = lattice.capital[0]
    profit = annuity * lowest * lattice.marginal_product[0] / lattice.alpha
    gain_from_investing = np.trapezoid(np.maximum(waiting - 1, 0), lattice.capital, axis=0)
    discount = math.exp(-r * lattice.dt)
    payout = profit + gain_from_investing - (discount - carried) * lowest
    at_lowest = np.linalg.solve(np.eye(len(moves)) - discount * moves, payout)
    q = np.minimum(waiting, 1)
    return at_lowest + cumulative_trapezoid(q, lattice.capital, axis=0, initial=0)
