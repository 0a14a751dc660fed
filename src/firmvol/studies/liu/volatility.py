"""Shocks to firms' productivity, and the measures of their volatility in Liu (2018), section 2.

A panel here has `firm`, `year`, `shock` and `market_value`. A yearly value is missing if fewer
than `fewest` firms are behind it.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from firmvol.estimators.frames import as_panel
from firmvol.estimators.panel import PanelFit, panel_ols
from firmvol.estimators.results import numbers, require_columns
from firmvol.measures.ledger import Ledger
from firmvol.numerics.checks import require_number
from firmvol.numerics.panel_time import age, lag, rows_at
from firmvol.studies.liu.sectors import SECTORS, sector

WINDOW = 10
FEWEST_FIRMS = 20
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


@dataclass(frozen=True, repr=False)
class Volatility:
    """`firms` has each row's `shock`, `series` the measures by year, and `fit` is that of (1)."""

    firms: pd.DataFrame
    series: pd.DataFrame
    fit: PanelFit

    def __repr__(self) -> str:
        table = self.series[[*MEASURES, "firms"]].dropna(axis=1, how="all")
        heading = f"Productivity has a persistence of {self.fit.params['previous']:.3f}."
        return f"{heading}\n{table.to_string(float_format='{:.4f}'.format, max_rows=12)}"


def productivity_volatility(
    panel: pd.DataFrame,
    productivity: str = "productivity",
    *,
    trim: float = 0.0,
    fewest_firms: int = FEWEST_FIRMS,
    short_lived_correction: bool = False,
    ledger: Ledger | None = None,
) -> Volatility:
    """Every measure of section 2, from the shocks epsilon of (1).

    omega(i, t) = rho omega(i, t - 1) + firm effect + year effect + epsilon(i, t).

    Args:
        panel: One row for each `firm` and `year`. The weighted measures and the groups are missing
            without `market_value`, `sic` or `naics`. `age` defaults to years since the first row.
        productivity: The column of log productivity.
        trim: The share of firms dropped at each end of a year's productivity.
        fewest_firms: A yearly value with fewer behind it is left missing.
        short_lived_correction: A firm's own effect shrinks its T shocks, and most when T is small.
            This multiplies them by sqrt(T / (T - 1)). The paper does not.
        ledger: Counts the rows dropped.

    Returns:
        The `series` by year, in log points: `dispersion`, the standard deviation of shocks across
        firms, for all and by size, age and sector; `rolling_`, the mean of each firm's own over
        ten years (2); and `cumulated_`, the summed changes in squared shocks, which is a variance.
        `ew` weights firms equally, and `vw` by market value.
    """
    require_number("trim", trim, at_least=0, below=0.5)
    require_number("fewest_firms", fewest_firms, at_least=2, whole=True)
    firms = as_panel(panel, "firm", "year").reset_index(drop=True)
    require_columns(firms, [productivity])
    absent = {name: np.nan for name in ("market_value", "sic", "naics") if name not in firms}
    firms = firms.assign(productivity=numbers(firms, productivity), **absent)
    firms["age"] = firms["age"] if "age" in firms else age(firms)

    pairs = usable_pairs(firms, trim, ledger or Ledger("The sample of shocks", len(firms)))
    fit = autoregression(pairs)
    firms["shock"] = fit.residuals
    if short_lived_correction:
        years = pairs.groupby("firm")["year"].transform("size")
        firms["shock"] *= np.sqrt(years / (years - 1))
    series = volatility_measures(firms, fewest_firms).join(dispersion_by_group(firms, fewest_firms))
    return Volatility(firms, series.assign(firms=firms.groupby("year")["shock"].count()), fit)


def within_tails(firms: pd.DataFrame, trim: float) -> pd.Series:
    """False for the share `trim` of firms at each end of a year's productivity."""
    if not trim:
        return firms["productivity"].notna()
    by_year = firms.groupby("year")["productivity"]
    low, high = (by_year.transform("quantile", share) for share in (trim, 1 - trim))
    return firms["productivity"].between(low, high)


def usable_pairs(firms: pd.DataFrame, trim: float, ledger: Ledger) -> pd.DataFrame:
    """The rows for (1), each with the productivity of the year before."""
    firms = ledger.keep(
        firms, firms["productivity"].notna(), "Productivity missing, or trimmed before estimation"
    )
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


def volatility_measures(
    panel: pd.DataFrame, fewest: int, recent: np.ndarray | None = None
) -> pd.DataFrame:
    """The measures for all firms, by year. `_vw` ones are weighted by market value.

    Section 2.3 weights epsilon(t)^2 - epsilon(t - 1)^2 by the value at t - 1, which has already
    responded to epsilon(t - 1). That can bias every change down, so `cumulated_vw_prior`, which is
    not in the paper, uses the value at t - 2. `recent` is `recent_rows`, if it is at hand.
    """
    recent = recent_rows(panel) if recent is None else recent
    shocks, values = (np.append(panel[name], np.nan)[recent] for name in ("shock", "market_value"))
    year, equal = panel["year"].to_numpy(int), np.ones(len(panel))
    value, value_before, prior_value = values.T[:3]
    change = shocks[:, 0] ** 2 - shocks[:, 1] ** 2
    rolling = shocks.std(axis=1)  # (2)
    measures = {
        "dispersion": dispersion(panel, fewest),
        "cumulated_ew": _cumulated(_yearly_mean(change, equal, year, fewest)),
        "cumulated_vw": _cumulated(_yearly_mean(change, value_before, year, fewest)),
        "cumulated_vw_prior": _cumulated(_yearly_mean(change, prior_value, year, fewest)),
        "rolling_ew": _yearly_mean(rolling, equal, year, fewest),
        "rolling_vw": _yearly_mean(rolling, value, year, fewest),
    }
    return pd.DataFrame(measures).reindex(pd.RangeIndex(year.min(), year.max() + 1, name="year"))


def recent_rows(panel: pd.DataFrame) -> np.ndarray:
    """The places of each firm's rows in this year and the nine before; -1 where there is none."""
    return rows_at(panel, list(range(0, -WINDOW, -1)))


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
    tables = []
    for names, labels in groupings.items():
        shocks = panel["shock"].groupby([panel["year"], labels], observed=True)
        by_group = shocks.std().where(shocks.count() >= fewest).unstack()
        tables.append(by_group.reindex(index=np.unique(panel["year"]), columns=list(names)))
    return pd.concat(tables, axis=1).rename_axis(index="year", columns=None).astype(float)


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
    recent = recent_rows(panel)
    measures = [volatility_measures(draw, fewest, recent) for draw in redrawn]
    return pd.concat(measures).groupby("year").mean()


def _yearly_mean(
    values: np.ndarray, weights: np.ndarray, year: np.ndarray, fewest: int
) -> pd.Series:
    used, years = ~np.isnan(values) & (weights > 0), np.arange(year.min(), year.max() + 1)
    count, weight, total = (
        np.bincount(year[used] - years[0], summed[used], len(years))
        for summed in (used, weights, weights * values)
    )
    return pd.Series(total / np.where(count >= fewest, weight, np.nan), years)


def _cumulated(changes: pd.Series) -> pd.Series:
    """The change in variance since the year before the first change; missing after a gap."""
    if changes.isna().all():
        return changes
    start = changes.first_valid_index() - 1
    since = changes.reindex(range(start, changes.index.max() + 1))
    since[start] = 0.0
    return since.cumsum(skipna=False)
