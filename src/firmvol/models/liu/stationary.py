"""The steady state (section 4.1), in which the interest rate is rho."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from firmvol.models.liu import distribution, firm
from firmvol.models.liu.lattice import Lattice, lattice_for
from firmvol.models.liu.parameters import Grid, Parameters
from firmvol.models.liu.productivity import Chain, chain
from firmvol.numerics.checks import own_parameters


@dataclass(frozen=True, repr=False, eq=False)
class SteadyState:
    """Aggregates are means over firms; arrays are over `capital_grid` and `productivity_grid`."""

    parameters: Parameters
    capital: float
    output: float
    lattice: Lattice
    chain: Chain
    waiting: np.ndarray
    position: np.ndarray
    cumulative: np.ndarray

    @property
    def investment(self) -> float:
        return self.parameters.delta * self.capital

    @property
    def consumption(self) -> float:
        return self.output - self.investment

    @property
    def capital_grid(self) -> np.ndarray:
        return self.lattice.capital

    @property
    def productivity_grid(self) -> np.ndarray:
        return self.lattice.productivity

    @cached_property
    def threshold(self) -> np.ndarray:
        """b(Z): a firm with less capital buys up to it."""
        target = self.lattice.capital_at(self.position)
        return firm.continuous_threshold(self.lattice, target, self.parameters.sigma)

    def threshold_at(self, z: ArrayLike) -> np.ndarray:
        """b(Z) between the nodes; NaN beyond them."""
        nodes = self.productivity_grid
        return np.interp(np.asarray(z), nodes, self.threshold, left=np.nan, right=np.nan)

    @cached_property
    def value(self) -> np.ndarray:
        """V(K, Z); the time step makes it too low by a share of about delta dt / 2."""
        return firm.firm_value(self.lattice, self.chain.moves, self.parameters.rho, self.waiting)

    @property
    def marginal_value(self) -> np.ndarray:
        """q = V_K, which is one wherever the firm invests."""
        return np.minimum(self.waiting, 1)

    @property
    def distribution(self) -> np.ndarray:
        """The share of firms at each node: g(K, Z) of (11)."""
        return np.diff(self.cumulative, axis=0, prepend=0).clip(min=0)

    @property
    def mean_productivity(self) -> float:
        return float(self.chain.stationary @ self.productivity_grid)

    @property
    def mean_threshold(self) -> float:
        """The capital stock if no firm held more than b(Z)."""
        return float(self.chain.stationary @ self.threshold)

    @property
    def overhang(self) -> float:
        """E[K - b(Z)]: the capital that firms would not buy today, but cannot sell."""
        return self.capital - self.mean_threshold

    def __repr__(self) -> str:
        names = ("capital", "output", "investment", "consumption", "mean_threshold", "overhang")
        lines = [f"{name:<16}{getattr(self, name):.5g}" for name in names]
        return "\n".join([f"Steady state at sigma = {self.parameters.sigma:g}", *lines])


def steady_state(p: Parameters | None = None, grid: Grid | None = None) -> SteadyState:
    """Solve the firm's problem (8) at r = rho, and find the distribution that it implies.

    Args:
        p: The economy; by default the paper's, before the rise in sigma.
        grid: The time step and the spacing of productivity.

    Returns:
        Aggregates per firm and year (`capital`, `output`, `investment`, `consumption`), the policy
        (`threshold`, `threshold_at`), `value`, and the `distribution` of firms.
    """
    p = own_parameters(p, Parameters)
    return solve_on(lattice_for(grid or Grid(), p), p)


def solve_on(lattice: Lattice, p: Parameters) -> SteadyState:
    shocks = chain(p, lattice.state, lattice.dt)
    waiting = firm.stationary_waiting(lattice, shocks.moves, p.rho)
    position = firm.target_position(waiting)
    cumulative = distribution.stationary_cumulative(lattice, shocks, position)
    distribution.require_inside(cumulative)
    capital, output = np.tensordot(distribution.aggregation_weights(lattice), cumulative).tolist()
    return SteadyState(p, capital, output, lattice, shocks, waiting, position, cumulative)
