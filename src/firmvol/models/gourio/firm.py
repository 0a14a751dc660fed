"""The firm's problem (12) with continuous investment, on grids fine and wide enough to converge."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from scipy.interpolate import CubicSpline

from firmvol.errors import SolverError
from firmvol.models.gourio.bellman import fixed_point, growth_nodes, payout, profit
from firmvol.models.gourio.economy import Economy
from firmvol.models.gourio.grid import Grid


@dataclass(frozen=True)
class Firm:
    """The solution at A2 = 1. `value` is j and `investment_rate` is ι, both [k, z_t]."""

    economy: Economy
    k: np.ndarray
    log_z: np.ndarray
    transition: np.ndarray
    entrants: np.ndarray
    value: np.ndarray
    investment_rate: np.ndarray

    @property
    def installed(self) -> np.ndarray:
        """(1 − δ + ι) k: next year's capital, before the permanent shock rescales it."""
        return (1 - self.economy.delta + self.investment_rate) * self.k[:, None]

    def entry_value(self, k: float) -> float:
        """j averaged over entrants, who start with capital k."""
        if not self.k[0] <= k <= self.k[-1]:
            raise SolverError("Entrants' capital is off the grid. Change entrant_capital.")
        return float(CubicSpline(np.log(self.k), self.value @ self.entrants)(math.log(k)))


def solve_firm(e: Economy, grid: Grid | None = None) -> Firm:
    """Solve the Bellman equation (12) by value iteration, with investment chosen continuously.

    Args:
        e: The economy.
        grid: The grids' steps and widths.

    Returns:
        The value and the investment rate on the grids, at the wage for which A2 = 1.
    """
    grid = grid or Grid()
    # How firms enter has no bearing on what they then do, so such economies share a solution.
    entry: tuple[str, ...] = (
        "entrants",
        "entrants_buy_capital",
        "entrant_capital",
        "entrant_width",
        "entry_cost",
    )
    entry += ("cost_centre",) * (e.psi == 0)
    shared = _solve(replace(e, **{name: getattr(Economy, name) for name in entry}), grid)
    log_k, log_z, transition, entrants = grid.states(e)
    value, rate = shared.value.copy(), shared.investment_rate.copy()
    return Firm(e, np.exp(log_k), log_z, transition, entrants, value, rate)


@lru_cache(maxsize=32)
def _solve(e: Economy, grid: Grid) -> Firm:
    log_k, log_z, transition, entrants = grid.states(e)
    k = np.exp(log_k)[:, None]
    log_growth, weights = growth_nodes(e, grid.growth_points)
    basis = CubicSpline(log_k, np.eye(len(log_k)))
    over_growth = sum(
        weight * basis(np.clip(log_k - node, log_k[0], log_k[-1]))
        for node, weight in zip(log_growth, weights, strict=True)
    )

    def step(j: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        continuation = CubicSpline(log_k, e.discount * over_growth @ j @ transition.T)
        log_installed = _best_capital(e, log_k, q=continuation(log_k, 1) / k)
        rate = np.exp(log_installed) / k - (1 - e.delta)
        return payout(e, k, log_z, rate) + _by_column(continuation, log_installed), rate

    guess = profit(e, k, log_z) + (1 - e.delta) * k
    anchor = int(np.abs(k - e.steady_capital).argmin()), int(np.abs(log_z).argmin())
    value = fixed_point(
        lambda j: step(j)[0], guess, e.discount * weights.sum(), anchor, is_smooth=True
    )
    firm = Firm(e, k[:, 0], log_z, transition, entrants, value, step(value)[1])
    _require_interior(firm)
    return firm


def _best_capital(e: Economy, log_k: np.ndarray, q: np.ndarray) -> np.ndarray:
    """log of the installed capital k⁺ that solves 1 + Φ′(ι) = q(k⁺, z_t), by [k, z_t].

    The condition is ψ/k = [q − 1 + ψ(1 − δ + ι₀)]/k⁺, whose right side does not involve k.
    """
    k = np.exp(log_k)[:, None]
    gain = q - 1 + e.psi * (1 - e.delta + e.free_rate)
    # The last node at which more capital pays; the running maximum smooths the grid's ends.
    falling = np.maximum.accumulate((gain / k)[::-1])[::-1]
    paying = np.column_stack([np.searchsorted(-side, -e.psi / k[:, 0]) for side in falling.T])
    below = np.clip(paying - 1, 0, len(k) - 2)
    left, right = (
        np.take_along_axis(gain, node, axis=0) - e.psi * k[node, 0] / k
        for node in (below, below + 1)
    )
    share = np.clip(left / np.maximum(left - right, 1e-100), 0, 1)
    return log_k[below] + share * (log_k[1] - log_k[0])


def _by_column(spline: CubicSpline, x: np.ndarray) -> np.ndarray:
    """Each column of the spline at its own column of points."""
    piece = np.clip(np.searchsorted(spline.x, x) - 1, 0, len(spline.x) - 2)
    cubic, square, linear, constant = spline.c[:, piece, np.arange(x.shape[1])]
    offset = x - spline.x[piece]
    return ((cubic * offset + square) * offset + linear) * offset + constant


def _require_interior(firm: Firm) -> None:
    """Firms at either end of the grid must head back into it."""
    installed = firm.installed
    if (installed[0] <= firm.k[0] * 1.000001).any() or (
        installed[-1] >= firm.k[-1] / 1.000001
    ).any():
        raise SolverError("Firms want capital beyond the ends of the grid. Raise the grid's width.")
