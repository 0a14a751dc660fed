"""The world in which the simulated firms live: prices, the cycle, factors and the yield curve.

Deflators, wages, factors and the curve are those of the build, real or simulated, so the truth can
be recovered whichever of them the user replaces.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from firmvol.data.public.bundled import default_spread, macrodata
from firmvol.data.simulation.prices import SIMULATED_SERIES, consumer_prices


@dataclass(frozen=True)
class Aggregates:
    """The three series are indexed by periods; the two tables are input tables."""

    gdp_deflator: pd.Series
    investment_deflator: pd.Series
    wage_index: pd.Series
    factors: pd.DataFrame
    yield_curve: pd.DataFrame

    def annual(self, years: range) -> pd.DataFrame:
        """Both price levels are one in the last year; the wage is in dollars a year."""
        price = _yearly(self.gdp_deflator, consumer_prices(), years)
        equipment = _yearly(
            self.investment_deflator, SIMULATED_SERIES["investment_deflator"](), years
        )
        cycle = business_cycle()
        return pd.DataFrame(
            {
                "price": price / price.iloc[-1],
                "investment_price": equipment / equipment.iloc[-1],
                "wage": _yearly(self.wage_index, SIMULATED_SERIES["wage_index"](), years),
                "cycle": cycle.groupby(cycle.index.year).mean().reindex(years, fill_value=0.0),
            }
        )

    def quarterly(self, quarters: pd.PeriodIndex) -> pd.DataFrame:
        columns = {"price": macrodata("cpi"), "cycle": business_cycle(), "stress": credit_stress()}
        return pd.DataFrame(columns).loc[quarters]

    def trading_days(self, quarters: pd.PeriodIndex) -> pd.DataFrame:
        """The factors in these quarters. Where the build has none, weekdays with flat markets."""
        factors = self.factors.set_index("date")
        factors = factors.loc[quarters[0].start_time : quarters[-1].end_time]
        days_in_quarter = factors.index.to_period("Q").value_counts()
        weekdays = pd.bdate_range(quarters[0].start_time, quarters[-1].end_time)
        uncovered = weekdays[
            ~weekdays.to_period("Q").isin(days_in_quarter.index[days_in_quarter > 20])
        ]
        columns = ["market", "smb", "hml", "momentum", "rf"]
        factors = factors.reindex(factors.index.union(uncovered), columns=columns).fillna(0.0)
        return factors.rename_axis("date").reset_index()


def business_cycle() -> pd.Series:
    """Log US real GDP less its centred five-year mean."""
    log_gdp = np.log(macrodata("realgdp"))
    time = np.arange(len(log_gdp))
    detrended = log_gdp - np.polyval(np.polyfit(time, log_gdp, 2), time)
    return detrended - detrended.rolling(21, center=True, min_periods=1).mean()


def credit_stress() -> pd.Series:
    """The log of Moody's Baa less Aaa spread, by quarter."""
    spread = default_spread()
    return np.log(spread.groupby(spread.index.asfreq("Q")).mean())


def _yearly(series: pd.Series, usual: pd.Series, years: range) -> pd.Series:
    """Yearly means, continued at the growth of the `usual` series where there are none."""
    given, usual = (s.groupby(s.index.year).mean() for s in (series, usual))
    ratio = (given / usual).dropna().reindex(usual.index).ffill().bfill().fillna(1.0)
    return (ratio * usual).loc[list(years)]
