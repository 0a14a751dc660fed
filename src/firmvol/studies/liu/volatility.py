"""Shocks to firms' productivity, and the measures of their volatility in Liu (2018), section 2.

A panel here has `firm`, `year`, `shock` and `market_value`. A yearly value is missing if fewer
than `fewest` firms are behind it.
"""

import numpy as np
import pandas as pd

from firmvol.estimators.panel import PanelFit, panel_ols
from firmvol.measures.ledger import Ledger
from firmvol.numerics.panel_time import difference, lag, window
from firmvol.studies.liu.sectors import SECTORS, sector

WINDOW = 10
SIZES = ("small", "medium", "large")
AGES = ("young", "middle_aged", "old")
MEASURES = (
    "dispersion",
    "cumulated_ew",
    "cumulated_vw",
    "cumulated_vw_prior",
    "rolling_ew",
    "rolling_vw",
)
SERIES = (*MEASURES, *SIZES, *AGES, *SECTORS)


def within_tails(firms: pd.DataFrame, trim: float) -> pd.Series:
    """False for the share `trim` of firms at each end of a year's productivity."""
    by_year = firms.groupby("year")["productivity"]
    low, high = (by_year.transform("quantile", share) for share in (trim, 1 - trim))
    return firms["productivity"].between(low, high)


def usable_pairs(firms: pd.DataFrame, trim: float, ledger: Ledger) -> pd.DataFrame:
    """The rows for (1), each with the productivity of the year before."""
    firms = ledger.keep(firms, firms["productivity"].notna(), "Outside the chosen sample")
    firms = ledger.keep(firms, within_tails(firms, trim), "Productivity trimmed")
    firms = firms.assign(previous=lag(firms, "productivity"))
    firms = ledger.keep(firms, firms["previous"].notna(), "No productivity in the year before")
    has_more = firms.groupby("firm")["year"].transform("size") > 1
    firms = ledger.keep(firms, has_more, "The firm's only shock, which its effect makes zero")
    ledger.require_rows(remedy="Check the input, and the settings under liu.volatility.")
    return firms


def autoregression(pairs: pd.DataFrame) -> PanelFit:
    """omega' = rho omega + firm effect + year effect + epsilon (1); residuals are the shocks."""
    return panel_ols(pairs, "productivity", "previous", effects=["firm", "year"], cluster="firm")


def volatility_measures(panel: pd.DataFrame, fewest: int) -> pd.DataFrame:
    """The measures for all firms, by year. `_vw` ones are weighted by market value.

    Section 2.3 weights epsilon(t)^2 - epsilon(t - 1)^2 by the value at t - 1, which has already
    responded to epsilon(t - 1). That can bias every change down, so `cumulated_vw_prior`, which is
    not in the paper, uses the value at t - 2.
    """
    year, equal, value = panel["year"], pd.Series(1.0, panel.index), panel["market_value"]
    value_before, prior_value = (lag(panel, "market_value", years) for years in (1, 2))
    change = difference(panel.assign(squared=panel["shock"] ** 2), "squared")
    rolling = window(panel, "shock", 1 - WINDOW, 0).std(axis=1, ddof=0, skipna=False)  # (2)
    measures = {
        "dispersion": dispersion(panel, fewest),
        "cumulated_ew": _cumulated(_yearly_mean(change, equal, year, fewest)),
        "cumulated_vw": _cumulated(_yearly_mean(change, value_before, year, fewest)),
        "cumulated_vw_prior": _cumulated(_yearly_mean(change, prior_value, year, fewest)),
        "rolling_ew": _yearly_mean(rolling, equal, year, fewest),
        "rolling_vw": _yearly_mean(rolling, value, year, fewest),
    }
    return pd.DataFrame(measures).reindex(pd.RangeIndex(year.min(), year.max() + 1, name="year"))


def dispersion(panel: pd.DataFrame, fewest: int) -> pd.Series:
    """sigma_epsilon(t): the standard deviation of a year's shocks across firms."""
    shocks = panel.groupby("year")["shock"]
    return shocks.std().where(shocks.count() >= fewest)


def dispersion_by_group(panel: pd.DataFrame, fewest: int) -> pd.DataFrame:
    """By each year's thirds of `market_value` and of `age`, and by sector (section 2.5)."""
    groupings = {
        SIZES: thirds(panel, "market_value", SIZES),
        AGES: thirds(panel, "age", AGES),
        SECTORS: sector(panel["sic"], panel["naics"]),
    }
    series = {
        name: dispersion(panel.assign(shock=panel["shock"].where(labels == name)), fewest)
        for names, labels in groupings.items()
        for name in names
    }
    return pd.DataFrame(series)


def thirds(panel: pd.DataFrame, column: str, names: tuple[str, ...]) -> pd.Series:
    """Tied firms share their highest rank, so those present from the start always count as old."""
    rank = panel.groupby("year")[column].rank(method="max", pct=True)
    return pd.cut(rank, [0, 1 / 3, 2 / 3, 1], labels=names)


def composition_alone(
    panel: pd.DataFrame, sigmas: tuple[float, float], fewest: int, draws: int, seed: int
) -> pd.DataFrame:
    """The measures' means if no firm's volatility ever changed, but later entrants' were higher.

    The panel keeps its firms, years and market values. A firm's shocks are redrawn with a
    standard deviation that runs between `sigmas` with its year of entry.
    """
    rng = np.random.default_rng(seed)
    entry = panel.groupby("firm")["year"].transform("min")
    sigma = np.interp(entry, [panel["year"].min(), panel["year"].max()], sigmas)
    redrawn = (panel.assign(shock=rng.normal(0, sigma)) for _ in range(draws))
    return pd.concat(volatility_measures(draw, fewest) for draw in redrawn).groupby("year").mean()


def _yearly_mean(values: pd.Series, weights: pd.Series, year: pd.Series, fewest: int) -> pd.Series:
    weights = weights.where(values.notna() & (weights > 0))
    totals = (weights * values).groupby(year).sum(min_count=fewest)
    return totals / weights.groupby(year).sum()


def _cumulated(changes: pd.Series) -> pd.Series:
    """The change in variance since the year before the first change; missing after a gap."""
    if changes.isna().all():
        return changes
    start = changes.first_valid_index() - 1
    since = changes.reindex(range(start, changes.index.max() + 1))
    since[start] = 0.0
    return since.cumsum(skipna=False)
