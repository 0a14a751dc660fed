"""Aggregate investment from desired investment, equation (18)."""

from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike

from firmvol.errors import InputError, SolverError
from firmvol.models.bertola_caballero.appendix_b import advance_by_appendix_b
from firmvol.models.bertola_caballero.cross_section import advance, grid_for, stationary_density
from firmvol.numerics.checks import require_choice, require_number

_METHODS = {"exact": advance, "appendix_b": advance_by_appendix_b}
_MASS_TOLERANCE = 1e-6
SIGMA_RANGE = (0.02, 3.0)


def aggregate_investment(
    desired: ArrayLike, sigma: float = 0.6, start: float | None = None, method: str = "exact"
) -> np.ndarray:
    """Gamma = Gamma* + the change in the mean gap, for each year of `desired` (Gamma*).

    `sigma` is sigma_I. Before the first year the cross-section is stationary at the desired rate
    `start`, by default the mean of `desired`. Desired investment may be negative.
    """
    path = _as_path(desired)
    start = float(path.mean()) if start is None else start
    require_number("start (by default the mean of `desired`)", start, above=0)
    require_number("sigma", sigma, at_least=0)
    require_choice("method", method, _METHODS)
    if sigma == 0:
        # All units share one gap: desired capital's fall from its running peak.
        return np.diff(np.maximum.accumulate(np.cumsum(np.append(0, path))))

    grid = grid_for(path, sigma, start)
    density = stationary_density(grid.gaps, start, sigma)
    mean_gaps = [grid.mean(density)]
    for year, rate in enumerate(path, start=1):
        density = _METHODS[method](density, grid, rate, sigma)
        if not abs(grid.mass(density) - 1) < _MASS_TOLERANCE:
            raise SolverError(
                f"The {method} method left a mass of {grid.mass(density):.8f} on the grid in year "
                f"{year}. Check that desired investment is a fraction, and use the exact method."
            )
        density /= grid.mass(density)
        mean_gaps.append(grid.mean(density))
    # Investment cannot be negative; the quadrature's last digits can.
    return np.maximum(path + np.diff(mean_gaps), 0)


def _as_path(desired: ArrayLike) -> np.ndarray:
    with suppress(TypeError, ValueError):
        path = np.asarray(desired, dtype=float)
        if path.ndim == 1 and path.size and np.isfinite(path).all():
            return path
    raise InputError("`desired` must be a series of finite yearly rates, with no gaps.")


def matching_sigma(desired: ArrayLike, target_sd: float, start: float | None = None) -> float:
    """The sigma_I that gives investment this standard deviation; NaN if none in range does."""
    from scipy.optimize import brentq

    def excess_sd(sigma: float) -> float:
        return float(aggregate_investment(desired, sigma, start).std(ddof=1)) - target_sd

    if excess_sd(SIGMA_RANGE[0]) * excess_sd(SIGMA_RANGE[1]) > 0:
        return np.nan
    return brentq(excess_sd, *SIGMA_RANGE, xtol=1e-6)
