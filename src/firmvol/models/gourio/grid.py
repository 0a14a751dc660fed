"""Grids for equation (12) that follow the parameters."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.special import softmax

from firmvol.models.gourio.bellman import TAUCHEN_WIDTH, tauchen_chain
from firmvol.models.gourio.economy import Economy
from firmvol.numerics.checks import require_number, require_numbers
from firmvol.numerics.memory import require_memory


@dataclass(frozen=True)
class Grid:
    """`capital_step` is in log k, and `shock_step` in standard deviations of z_t's innovation.

    The grids reach `width` standard deviations beyond where firms' value lies. `tauchen_points`
    replaces the grid for z_t by the appendix's Markov chain, of `tauchen_width` deviations.
    """

    capital_step: float = 0.08
    shock_step: float = 0.5
    width: float = 6.0
    growth_points: int = 15
    tauchen_points: int | None = None
    tauchen_width: float = TAUCHEN_WIDTH

    def __post_init__(self) -> None:
        require_numbers(self, "capital_step shock_step", above=0, at_most=1)
        require_numbers(self, "width", above=TAUCHEN_WIDTH)
        require_numbers(self, "tauchen_width", above=0)
        require_numbers(self, "growth_points", at_least=3, at_most=100, whole=True)
        if self.tauchen_points is not None:
            require_numbers(self, "tauchen_points", at_least=2, whole=True)

    def states(self, e: Economy) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        """log k, log z_t, z_t's transition matrix, and weights that average over entrants."""
        require_number("entrant_width", e.entrant_width, below=self.width)
        # Desired capital is proportional to z_t^{γρ}, which shifts value towards high z_t.
        reach = self.width * e.sd_transitory
        top = reach + e.gamma * e.rho * e.sd_transitory**2
        margin = 3 + self.width * e.gamma * e.sigma_p
        lowest, highest = -e.gamma * e.rho * reach - margin, e.gamma * e.rho * top + margin
        highest += e.gamma * (e.sigma_t**2 + e.sigma_m**2) / (2 * (1 - e.nu))

        n_k = (highest - lowest) / self.capital_step
        n_z = (reach + top) / (self.shock_step * e.sigma_t) if e.sigma_t else 1
        n_z = self.tauchen_points or n_z
        size = 100 * n_k * (n_k + 3 * n_z) + 30 * n_z**2
        remedy = "Raise capital_step or shock_step, or use fewer tauchen_points."
        require_memory(size, "The firm's grid", remedy)
        log_k = math.log(e.steady_capital) + _multiples(self.capital_step, lowest, highest)
        if self.tauchen_points or e.sigma_t == 0:
            return log_k, *tauchen_chain(e, self.tauchen_points or 1, self.tauchen_width)

        log_z = _multiples(self.shock_step * e.sigma_t, -reach, top)
        # Unlike Tauchen's bins, densities at the nodes add no variance.
        transition = softmax(-(((log_z - e.rho * log_z[:, None]) / e.sigma_t) ** 2) / 2, axis=1)
        return log_k, log_z, transition, _entrant_weights(e, log_z)


def _multiples(step: float, low: float, high: float) -> np.ndarray:
    return step * np.arange(math.floor(low / step), math.ceil(high / step) + 1)


def _entrant_weights(e: Economy, log_z: np.ndarray) -> np.ndarray:
    if e.entrants == "stationary":
        return softmax(-((log_z / e.sd_transitory) ** 2) / 2)
    # The uniform law ends between nodes, so integrate a spline. Some weights are slightly negative.
    edge = e.entrant_width * e.sd_transitory
    return CubicSpline(log_z, np.eye(len(log_z))).integrate(-edge, edge) / (2 * edge)
