"""The nodes of capital and productivity. Arrays over both are [capital, productivity].

Nodes of log K are delta dt apart, so a step's depreciation moves a firm down exactly one node and
adds no numerical diffusion. A firm invests at the start of a step, and its node is the capital
that it then holds on average over the step.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from firmvol.models.liu.parameters import Grid, Parameters
from firmvol.models.liu.productivity import state_range, to_productivity
from firmvol.numerics.memory import require_memory

FEWEST_NODES = 20
MARGIN = 0.05
"""Of log capital, beyond what any firm holds in a steady state."""
ARRAYS_HELD = 10


@dataclass(frozen=True)
class Lattice:
    dt: float
    alpha: float
    delta: float
    capital: np.ndarray
    state: np.ndarray
    productivity: np.ndarray

    @cached_property
    def marginal_product(self) -> np.ndarray:
        return self.alpha * (self.productivity / self.capital[:, None]) ** (1 - self.alpha)

    def capital_at(self, position: np.ndarray) -> np.ndarray:
        """Capital at fractional nodes."""
        return np.interp(position, np.arange(len(self.capital)), self.capital)

    def cut_to(self, occupied: np.ndarray, margin: float = MARGIN) -> "Lattice":
        """Keep only the nodes of capital within a margin of the occupied ones."""
        margin = max(margin, 2 * self.delta * self.dt)
        low, high = np.log(self.capital[occupied][[0, -1]])
        near = np.abs(np.log(self.capital) - (low + high) / 2) <= (high - low) / 2 + margin
        return replace(self, capital=self.capital[near])


def lattice_for(grid: Grid, *economies: Parameters, margin: float = MARGIN) -> Lattice:
    """One lattice for economies that differ only in sigma, and slightly in the mean.

    A firm at the lowest productivity expects nothing worse, so it invests as if it could resell,
    and no firm ever invests more than it would then. These two facts bound capital.
    """
    p = max(economies, key=lambda economy: economy.sigma)
    low, high = state_range(p)
    step = grid.spacing * min(economy.sigma for economy in economies) * math.sqrt(grid.dt)
    count = max(math.ceil((high - low) / step), FEWEST_NODES) if step else 1
    remedy = "Raise the grid's dt or spacing."
    require_memory(8 * ARRAYS_HELD * count**2, "The chain of productivity", remedy)
    state = low + (high - low) * (np.arange(count) + 0.5) / count
    productivity = to_productivity(p, state)

    log_step = p.delta * grid.dt
    bottom, top = np.log(p.frictionless_ratio * productivity[[0, -1]])
    margin += 2 * log_step
    nodes = (top - bottom + 2 * margin) / log_step
    require_memory(8 * ARRAYS_HELD * count * nodes, "The lattice of firms", remedy)
    capital = np.exp(np.arange(bottom - margin, top + margin, log_step))
    return Lattice(grid.dt, p.alpha, p.delta, capital, state, productivity)
