"""Sales growth of small and large firms over the cycle, after Gertler and Gilchrist (1994).

Growth is in percent a quarter, in columns `small` and `large`, indexed by calendar quarter.
"""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from statsmodels.nonparametric.smoothers_lowess import lowess

from firmvol.errors import InputError
from firmvol.measures.frequency import averaged, checked_log
from firmvol.measures.ledger import Ledger
from firmvol.numerics.checks import require_number
from firmvol.numerics.panel_time import lag

CLASSES = ["small", "large"]
FEWEST_QUARTERS = 12


def sales_sample(
    firms: pd.DataFrame, sic: tuple[int, int] | None, prices: pd.Series | None, ledger: Ledger
) -> pd.DataFrame:
    """The quarters of firms in the range `sic`, with `last_sales`, for `growth_by_size`.

    Given an index of `prices`, sales are in the money of the quarter before.
    """
    firms = firms.assign(last_sales=lag(firms, "sales", time="quarter"))
    if sic:
        firms = ledger.keep(firms, firms.sic.between(*sic), "Outside the chosen industries")
    firms = ledger.keep(firms, firms.sales >= 0, "Sales missing or negative")
    firms = ledger.keep(firms, firms.last_sales > 0, "No sales in the quarter before")
    if prices is None:
        return firms
    inflation = firms.quarter.map(log_growth(prices))
    firms = firms.assign(sales=firms.sales * np.exp(-inflation / 100))
    return ledger.keep(firms, inflation.notna(), "No price index for the quarter")


def growth_by_size(firms: pd.DataFrame, small_share: float = 1 / 3) -> pd.DataFrame:
    """Log growth of each class's total sales, from rows of `quarter`, `sales` and `last_sales`.

    Firms are ranked by last quarter's sales, and the smallest, which made `small_share` of the
    total, are small. Each class thus holds the same firms at both ends of a growth rate, so a firm
    that shrinks cannot raise the sales of the small by joining them. `firms` counts the rows used.
    """
    require_number("Small firms' share of sales", small_share, above=0, below=1)
    usable = firms[(firms.last_sales > 0) & (firms.sales >= 0)]
    ranked = usable.sort_values(["quarter", "last_sales", "sales"])
    base = ranked.groupby("quarter").last_sales
    # A firm belongs to the class that holds the middle of its sales.
    position = (base.cumsum() - ranked.last_sales / 2) / base.transform("sum")
    size_class = np.where(position < small_share, "small", "large")

    totals = ranked.groupby(["quarter", size_class])[["sales", "last_sales"]].sum()
    growth = 100 * np.log(totals.sales.where(totals.sales > 0) / totals.last_sales)
    return growth.unstack().reindex(columns=CLASSES).assign(firms=base.size())


def log_growth(levels: pd.Series) -> pd.Series:
    """Quarterly log growth of a named macro series. A missing quarter is never bridged."""
    quarterly = averaged(levels, "Q")
    if quarterly.empty:
        raise InputError(
            f"Figures 5 and 6 of Li and Weinberg need the macro series {levels.name}, which has no "
            "full quarter. Give it a source under `macro`."
        )
    return 100 * on_calendar(checked_log(quarterly)).diff().iloc[1:]


def on_calendar(series: pd.DataFrame | pd.Series) -> pd.DataFrame | pd.Series:
    """The same rows, with an empty one for each quarter that is missing between them."""
    quarters = pd.period_range(series.index.min(), series.index.max(), freq="Q", name="quarter")
    return series.reindex(quarters)


def cyclical(growth: pd.DataFrame) -> pd.DataFrame:
    """Growth less each class's mean for the season, which removes both trend and seasonality."""
    complete = growth[CLASSES].dropna()
    if len(complete) < FEWEST_QUARTERS:
        raise InputError(
            f"Sales growth of both small and large firms is known in {len(complete)} quarters, "
            f"and at least {FEWEST_QUARTERS} are needed. Widen the sample; for a panel, check that "
            "the macro series gdp_deflator covers its years."
        )
    return on_calendar(complete - complete.groupby(complete.index.quarter).transform("mean"))


def smoothed(growth: pd.DataFrame, window: int = 9) -> pd.DataFrame:
    """Local linear fits over `window` quarters, not made robust, since recessions are outliers."""
    time = np.arange(len(growth))

    def smooth(series: pd.Series) -> np.ndarray:
        share = min(window / series.count(), 1.0)
        return lowess(series, time, frac=share, it=0, return_sorted=False)

    return growth.apply(smooth)


def recession_gap(growth: pd.DataFrame, in_recession: np.ndarray) -> float:
    """Small less large firms' mean growth in the quarters that `in_recession` marks."""
    return float((growth.small - growth.large)[in_recession].mean())


def around_peaks(
    growth: pd.DataFrame, peaks: Iterable[str], before: int = 4, after: int = 12
) -> pd.DataFrame:
    """Growth by `peak` and `quarters_since` it, for the peaks whose whole window is observed."""
    offsets = range(-before, after + 1)
    quarters = [pd.Period(peak, "Q") for peak in peaks]
    events = pd.MultiIndex.from_product([quarters, offsets], names=["peak", "quarters_since"])
    windows = growth[CLASSES].reindex([peak + offset for peak, offset in events]).set_axis(events)
    return windows[windows.notna().all(axis=1).groupby("peak").transform("all")]


def mean_response(windows: pd.DataFrame) -> pd.DataFrame:
    """Mean `growth` across recessions, and the `level` it adds up to, which is zero at the peak."""
    growth = windows.groupby("quarters_since").mean()
    level = growth.cumsum()
    return pd.concat({"growth": growth, "level": level - level.loc[0]}, axis=1)
