"""Stock and Watson's dynamic OLS for a cointegrating regression."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from arch.unitroot.cointegration import DynamicOLS
from scipy.special import chdtrc

from firmvol.errors import InputError
from firmvol.estimators.results import Inference


@dataclass(frozen=True, repr=False)
class DynamicOLSFit(Inference):
    params: pd.Series
    std_errors: pd.Series
    covariance: pd.DataFrame
    nobs: int

    def p_value(self, null: dict[str, float]) -> float:
        """The Wald test that the named coefficients take these values."""
        names = list(null)
        gap = self.params[names] - pd.Series(null)
        return float(
            chdtrc(len(names), gap @ np.linalg.solve(self.covariance.loc[names, names], gap))
        )

    def __repr__(self) -> str:
        table = pd.DataFrame({"estimate": self.params, "std. error": self.std_errors})
        return f"Dynamic OLS, {self.nobs} observations\n{table.to_string()}"


def dynamic_ols(
    y: pd.Series, x: pd.DataFrame, leads: int, lags: int, bandwidth: int
) -> DynamicOLSFit:
    """Regress y on a constant, x, and leads and lags of the changes in x.

    Standard errors use the residuals' long-run variance, with Bartlett weights.
    """
    needed = leads + lags + 3 + x.shape[1] * (leads + lags + 2)
    if len(y) < needed:
        raise InputError(
            f"Dynamic OLS needs at least {needed} periods and has {len(y)}. "
            "Lengthen the sample, or use fewer leads and lags."
        )
    fit = DynamicOLS(y, x, leads=leads, lags=lags).fit(cov_type="unadjusted", bandwidth=bandwidth)
    names = list(x.columns)
    return DynamicOLSFit(
        fit.params[names], fit.std_errors[names], fit.cov.loc[names, names], len(fit.resid)
    )
