"""The ten moments of section 4.5, exactly, and their form in table 2."""

import numpy as np
from numpy.typing import ArrayLike

from firmvol.errors import InputError
from firmvol.models.gourio.linear import state_space, state_variances
from firmvol.models.gourio.parameters import Parameters

MOMENTS = (
    "investment",
    "profit",
    "investment_profit",
    *(f"investment_{lag}" for lag in (1, 2, 3)),
    *(f"profit_{lag}" for lag in (1, 2, 3)),
    "growth_profit",
)
"""Var I/K, Var π/K, their covariance, the autocovariances of each at one to three years, and the
covariance of π/K with the growth of K over the next three years."""

# For each moment, its two variables (0 is I/K, 1 is π/K, 2 is growth) and the years between them.
_EARLIER = np.array([0, 1, 1, 0, 0, 0, 1, 1, 1, 1])
_LATER = np.array([0, 1, 0, 0, 0, 0, 1, 1, 1, 2])
_YEARS_AHEAD = np.array([0, 0, 0, 1, 2, 3, 1, 2, 3, 0])


def moments(p: Parameters) -> np.ndarray:
    """The ten covariances of section 4.5 in the linear model's stationary cross-section.

    Args:
        p: The model. Its default values are a Monte Carlo design, not the paper's estimates.

    Returns:
        An array in the order of `MOMENTS`. I/K and π/K are annual fractions.
    """
    return moments_by_shock(p) @ p.sigmas**2


def moments_by_shock(p: Parameters) -> np.ndarray:
    """[moment, shock], for shocks of unit variance. Cov(a·s(t+j), b·s(t)) is a′AʲΣb."""
    A, investment, profit, growth = state_space(p)
    # [years ahead, variable, state]: what each variable is expected to be, given today's state.
    ahead = np.empty((4, 3, len(A)))
    ahead[0] = investment, profit, growth
    for years in (1, 2, 3):
        np.dot(ahead[years - 1], A, out=ahead[years])
    later = ahead[_YEARS_AHEAD, _LATER]
    later[-1] += ahead[1, 2] + ahead[2, 2]  # growth is summed over three years
    return np.einsum("mi,sij,mj->ms", later, state_variances(p), ahead[0].take(_EARLIER, axis=0))


def as_correlations(covariances: ArrayLike) -> np.ndarray:
    """The ten moments as table 2 shows them: two standard deviations and eight correlations.

    `covariances` are those of section 4.5 in the paper's order, as `moments` gives them.
    """
    m = np.asarray(covariances, dtype=float)
    sd_investment, sd_profit = np.sqrt(m[:2])
    return m / _units(sd_investment, sd_profit, m[3] / m[0], m[4] / m[0])


def as_covariances(correlations: ArrayLike) -> np.ndarray:
    """The ten moments from a row of table 2.

    `correlations` are two standard deviations, of I/K and π/K, and then eight correlations. The
    result is the ten covariances of section 4.5, which `estimate` takes.
    """
    row = np.asarray(correlations, dtype=float)
    is_valid = row.shape == (10,) and (row[:2] > 0).all() and (np.abs(row[2:]) <= 1).all()
    if not is_valid or 3 + 4 * row[3] + 2 * row[4] <= 0:
        raise InputError(
            "A row of table 2 is two positive standard deviations and eight correlations that "
            f"can hold together; got {row}."
        )
    return row * _units(row[0], row[1], row[3], row[4])


def _units(sd_i: float, sd_profit: float, rho_1: float, rho_2: float) -> np.ndarray:
    # Table 2 omits the s.d. of growth, which to first order is that of three years' summed I/K.
    sd_growth = sd_i * np.sqrt(3 + 4 * rho_1 + 2 * rho_2)
    own_lags = [sd_i**2] * 3 + [sd_profit**2] * 3
    return np.array([sd_i, sd_profit, sd_i * sd_profit, *own_lags, sd_growth * sd_profit])
