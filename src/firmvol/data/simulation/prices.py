"""Made-up macro series for which no installed package has a real one. They follow the real CPI."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from firmvol.data.public.bundled import macrodata

FIRST_YEAR = 1947
"""Early enough to price the oldest machines of the first simulated firms."""


def consumer_prices() -> pd.Series:
    """The yearly CPI, taken back before 1959 at 2% inflation."""
    cpi = macrodata("cpi")
    yearly = cpi.groupby(cpi.index.year).mean()
    years = np.arange(FIRST_YEAR, yearly.index[-1] + 1)
    before = (years - yearly.index[0]).clip(max=0)
    prices = yearly.reindex(years).bfill() * 1.02**before
    return prices.set_axis(pd.PeriodIndex(years.astype(str), freq="Y"))


def investment_deflator() -> pd.Series:
    """Investment goods get 0.7% a year cheaper than consumption; 100 in 2000."""
    return _trending(100.0, -0.007)


def wage_index() -> pd.Series:
    """Dollars a year, with real wages rising by 0.5% a year."""
    return _trending(32_000.0, 0.005)


def _trending(in_2000: float, real_growth: float) -> pd.Series:
    prices = consumer_prices()
    trend = np.exp(real_growth * (prices.index.year.to_numpy() - 2000))
    return in_2000 * trend * prices / prices["2000"]


SIMULATED_SERIES: dict[str, Callable[[], pd.Series]] = {
    "investment_deflator": investment_deflator,
    "wage_index": wage_index,
}
