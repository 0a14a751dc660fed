"""The firm's technology and balance sheet (eq. 8, 11, 15 and 22), laid out on grids.

A firm's state is (i, k, n): its productivity node, its capital, and its net worth above the
floor n̄. Its choice is (k', b'). Arrays over states are indexed [i, k, n], and arrays over
choices [i, k', b'].
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from firmvol.models.gsz.chain import Chain
from firmvol.models.gsz.parameters import Parameters
from firmvol.numerics.checks import require_numbers, require_pair, require_that
from firmvol.numerics.memory import require_memory

# Net worth has room for productivity to spread this much more widely than in the steady state.
VOLATILITY_ROOM = 1.25


@dataclass(frozen=True)
class Grid:
    """Numerical settings. All are relative to a typical firm, so they follow the parameters."""

    capital_density: int = 1  # nodes per quarter of depreciation
    capital_range: tuple[float, float] = (0.2, 2.8)  # multiples of typical capital
    worth_step: float = 1 / 16  # of net worth and of debt, in units of ψ(1)k^γ
    savings_range: float = 0.5  # how far debt reaches below the safe limit, in the same units
    smoothing: float = 1e-4  # τ, the scale of logit choice, over typical capital

    def __post_init__(self) -> None:
        require_numbers(self, "capital_density", at_least=1, whole=True)
        require_numbers(self, "worth_step savings_range smoothing", above=0)
        low, high = require_pair("capital_range", self.capital_range)
        require_that(0 < low < 1 < high, "capital_range", (low, high), "positive, with 1 inside it")


class Prices(NamedTuple):
    """What firms take as given in one quarter."""

    technology: float  # a
    resale: float  # p⁻
    wage: float  # w, which is also C/C_ss and the inverse of marginal utility


class Economy:
    def __init__(self, parameters: Parameters, grid: Grid) -> None:
        if not parameters.frictions:
            parameters = replace(parameters, xi=0, phi=0, dividend_floor=0, net_worth_floor=0)
        self.parameters = p = parameters
        self.grid = grid
        # A long chain takes minutes to build, so check the size before it as well as after.
        self._check_memory(z_span=0.0)
        self.chain = Chain(p)
        self._check_memory(z_span=np.ptp(self.chain.nodes))
        self.smoothing = grid.smoothing * typical_capital(p)

        self.capital = _capital_nodes(p, grid)
        self.undepreciated = (1 - p.delta) * self.capital
        self.capital_gamma = self.capital**p.gamma
        self.profit_unit = p.psi(1.0) * self.capital_gamma

        gaps = np.diff(self.chain.nodes)
        self.steps_between_nodes = np.maximum(1, np.rint(gaps / grid.worth_step)).astype(int)
        self.worth = self._worth_nodes(step=gaps[0] / self.steps_between_nodes[0])
        self.shape = (p.z_nodes, *self.worth.shape)

        # Matrices over [k, k']. Inaction lands exactly on a node, `capital_density` below k.
        idle = np.eye(len(self.capital), k=-grid.capital_density, dtype=bool)
        self.expansion = np.where(idle, 0, self.capital - self.undepreciated[:, None])
        self.fixed_cost = np.where(idle, 0, p.adjustment_cost * self.capital[:, None])
        self._purchases = np.maximum(self.expansion, 0)
        self._sales = np.maximum(-self.expansion, 0)

    def prices(self, shocks: np.ndarray, wage: float) -> Prices:
        """Prices when log a, log σ and log p⁻ are `shocks` away from their steady state."""
        return Prices(np.exp(shocks[0]), self.parameters.resale_price * np.exp(shocks[2]), wage)

    def profitability(self, prices: Prices) -> float:
        """a ψ(w): gross profit per unit of z k^γ (eq. 8)."""
        return float(prices.technology * self.parameters.psi(prices.wage))

    def investment(self, resale: float) -> np.ndarray:
        """Spending on capital goods, net of sales, for each move [k, k']."""
        return self._purchases - resale * self._sales

    def adjustment_cost(self, resale: float) -> np.ndarray:
        """ν g(k', k) of eq. 11, for each move [k, k']."""
        return self.fixed_cost + self.investment(resale)

    def debt_capacity(self, z: np.ndarray, profitability: float, resale: float) -> np.ndarray:
        """b̄[i, k', j] of eq. 15: the most that a firm can repay after drawing z[i, j]."""
        p = self.parameters
        profit = profitability * z[:, None, :] * self.capital_gamma[:, None]
        rest = resale * self.undepreciated - p.operating_cost * self.capital - p.net_worth_floor
        return profit + rest[:, None]

    def liquid_assets(self, resale: float) -> np.ndarray:
        """x[k, n] of eq. 22: net worth less the resale value of capital."""
        return self.worth + self.parameters.net_worth_floor - resale * self.undepreciated[:, None]

    def _worth_nodes(self, step: float) -> np.ndarray:
        """n[k, n]: equal steps from zero, which divide the gaps between the nodes of z.

        A firm that borrowed up to one of its default thresholds then lands on a node.
        """
        z = self.chain.nodes
        if not self.parameters.frictions:
            # Value is linear in net worth, so two nodes that span it are exact.
            return np.outer(4 * z[-1] * self.profit_unit + self.capital, [0, 1])
        top = VOLATILITY_ROOM * np.ptp(z) + self.grid.savings_range
        return np.outer(self.profit_unit, step * np.arange(np.ceil(top / step) + 1))

    def _check_memory(self, z_span: float) -> None:
        p, grid = self.parameters, self.grid
        low, high = grid.capital_range
        n_capital = grid.capital_density * np.log(high / low) / -np.log1p(-p.delta)
        n_worth = (z_span + grid.savings_range) / grid.worth_step + p.z_nodes
        require_memory(
            8 * n_capital * (10 * n_capital + 30 * p.z_nodes * n_worth),
            "The firm's problem",
            "Lower capital_density or z_nodes, or raise worth_step.",
        )


def typical_capital(p: Parameters) -> float:
    """Capital of a firm with z = 1 for ever, no adjustment costs and all the safe debt it can get.

    Owners discount by βη and lenders by β, so each pledged unit of payoff gains β(1 − η).
    """
    gain = p.beta * (1 - p.eta) if p.frictions else 0.0
    discount = p.beta * p.eta + gain
    resold = (p.beta * p.eta + gain * p.resale_price) * (1 - p.delta)
    user_cost = (1 - resold) / discount + p.operating_cost
    return float((p.gamma * p.psi(1.0) / user_cost) ** (1 / (1 - p.gamma)))


def typical_profit(p: Parameters) -> float:
    return float(p.psi(1.0) * typical_capital(p) ** p.gamma)


def _capital_nodes(p: Parameters, grid: Grid) -> np.ndarray:
    """A geometric grid through k = 1 whose ratio is a root of 1/(1 − δ)."""
    step = -np.log1p(-p.delta) / grid.capital_density
    low, high = np.log(typical_capital(p) * np.array(grid.capital_range)) / step
    return np.exp(step * np.arange(np.floor(low), np.ceil(high) + 1))
