"""Value added, labour, capital and investment in logs, as in the appendix of Liu (2018)."""

import numpy as np
import pandas as pd

from firmvol.errors import InputError
from firmvol.measures.frequency import averaged, checked_log
from firmvol.measures.industries import is_financial
from firmvol.measures.ledger import Ledger
from firmvol.numerics.panel_time import age, lag

BUILT_FROM = {
    "real_output": ("operating_income", "employees"),
    "real_capital": ("gross_capital", "depreciation", "accumulated_depreciation"),
    "real_investment": ("investment",),
}
"""The accounts behind each real variable, which a table may instead have ready-made."""
PRICED_BY = {
    "real_output": ("gdp_deflator", "wage_index"),
    "real_capital": ("investment_deflator",),
    "real_investment": ("investment_deflator",),
}
MUST_BE_POSITIVE = ("sales", "assets", "employees", *BUILT_FROM["real_capital"], "investment")
LOGS = {"y": "real_output", "l": "employees", "k": "real_capital", "i": "real_investment"}
CARRIED = ("market_value", "sic", "naics", "listed")


def prices_needed(annual: pd.DataFrame) -> list[str]:
    """The macro series that this table needs; ready-made real variables need none."""
    return sorted({n for real, names in PRICED_BY.items() if real not in annual for n in names})


def production_sample(
    annual: pd.DataFrame,
    prices: dict[str, pd.Series],
    first: int | None,
    last: int | None,
    ledger: Ledger,
) -> pd.DataFrame:
    """`firm`, `year`, `age`, the logs `y`, `l`, `k` and `i`, and the columns that group firms."""
    if lacking := _lacking_columns(annual):
        raise InputError(f"Needs annual accounts with the columns {', '.join(lacking)}.")
    yearly = {name: _log_by_year(prices[name], name) for name in prices_needed(annual)}
    # Lags and ages come first, since a year that the filters drop still informs the next.
    firms = with_real_variables(annual, yearly).assign(age=age(annual))

    in_years = firms["year"].between(first or -np.inf, last or np.inf)
    firms = ledger.keep(firms, in_years, "Outside the sample's years")
    if "sic" in firms:
        firms = ledger.keep(firms, ~is_financial(firms), "Financial firms (SIC 6000-6999)")
        firms = ledger.keep(firms, ~firms["sic"].between(4900, 4999), "Utilities (SIC 4900-4999)")
    for column in (column for column in MUST_BE_POSITIVE if column in firms):
        firms = ledger.keep(
            firms, firms[column] > 0, f"{_in_words(column)} missing or not positive"
        )
    for name, series in yearly.items():
        firms = ledger.keep(firms, firms["year"].isin(series.index), f"Year not covered by {name}")
    firms = ledger.keep(firms, firms["real_output"] > 0, "Value added missing or not positive")
    firms = ledger.keep(firms, firms["real_capital"] > 0, "No capital at the start of the year")
    firms = ledger.keep(
        firms, firms["real_investment"] > 0, "Real investment missing or not positive"
    )

    logs = {symbol: np.log(firms[column]) for symbol, column in LOGS.items()}
    kept = firms.reindex(columns=["firm", "year", "age", *CARRIED])
    value = kept["market_value"].where(kept["market_value"] > 0)  # no shares: unknown, not small
    return kept.assign(market_value=value, **logs).reset_index(drop=True)


def with_real_variables(annual: pd.DataFrame, log_prices: dict[str, pd.Series]) -> pd.DataFrame:
    """Add those of `BUILT_FROM` that are not ready-made, in millions at a price of 100."""
    firms = annual.copy()
    price = {name: np.exp(firms["year"].map(series)) for name, series in log_prices.items()}
    if "real_output" not in firms:
        labor_cost = firms["employees"] * price["wage_index"] / 1e3  # thousands times dollars
        value_added = firms["operating_income"] + labor_cost
        firms["real_output"] = 100 * value_added / price["gdp_deflator"]
    if "real_investment" not in firms:
        firms["real_investment"] = 100 * firms["investment"] / price["investment_deflator"]
    if "real_capital" not in firms:
        closing = firms.assign(stock=closing_capital(firms, log_prices["investment_deflator"]))
        firms["real_capital"] = lag(closing, "stock")
    return firms


def closing_capital(annual: pd.DataFrame, log_price: pd.Series) -> pd.Series:
    """Gross plant and equipment, deflated as if all were bought its average age ago.

    The log price is interpolated between years; capital older than the index takes its first value.
    """
    accounts = annual[list(BUILT_FROM["real_capital"])]
    gross, depreciation, accumulated = (accounts[c].where(accounts[c] > 0) for c in accounts)
    bought = annual["year"] - accumulated / depreciation
    return 100 * gross / np.exp(np.interp(bought, log_price.index, log_price))


def _lacking_columns(annual: pd.DataFrame) -> list[str]:
    needed = [c for real, columns in BUILT_FROM.items() if real not in annual for c in columns]
    return [column for column in dict.fromkeys(["employees", *needed]) if column not in annual]


def _log_by_year(series: pd.Series, name: str) -> pd.Series:
    yearly = checked_log(averaged(series.rename(name), "Y"))
    if yearly.empty:
        raise InputError(f"Productivity needs the macro series {name}. Give it a source.")
    return yearly.set_axis(yearly.index.year)


def _in_words(column: str) -> str:
    return column.replace("_", " ").capitalize()
