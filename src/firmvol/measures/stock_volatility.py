"""Idiosyncratic volatility from daily returns: Gilchrist, Sim and Zakrajšek's (1) and (2).

Daily rows are reduced to sums by stock and month, from which any window of whole months follows:
a calendar quarter, a fiscal quarter or a fiscal year.
"""

from itertools import pairwise

import numpy as np
import pandas as pd

from firmvol.data.ledger import Ledger
from firmvol.measures.panel_time import rows_at

FACTORS = ["market", "smb", "hml", "momentum"]
TRADING_DAYS_A_YEAR = 252
SUMS = ["days", "residual", "squared_residual", "log_return"]
FEWEST_DAYS_A_MONTH = 10
"""A window counts if its months have this many returns on average, which is about half."""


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
    factors = factors.dropna(subset=[*FACTORS, "rf"])
    ledger.rows_read += len(days)
    day = pd.Index(factors["date"]).get_indexer(days["date"])
    stock, returns = days["stock"].cat.codes.to_numpy(), days["ret"].to_numpy()
    rows = _usable_rows(stock, day, returns, ledger, largest_return, fewest_days)
    stock, day, returns = stock[rows], day[rows], returns[rows]

    design = np.column_stack([np.ones(len(factors)), factors[FACTORS]])
    residuals = returns - factors["rf"].to_numpy()[day]
    is_new_stock = np.diff(stock, prepend=-1) != 0
    edges = [*np.flatnonzero(is_new_stock), len(stock)]
    for start, end in pairwise(edges):
        x, y = design.take(day[start:end], axis=0), residuals[start:end]
        y -= x @ np.linalg.lstsq(x.T @ x, y @ x, rcond=None)[0]

    months = pd.PeriodIndex(factors["date"], freq="M")
    (starts,) = np.nonzero(is_new_stock | (np.diff(months.asi8[day], prepend=0) != 0))
    counts = np.diff(starts, append=len(stock))
    last_days = days.drop(columns=["date", "ret"]).iloc[rows[starts + counts - 1]]
    return last_days.reset_index(drop=True).assign(
        month=months[day[starts]],
        days=counts,
        residual=np.add.reduceat(residuals, starts),
        squared_residual=np.add.reduceat(residuals**2, starts),
        log_return=np.log(np.multiply.reduceat(1 + returns, starts)),
    )


def _usable_rows(
    stock: np.ndarray,
    day: np.ndarray,
    returns: np.ndarray,
    ledger: Ledger,
    largest_return: float,
    fewest_days: int,
) -> np.ndarray:
    covered = day >= 0
    usable = covered & (np.abs(returns) <= largest_return)
    long_enough = np.bincount(stock, usable, 1) >= fewest_days
    (rows,) = np.nonzero(usable & long_enough[stock])
    n_covered, n_usable = int(np.count_nonzero(covered)), int(np.count_nonzero(usable))
    ledger.count("Outside the sample period, or no factors for the day", len(day) - n_covered)
    ledger.count(f"Return beyond ±{largest_return:.0%}", n_covered - n_usable)
    ledger.count(f"Stock has fewer than {fewest_days:,} days", n_usable - len(rows))
    return rows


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
