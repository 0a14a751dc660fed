"""Regressions on yearly series of volatility: trends, and tables 1 and 3 of Liu (2018)."""

import numpy as np
import pandas as pd

from firmvol.estimators.panel import panel_ols

FEWEST_YEARS = 5
TREND_LAGS = 10
"""Years. The rolling measure's errors are correlated for this long by construction."""


def slope(y: pd.Series, x: pd.Series) -> pd.Series:
    """Of y on x and a constant, with the classical standard error; missing on too few years."""
    pairs = pd.DataFrame({"y": y, "x": x}).dropna()
    estimate = std_error = np.nan
    if len(pairs) >= FEWEST_YEARS:
        fit = panel_ols(pairs, "y", "x")
        estimate, std_error = fit.params["x"], fit.std_errors["x"]
    t = estimate / std_error
    return pd.Series({"estimate": estimate, "std_error": std_error, "t": t, "years": len(pairs)})


def trend(series: pd.Series) -> tuple[float, float]:
    """The linear trend per decade, and its Newey-West standard error; missing on too few years."""
    series = series.dropna()
    if len(series) < FEWEST_YEARS:
        return np.nan, np.nan
    decades = (series.index - np.mean(series.index)).to_numpy(float) / 10
    estimate = decades @ series / (decades @ decades)
    scores = decades * (series.to_numpy() - series.mean() - estimate * decades)
    apart = np.abs(np.subtract.outer(series.index.to_numpy(), series.index.to_numpy()))
    variance = scores @ (1 - apart / (TREND_LAGS + 1)).clip(min=0) @ scores
    return estimate, np.sqrt(variance) / (decades @ decades)


def persistence(sigma: pd.Series) -> pd.DataFrame:
    """Table 1: AR(1) coefficients of the level and of the change."""
    series = {"level": sigma, "change": _change(sigma)}
    return pd.DataFrame({name: slope(s, _last_year(s)) for name, s in series.items()}).T


def rate_regressions(sigma: pd.Series, rates: pd.DataFrame) -> pd.DataFrame:
    """Table 3: (34) for each real rate, then the reverse regression for the first."""
    rows = {name: slope(_change(rate), _change(sigma)) for name, rate in rates.items()}
    rows["reversed"] = slope(_change(sigma), _change(rates.iloc[:, 0]))
    return pd.DataFrame(rows).T


def _last_year(series: pd.Series) -> pd.Series:
    return series.set_axis(series.index + 1)


def _change(series: pd.Series) -> pd.Series:
    return series - _last_year(series)
