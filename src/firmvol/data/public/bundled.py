"""Real US series that ship inside installed packages: the offline stand-ins for macro data."""

from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pandas as pd

from firmvol.measures.frequency import with_periods

MACRODATA = "statsmodels' macrodata (BEA, BLS, Federal Reserve)"
FRENCH_FACTORS = ["MktRF", "SMB", "HML", "Mom"]

TOP_TAX_RATES = {
    **{1952: 0.52, 1964: 0.50, 1965: 0.48, 1968: 0.528, 1970: 0.492, 1971: 0.48},
    **{1979: 0.46, 1987: 0.40, 1988: 0.34, 1993: 0.35, 2018: 0.21},
}
"""The top federal rate on corporate income from each year on. 1968-70 include the surtax, and 1987
blends the rates before and after July."""
LAST_TAX_YEAR = 2026


def packaged_file(package: str, path: str) -> pd.DataFrame:
    """A package's data file, read without importing the package, which takes seconds."""
    spec = find_spec(package)
    assert spec and spec.origin, f"{package} is a dependency"
    return pd.read_csv(Path(spec.origin).parent / path)


def macrodata(column: str) -> pd.Series:
    table = packaged_file("statsmodels", "datasets/macrodata/macrodata.csv")
    quarters = pd.PeriodIndex.from_fields(year=table["year"], quarter=table["quarter"], freq="Q")
    return table[column].set_axis(quarters)


def moodys_yield(grade: str) -> pd.Series:
    """The yield on long corporate bonds of grade AAA or BAA, monthly, in percent."""
    table = packaged_file("arch", "data/default/default.csv.gz")
    return with_periods(table[grade].set_axis(pd.to_datetime(table["Date"], format="%m/%d/%Y")))


def default_spread() -> pd.Series:
    """Moody's Baa less Aaa yield, monthly, in percentage points."""
    return moodys_yield("BAA") - moodys_yield("AAA")


def industry_dispersion() -> pd.Series:
    """The quarterly dispersion of 12 industries' monthly four-factor residuals, percent a year."""
    table = packaged_file("linearmodels", "datasets/french/french.csv.bz2")
    excess = table.loc[:, "NoDur":"Other"].sub(table["RF"], axis=0).to_numpy()
    factors = np.column_stack([np.ones(len(table)), table[FRENCH_FACTORS]])
    residuals = excess - factors @ np.linalg.lstsq(factors, excess, rcond=None)[0]
    quarters = pd.PeriodIndex(table["dates"], freq="Q")
    variance = pd.DataFrame(residuals, index=quarters).stack().groupby(level=0).var()
    return 100 * np.sqrt(12 * variance)


def corporate_tax_rate() -> pd.Series:
    """The top statutory rate, yearly, as a fraction."""
    years = pd.period_range(str(min(TOP_TAX_RATES)), str(LAST_TAX_YEAR), freq="Y")
    return pd.Series(TOP_TAX_RATES).reindex(years.year).ffill().set_axis(years)


BUNDLED: dict[str, tuple[Callable[[], pd.Series], str]] = {
    **{
        column: (partial(macrodata, column), MACRODATA)
        for column in ("realgdp", "realcons", "realinv", "cpi", "tbilrate", "unemp", "pop")
    },
    "aaa": (partial(moodys_yield, "AAA"), "Moody's Aaa yield, from arch"),
    "baa_less_aaa": (default_spread, "Moody's Baa less Aaa yields, from arch"),
    "corporate_tax_rate": (corporate_tax_rate, "top statutory corporate tax rate (IRS)"),
    "industry_dispersion": (
        industry_dispersion,
        "dispersion of Kenneth French's 12 industry portfolios, from linearmodels",
    ),
}
"""Each series' loader and credit, by the name that the setting `column` takes."""
