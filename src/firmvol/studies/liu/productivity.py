"""Tables A1 and A2 of Liu (2018): the production function, and the productivity it leaves."""

import logging
from typing import Any

import numpy as np
import pandas as pd

from firmvol.errors import SolverError
from firmvol.estimators.olley_pakes import olley_pakes
from firmvol.estimators.panel import panel_ols

logger = logging.getLogger(__name__)

ESTIMATES = ["observations", "beta_k", "beta_l", "returns_to_scale", "firms"]
ESTIMATES += ["beta_k_se", "beta_l_se", "ols_beta_k", "ols_beta_l"]
SUMMARY = ["observations", "mean", "sd", "skewness", "kurtosis", "p05", "p50", "p95"]


def estimate(firms: pd.DataFrame, **settings: Any) -> tuple[dict[str, float], np.ndarray]:
    """Table A1's ESTIMATES for a `production_sample`, and log productivity in its order."""
    try:
        fit = olley_pakes(firms, firm="firm", **settings)
    except SolverError as error:
        raise SolverError(
            f"These {len(firms):,} firm-years do not pin down the production function. {error}"
        ) from None
    ols = panel_ols(firms, "y", ["l", "k"])
    logger.info("%s", fit)
    row = {"observations": fit.nobs, "firms": fit.n_firms, "returns_to_scale": fit.params.sum()}
    for name in ("k", "l"):
        row[f"beta_{name}"], row[f"beta_{name}_se"] = fit.params[name], fit.std_errors[name]
        row[f"ols_beta_{name}"] = ols.params[name]
    return row, fit.productivity.to_numpy()


def summarise(log_productivity: pd.Series) -> dict[str, float]:
    """Table A2's SUMMARY of the level (42)."""
    level = np.exp(log_productivity.dropna())
    moments = [len(level), level.mean(), level.std(), level.skew(), level.kurt() + 3]
    return dict(zip(SUMMARY, [*moments, *level.quantile([0.05, 0.5, 0.95])], strict=True))
