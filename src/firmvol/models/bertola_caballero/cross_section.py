"""The cross-section of gaps s = log(installed / desired capital), in section 3.

While desired investment is Gamma*, a gap is a Brownian motion with drift -Gamma* and standard
deviation sigma_I, reflected at zero, where the unit invests.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr

from firmvol.numerics.memory import require_memory
from firmvol.numerics.quadrature import NODES_PER_PANEL, graded_rule

# Standard deviations beyond which a normal tail is ignored.
_TAIL = 7.0


@dataclass(frozen=True)
class Grid:
    """Quadrature nodes for the gap, and their weights."""

    gaps: np.ndarray
    weights: np.ndarray

    def mass(self, density: np.ndarray) -> float:
        return float(self.weights @ density)

    def mean(self, density: np.ndarray) -> float:
        return float(self.weights @ (self.gaps * density))


def grid_for(desired: np.ndarray, sigma: float, start: float) -> Grid:
    """A grid that holds the cross-section along this path of Gamma*, from rest at `start`."""
    # A gap is the largest fall of desired capital, net of depreciation, since any past date.
    long_ago = 2 * (_TAIL * sigma / start) ** 2
    spells = np.concatenate([[0], np.geomspace(1e-3, 1 + long_ago, 200)])
    dates = np.concatenate([-spells[::-1], 1 + np.arange(len(desired))])
    level = np.concatenate([-start * spells[::-1], np.cumsum(desired)])
    reach = max(
        np.max(level[:now] - level[now] + _TAIL * sigma * np.sqrt(dates[now] - dates[:now]))
        for now in range(len(spells) - 1, len(dates))
    )
    reach += _TAIL * sigma
    width = 2 * sigma
    remedy = "Use a sigma and a starting rate further from zero, or sigma = 0."
    require_memory(32 * (NODES_PER_PANEL * reach / width) ** 2, "The grid of gaps", remedy)
    steepest = max(start, np.abs(desired).max(initial=0))
    return Grid(*graded_rule(reach, first_width=sigma**2 / steepest, width=width))


def stationary_density(gaps: np.ndarray, desired: float, sigma: float) -> np.ndarray:
    """The exponential density (19), for a positive Gamma*."""
    xi = 2 * desired / sigma**2
    return xi * np.exp(-xi * gaps)


def advance(
    density: np.ndarray,
    grid: Grid,
    desired: float,
    sigma: float,
    years: float = 1.0,
    at: np.ndarray | None = None,
) -> np.ndarray:
    """The density `years` later, on the grid or `at` other increasing gaps.

    This solves (20)-(22) by the exact transition density, for Gamma* of either sign. Each row of
    a matrix is moved as one density.
    """
    x = grid.gaps
    y = (x if at is None else at)[:, None]
    mass = grid.weights * density
    xi, shift, sd = 2 * desired / sigma**2, desired * years, sigma * np.sqrt(years)
    scale = sd * np.sqrt(2 * np.pi)
    # Capped before it underflows, which is slow.
    moved = mass @ np.exp(-np.minimum(((y - x + shift) / sd) ** 2, 200) / 2).T / scale

    # Reflection adds an image of the normal and a tail term, both negligible far from zero.
    near = abs(shift) + (_TAIL + 1) * sd
    y, x, mass = y[y[:, 0] < near], x[x < near], mass[..., x < near]
    z = (y + x - shift) / sd
    reflected = np.exp(-xi * y - z**2 / 2) / scale + xi * np.exp(-xi * y + log_ndtr(-z))
    moved[..., : len(y)] += mass @ reflected.T
    return moved
