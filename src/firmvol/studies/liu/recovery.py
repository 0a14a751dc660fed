"""On the simulated economy: what the measures of volatility should find."""

import numpy as np
import pandas as pd

from firmvol.studies.liu.volatility import volatility_measures


def true_measures(firms: pd.DataFrame, truth: pd.DataFrame, fewest: int) -> pd.DataFrame:
    """The measures from the true shocks of the same firm-years, and the true `volatility`."""
    matched = firms.merge(truth, on=["firm", "year"], suffixes=("_estimated", ""))
    matched = matched.assign(shock=matched["shock"].where(matched["shock_estimated"].notna()))
    variance = matched["volatility"].where(matched["shock"].notna()) ** 2
    path = np.sqrt(variance.groupby(matched["year"]).mean())
    return volatility_measures(matched, fewest).assign(volatility=path)
