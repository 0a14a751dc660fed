"""The series under each other reading of the paper's data."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from firmvol.data.paper_years import LEAST_OVERLAP
from firmvol.studies.bertola_caballero.desired_investment import investment_series

PAPER_YEARS = range(1954, 1987)
DEPARTURES = ("No taxes", "Stock by perpetual inventory", "Sample to the end of the data")
"""These leave the paper's data or years, so they are shown and yet set no result's range."""


def other_readings(macro: dict[str, pd.Series], settings: Mapping[str, Any]) -> pd.DataFrame:
    """`investment_series` by reading and year, changing one setting or input at a time."""
    nothing = macro["gnp"].iloc[:0]
    price = "same_year" if settings["stock_price"] == "year_end" else "year_end"
    projection = not settings["projection"]
    no_taxes, no_stock, all_years = DEPARTURES
    readings: dict[str, tuple[dict[str, pd.Series], dict[str, Any]]] = {
        f"stock_price: {price}": (macro, {"stock_price": price}),
        f"projection: {projection}".lower(): (macro, {"projection": projection}),
        no_taxes: (macro | {"tax_rate": nothing, "tax_credit": nothing}, {}),
        no_stock: (macro | {"equipment_stock": nothing}, {}),
        all_years: (macro, {"last": None}),
    }
    tables = {
        name: investment_series(inputs, **{**settings, **changed})
        for name, (inputs, changed) in readings.items()
    }
    return pd.concat(tables, names=["reading"])


def plausible(readings: pd.DataFrame) -> list[pd.DataFrame]:
    """Those of `other_readings` that the authors could have meant."""
    return [rows for name, rows in readings.groupby("reading") if name not in DEPARTURES]


def too_few_years(series: pd.DataFrame) -> str:
    """Why these years are no test of the paper, or nothing."""
    shared = series.index.year.isin(PAPER_YEARS).sum()
    if shared >= LEAST_OVERLAP * (len(series) + len(PAPER_YEARS) - shared):
        return ""
    return f"The sample is {series.index[0]}-{series.index[-1]}, where the paper has 1954-1986."
