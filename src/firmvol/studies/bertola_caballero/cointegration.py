"""The long-run elasticities of capital, which test the functional forms (section 4)."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

from firmvol.estimators.dols import dynamic_ols

THEORY = {"log_output": 1.0, "log_user_cost": -1.0}


def cointegration(series: pd.DataFrame, **settings: Any) -> pd.DataFrame:
    """Dynamic OLS on `investment_series`, with p-values against THEORY: each alone, then `both`."""
    varying = [name for name in THEORY if series[name].std() > 1e-9]
    fit = dynamic_ols(series["log_capital"], series[varying], **settings)
    table = pd.DataFrame({"Theory": THEORY, "Estimate": fit.params, "Std. error": fit.std_errors})
    table["p-value"] = 2 * ndtr(-(table["Estimate"] - table["Theory"]).abs() / table["Std. error"])
    table.loc["both", "p-value"] = fit.p_value(THEORY) if len(varying) == len(THEORY) else np.nan
    return table
