"""The trend, hump and cycle of an annual series indexed by whole years."""

import numpy as np
import pandas as pd
from statsmodels.tsa.filters.hp_filter import hpfilter

from firmvol.errors import InputError
from firmvol.measures.frequency import checked_log, common_sample

FEWEST_YEARS = 20
"""Liu's and Gourio's claims on trends and cycles are about decades; a shorter series is no test."""


def output_cycle(gdp: pd.Series, smoothing: float) -> pd.Series:
    """Log annual GDP less its Hodrick-Prescott trend, filtered over all the years given."""
    if gdp.empty:
        raise InputError("Needs the macro series gdp.")
    annual = common_sample({"gdp": gdp}, "Y", None, None)["gdp"]
    cycle, _ = hpfilter(checked_log(annual).to_numpy(), smoothing)
    return pd.Series(cycle, index=pd.Index(annual.index.year, name="year"), name="gdp")


def trend_change(series: pd.Series) -> float:
    """The change in a linear trend from the first year to the last."""
    return 2 * _polynomial(series, 1)[-1]


def hump(series: pd.Series) -> float:
    """How far a fitted parabola's middle lies above the higher of its ends."""
    _, slope, curvature = _polynomial(series, 2)
    return -curvature - abs(slope)


def _polynomial(series: pd.Series, degree: int) -> np.ndarray:
    """Coefficients, constant first, in time scaled to run from −1 to 1."""
    series = series.dropna()
    if len(series) <= degree:
        return np.full(degree + 1, np.nan)
    return np.polynomial.Polynomial.fit(series.index, series.to_numpy(), degree).coef
