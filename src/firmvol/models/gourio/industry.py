"""Section 3: sales in an industry whose firms have AR(1) shocks and fixed differences.

This is the linear model without permanent shocks, in which log sales are log z_T + ε_m + α log K.
"""

import numpy as np
import pandas as pd

from firmvol.errors import InputError
from firmvol.models.gourio.linear import IID, TRANSITORY, K, state_space, state_variances
from firmvol.models.gourio.parameters import Parameters
from firmvol.models.gourio.sample import simulate_states


def simulate_log_sales(p: Parameters, shocks: np.ndarray) -> np.ndarray:
    """[year, firm], each firm measured from its own long-run mean."""
    return simulate_states(p, shocks) @ _log_sales(p)


def sales_autocorrelations(p: Parameters, lags: int, total_sd: float = 0.0) -> pd.Series:
    """Corr(log sales(t), log sales(t + lag)) across firms, from lag 1.

    Fixed differences raise the s.d. of log sales to `total_sd`, if the shocks alone give less.
    """
    sales, transition = _log_sales(p), state_space(p).transition
    variance = np.tensordot(p.sigmas**2, state_variances(p), axes=1)
    powers = (np.linalg.matrix_power(transition, lag) for lag in range(lags + 1))
    covariances = pd.Series([sales @ power @ variance @ sales for power in powers])
    covariances += max(total_sd**2 - covariances[0], 0)
    return (covariances / covariances[0]).iloc[1:].rename_axis("lag")


def _log_sales(p: Parameters) -> np.ndarray:
    if p.sigma_p > 0:
        raise InputError("Sales have no long-run mean under permanent shocks. Set sigma_p to 0.")
    return TRANSITORY + IID + p.alpha * K
