"""Investment and profit rates, and the samples of Gourio's section 5.1."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from firmvol.errors import InputError
from firmvol.measures.ledger import Ledger
from firmvol.numerics.panel_time import lag, present_throughout, window

RATES = {"investment_rate": "investment", "profit_rate": "operating_income"}
"""Each rate, and the flow that is divided by net capital where the rate is not ready-made."""
PAPER_YEARS = {"balanced": (1980, 2006), "unbalanced": (1965, 2006)}


@dataclass(frozen=True)
class Samples:
    """`balanced` and `unbalanced` are each a first and a last year.

    `capital` is the year's "opening" or "closing" stock. `outliers` are dropped as whole "firms",
    as the paper's wording has it, or as single "years".
    """

    balanced: tuple[int, int] = PAPER_YEARS["balanced"]
    unbalanced: tuple[int, int] = PAPER_YEARS["unbalanced"]
    capital: str = "opening"
    outliers: str = "firms"
    profit_rate_bounds: tuple[float, float] = (-0.5, 4.0)
    max_investment_rate: float = 1.5


def with_rates(firms: pd.DataFrame, samples: Samples) -> pd.DataFrame:
    """Add I/K and π/K unless they are ready-made, and `capital` where there is a stock."""
    needed = [flow for rate, flow in RATES.items() if rate not in firms]
    if lacking := [name for name in [*needed, "net_capital"] if needed and name not in firms]:
        raise InputError(
            f"Needs annual accounts with the columns {', '.join(lacking)}, "
            "or with investment_rate and profit_rate."
        )
    if "net_capital" not in firms:
        return firms
    stock = lag(firms, "net_capital") if samples.capital == "opening" else firms["net_capital"]
    capital = stock.where(stock > 0)
    rates = {rate: firms[flow] / capital for rate, flow in RATES.items() if rate not in firms}
    return firms.assign(capital=capital, **rates)


def select(firms: pd.DataFrame, name: str, samples: Samples, ledger: Ledger) -> pd.DataFrame:
    """The "balanced" or the "unbalanced" sample, from firms `with_rates`."""
    first, last = getattr(samples, name)
    firms = ledger.keep(firms, firms["year"].between(first, last), f"Outside {first}-{last}")
    firms = ledger.keep(firms, firms[list(RATES)].notna().all(axis=1), "I/K or π/K missing")
    usual = firms["profit_rate"].between(*samples.profit_rate_bounds)
    usual &= firms["investment_rate"] <= samples.max_investment_rate
    if samples.outliers == "firms":
        usual = usual.groupby(firms["firm"]).transform("all")
    firms = ledger.keep(firms, usual, f"Outlying {samples.outliers}")
    if name == "balanced":
        firms = ledger.keep(firms, present_throughout(firms, first, last), "Not seen in every year")
    ledger.require_rows(remedy=f"Set gourio.samples.{name} to years that the panel covers.")
    return firms


def three_year_growth(sample: pd.DataFrame, delta: float) -> pd.Series:
    """log K(t+3)/K(t). Without a stock, K accumulates I/K and depreciates at the rate `delta`."""
    if "capital" in sample:
        stocks = window(sample, "capital", 0, 3)
        return np.log(stocks[3] / stocks[0])
    gross = 1 - delta + window(sample, "investment_rate", 0, 2)
    return np.log(gross.where(gross > 0)).sum(axis=1, skipna=False)


def by_year_and_firm(sample: pd.DataFrame, column: str) -> pd.DataFrame:
    """A row for every year from the first to the last, and a column for each firm."""
    wide = sample.pivot(index="year", columns="firm", values=column)
    return wide.reindex(range(wide.index.min(), wide.index.max() + 1))
