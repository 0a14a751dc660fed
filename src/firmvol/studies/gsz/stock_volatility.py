"""Idiosyncratic volatility from daily returns: Gilchrist, Sim and Zakrajšek's (1) and (2).

Daily rows are reduced to sums by stock and month, from which any window of whole months follows:
a calendar quarter, a fiscal quarter or a fiscal year.
"""

from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from firmvol.measures.industries import is_financial
from firmvol.measures.ledger import Ledger
from firmvol.numerics.panel_time import rows_at

FACTORS = ["market", "smb", "hml", "momentum"]
TRADING_DAYS_A_YEAR = 252
SUMS = ["days", "residual", "squared_residual", "log_return"]
FEWEST_DAYS_A_MONTH = 10
"""A window counts if its months have this many returns on average, which is about half."""


def stock_months(
    batches: Iterable[pd.DataFrame], factors: pd.DataFrame, ledger: Ledger, **filters: Any
) -> pd.DataFrame:
    """The `monthly_sums` of nonfinancial stocks, from batches that each hold whole stocks."""
    months = []
    for days in batches:
        financial = is_financial(days)
        ledger.rows_read += int(financial.sum())
        ledger.count("Financial firm", int(financial.sum()))
        days = days[~financial].drop(columns="sic", errors="ignore")
        sums = monthly_sums(days, factors, ledger, **filters)
        months.append(sums.astype({name: "str" for name in ("stock", "firm") if name in sums}))
    ledger.require_rows(remedy="Check gsz_firms.volatility, and that factors cover the returns.")
    return pd.concat(months, ignore_index=True)


def monthly_sums(
    days: pd.DataFrame,
    factors: pd.DataFrame,
    ledger: Ledger,
    largest_return: float = 0.5,
    fewest_days: int = 1250,
) -> pd.DataFrame:
    """Fit (1) to each stock's whole record, and sum its residuals by month.

    `days` has `stock` (categorical), `date` and `ret`, with each stock's rows adjacent and in
    order. Its other columns are carried over from the month's last day. `factors` is cut to the
    sample period.
    """
    factors = factors.dropna(subset=[*FACTORS, "rf"]).sort_values("date")
    daily = np.array([np.ones(len(factors)), *(factors[name] for name in [*FACTORS, "rf"])])
    months = pd.PeriodIndex(factors["date"], freq="M")
    day = pd.Index(factors["date"]).get_indexer(days["date"])
    stock, returns = days["stock"].cat.codes.to_numpy(), days["ret"].to_numpy()
    ledger.rows_read += len(days)
    usable = day >= 0
    n_covered = int(np.count_nonzero(usable))
    usable &= (returns >= -largest_return) & (returns <= largest_return)
    ledger.count("Outside the sample period, or no factors for the day", len(days) - n_covered)
    ledger.count(f"Return beyond ±{largest_return:.0%}", n_covered - int(np.count_nonzero(usable)))

    # One stock at a time, since its rows then stay in the processor's cache.
    last_rows, sums = [np.empty(0, dtype=int)], [np.empty((len(SUMS), 0))]
    for start, end in pairwise([0, *np.flatnonzero(stock[1:] != stock[:-1]) + 1, len(days)]):
        rows = start + np.flatnonzero(usable[start:end])
        is_short = len(rows) < fewest_days
        ledger.count(f"Stock has fewer than {fewest_days:,} days", is_short * len(rows))
        if is_short:
            continue
        on, ret = day[rows], returns[rows]
        u = _residuals(daily.take(on, axis=1), ret)
        month = months.asi8[on]
        edges = np.concatenate([[0], np.flatnonzero(month[1:] != month[:-1]) + 1, [len(rows)]])
        totals = [np.add.reduceat(values, edges[:-1]) for values in (u, u**2, np.log1p(ret))]
        sums.append(np.array([np.diff(edges), *totals]))
        last_rows.append(rows[edges[1:] - 1])

    last = np.concatenate(last_rows)
    carried = days.drop(columns=["date", "ret"]).iloc[last].reset_index(drop=True)
    return carried.assign(month=months[day[last]], **dict(zip(SUMS, np.hstack(sums), strict=True)))


def _residuals(daily: np.ndarray, returns: np.ndarray) -> np.ndarray:
    """Of (1). `daily`, with rows for a constant, the factors and the safe rate, is used up."""
    daily[-1] = returns - daily[-1]
    x, excess = daily[:-1], daily[-1]
    # One product gives X'X and X'y, in a quarter of the time that X'X takes alone.
    moments = x @ daily.T
    return excess - np.linalg.lstsq(moments[:, :-1], moments[:, -1], rcond=None)[0] @ x


def annualised_volatility(sums: pd.DataFrame, months: int) -> pd.Series:
    """Equation (2) times sqrt(252), from the SUMS over a window; missing if it has too few days."""
    days = sums["days"].where(sums["days"] >= FEWEST_DAYS_A_MONTH * months)
    variance = sums["squared_residual"] / days - (sums["residual"] / days) ** 2
    return np.sqrt(TRADING_DAYS_A_YEAR * variance.where(variance > 0))


def by_calendar_quarter(months: pd.DataFrame) -> pd.DataFrame:
    """Columns `stock`, `quarter`, `days` and `volatility`."""
    quarter = months["month"].dt.asfreq("Q").rename("quarter")
    sums = months.groupby(["stock", quarter], observed=True)[SUMS].sum()
    return sums[["days"]].assign(volatility=annualised_volatility(sums, 3)).reset_index()


def by_fiscal_period(months: pd.DataFrame, periods: pd.DataFrame, length: int) -> pd.DataFrame:
    """Volatility, the annualised log return and closing market value, for each row of `periods`.

    A period is the `length` months up to its `month`, for its `firm`. In a month in which a firm
    has several stocks, the one with the most trading days stands for it.
    """
    linked = months.dropna(subset="firm").sort_values(["days", "stock"], kind="stable")
    linked = linked.drop_duplicates(["firm", "month"], keep="last")
    columns = [*SUMS, "market_value"]
    window = trailing_months(linked.reindex(columns=["firm", "month", *columns]), periods, length)
    sums = pd.DataFrame(np.nansum(window[:, :, :-1], axis=1), periods.index, SUMS)
    volatility = annualised_volatility(sums, length)
    return pd.DataFrame(
        {
            "volatility": volatility,
            "stock_return": (12 / length * sums["log_return"]).where(volatility.notna()),
            "equity": window[:, -1, -1],
        }
    )


def trailing_months(monthly: pd.DataFrame, periods: pd.DataFrame, length: int) -> np.ndarray:
    """[period, month, column] of `monthly`, oldest month first; NaN where the firm has no row."""
    keys = ["firm", "month"]
    every = monthly.merge(periods[keys].drop_duplicates(), how="outer", on=keys)
    rows = rows_at(every, list(range(1 - length, 1)), time="month")
    ends = pd.MultiIndex.from_frame(every[keys]).get_indexer(
        pd.MultiIndex.from_frame(periods[keys])
    )
    values = every.drop(columns=keys).to_numpy(float)
    return np.vstack([values, np.full(values.shape[1], np.nan)])[rows[ends]]
