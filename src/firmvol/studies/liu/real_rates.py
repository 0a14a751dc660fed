"""Expected inflation and the real interest rate, as in Liu (2018), section 5.5."""

import numpy as np
import pandas as pd
from statsmodels.tsa.arima.model import ARIMA

from firmvol.errors import InputError
from firmvol.measures.frequency import PERIODS_A_YEAR, averaged, checked_log, common_sample

FEWEST_YEARS = 10


def year_end(series: pd.Series) -> pd.Series:
    """December's value, or that of the shortest period that the series has around it."""
    if series.empty:
        return averaged(series, "Y")
    own = series.index.freqstr[0]
    series = averaged(series, own if own in PERIODS_A_YEAR else "M")
    last = series[series.index.asfreq("M", "end").month == 12]
    return last.set_axis(last.index.asfreq("Y"))


def expected_inflation(cpi: pd.Series, first: int | None, last: int | None) -> pd.Series:
    """E(t) of log inflation from December t to December t + 1, by an ARMA(1,1) on these years."""
    if cpi.empty:
        raise InputError("Needs the macro series cpi.")
    log_cpi = checked_log(year_end(cpi).rename("cpi"))
    change = log_cpi - log_cpi.shift(freq="Y")
    inflation = common_sample({"cpi": change}, "Y", first, last)["cpi"]
    if len(inflation) < FEWEST_YEARS:
        raise InputError(
            f"Expected inflation needs {FEWEST_YEARS} years of the series cpi, and the sample has "
            f"{len(inflation)}. Lengthen the sample, or give cpi another source under `macro`."
        )
    # In percent, because the optimiser stops early on a tiny variance.
    fit = ARIMA(100 * inflation.to_numpy(), order=(1, 0, 1)).fit()
    forecasts = fit.predict(start=1, end=len(inflation)) / 100
    return pd.Series(forecasts, pd.Index(inflation.index.year, name="year", dtype="int64"))


def log_rate(percent: pd.Series, timing: str) -> pd.Series:
    """log(1 + i) by year, from December's rate ("december") or from the year's "mean"."""
    yearly = year_end(percent) if timing == "december" else averaged(percent, "Y")
    return np.log1p(yearly / 100).set_axis(yearly.index.year)


def nominal_rates(macro: dict[str, pd.Series], timing: str) -> pd.DataFrame:
    """`log_rate` of bills and of ten-year notes, and of bills under the other timing."""
    other = "mean" if timing == "december" else "december"
    rates = {
        "bill": log_rate(macro["bill_rate"], timing),
        "ten_year": log_rate(macro["ten_year_rate"], timing),
        f"bill_{other}": log_rate(macro["bill_rate"], other),
    }
    return pd.DataFrame(rates)
