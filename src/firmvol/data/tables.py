"""The input tables: every column, its meaning and unit, and where the publisher keeps it.

A table holds only those of its columns that its source has; see `missing_columns`.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from string import ascii_uppercase
from typing import Literal

import pandas as pd
import pyarrow.parquet as pq

LETTERS = tuple(ascii_uppercase)
"""CRSP writes the reason for a missing number as a letter."""


@dataclass(frozen=True)
class Column:
    """`published` lists formulas in the publisher's names; the first that a file allows is used.

    Money is kept in millions, people in thousands and rates as fractions. `published_unit` is the
    publisher's unit where it differs, and `codes` are its texts for a missing value. A date that
    `may_be_distant` can fall in any year: some bonds run for centuries, and links until 9999.
    """

    name: str
    type: Literal["id", "date", "flag", "text", "number", "money", "people", "rate"]
    meaning: str = ""
    published: tuple[str, ...] = ()
    published_unit: str | None = None
    codes: tuple[str, ...] = ()
    may_be_distant: bool = False


@dataclass(frozen=True)
class Table:
    """`marks` are column names by which a file in the publisher's layout is known.

    Copies of a publisher's file in percent circulate in fractions too. Its rates are taken to be
    in percent only if a quarter of some column is above `largest_fraction`.
    """

    title: str
    publisher: str
    marks: tuple[str, ...]
    columns: tuple[Column, ...]
    largest_fraction: float = 0.5

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]


_FIRM = Column("firm", "id", "firm identifier", ("gvkey",))
_INDUSTRY = (
    Column("sic", "number", "four-digit SIC code", ("first(sich, sic)", "sich", "sic")),
    Column("naics", "number", "NAICS code", ("first(naicsh, naics)", "naicsh", "naics")),
    Column("nace", "text", "NACE Rev. 2 division, or the section if that is all there is"),
    Column("isic", "text", "ISIC Rev. 4 division, likewise"),
    Column("country", "flag", "country of incorporation, such as USA", ("fic",)),
)

ANNUAL = Table(
    "Annual firms",
    "Compustat annual (S&P Global, through WRDS)",
    ("gvkey",),
    (
        _FIRM,
        Column("year", "number", "fiscal year", ("fyear",)),
        Column("date", "date", "last day of the fiscal year", ("datadate",)),
        Column("sales", "money", "net sales", ("sale",)),
        Column("operating_income", "money", "operating income before depreciation", ("oibdp",)),
        Column(
            "investment", "money", "capital expenditure", ("first(capxv, capx)", "capxv", "capx")
        ),
        Column("employees", "people", "employees", ("emp",)),
        Column("value_added", "money", "sales less purchased goods and services"),
        Column("wage_bill", "money", "the cost of labour"),
        Column("gross_capital", "money", "gross property, plant and equipment", ("ppegt",)),
        Column("net_capital", "money", "net property, plant and equipment", ("ppent",)),
        Column("depreciation", "money", "the year's depreciation", ("dp",)),
        Column(
            "accumulated_depreciation",
            "money",
            "accumulated depreciation",
            ("first(dpact, ppegt - ppent)", "dpact", "ppegt - ppent"),
        ),
        Column("assets", "money", "total assets", ("at",)),
        Column("liabilities", "money", "total liabilities", ("lt",)),
        Column("debt", "money", "book debt, short and long", ("dlc + dltt",)),
        Column("market_value", "money", "market value of equity", ("csho * prcc_f",)),
        *_INDUSTRY,
        Column("listed", "number", "1 if linked to a CRSP stock on `date`, else 0"),
        Column("real_output", "money", "ready-made real value added or output"),
        Column("real_capital", "money", "ready-made real capital in use during the year"),
        Column("real_investment", "money", "ready-made real investment"),
        Column("investment_rate", "rate", "ready-made investment over capital"),
        Column("profit_rate", "rate", "ready-made profit over capital"),
    ),
)

QUARTERLY = Table(
    "Quarterly firms",
    "Compustat quarterly (S&P Global, through WRDS)",
    ("gvkey",),
    (
        _FIRM,
        Column("quarter", "date", "calendar quarter in which `date` falls"),
        Column("date", "date", "last day of the fiscal quarter", ("datadate",)),
        Column("fiscal_year", "number", "fiscal year", ("fyearq",)),
        Column("fiscal_quarter", "number", "quarter of the fiscal year, 1 to 4", ("fqtr",)),
        Column("sales", "money", "net sales", ("saleq",)),
        Column("operating_income", "money", "operating income before depreciation", ("oibdpq",)),
        Column("gross_profit", "money", "sales less the cost of goods sold", ("saleq - cogsq",)),
        Column("net_income", "money", "net income", ("niq",)),
        Column("dividends", "money", "the quarter's cash dividends"),
        Column("investment", "money", "the quarter's capital expenditure"),
        Column("gross_capital", "money", "gross property, plant and equipment", ("ppegtq",)),
        Column("net_capital", "money", "net property, plant and equipment", ("ppentq",)),
        Column("assets", "money", "total assets", ("atq",)),
        Column("debt", "money", "book debt, short and long", ("dlcq + dlttq",)),
        Column("market_value", "money", "market value of equity", ("cshoq * prccq",)),
        *_INDUSTRY,
    ),
)

STOCKS = Table(
    "Daily stock returns",
    "CRSP daily (Center for Research in Security Prices, through WRDS)",
    ("permno",),
    (
        Column("stock", "id", "security identifier", ("permno",)),
        Column("firm", "id", "its firm on that day; missing if it has no link", ("gvkey",)),
        Column("date", "date", "trading day", ("dlycaldt", "date")),
        Column("ret", "rate", "simple total return", ("dlyret", "ret"), codes=LETTERS),
        Column(
            "market_value",
            "money",
            "market value at the close",
            ("dlycap", "abs(dlyprc) * shrout", "abs(prc) * shrout"),
            "thousands",
        ),
        Column("sic", "number", "four-digit SIC code", ("siccd", "hsiccd"), codes=LETTERS),
    ),
)

FACTORS = Table(
    "Daily factors",
    "daily factors of Fama and French (Kenneth R. French's data library)",
    ("mkt-rf", "mktrf", "mom"),
    (
        Column("date", "date", "trading day", ("date", "column_1")),
        Column(
            "market",
            "rate",
            "market return less the risk-free rate",
            ("mkt-rf", "mktrf"),
            "percent",
        ),
        Column("smb", "rate", "small minus big", ("smb",), "percent"),
        Column("hml", "rate", "high minus low book-to-market", ("hml",), "percent"),
        Column("momentum", "rate", "winners minus losers", ("mom", "umd", "wml"), "percent"),
        Column("rf", "rate", "risk-free return for the day", ("rf",), "percent"),
    ),
    largest_fraction=0.1,
)

BONDS = Table(
    "Bond prices",
    "corporate bond prices (TRACE and Mergent FISD, through WRDS)",
    ("price_eom", "price_ldm", "price_l5m"),
    (
        Column("bond", "id", "issue identifier", ("cusip", "issue_id")),
        Column("firm", "id", "its issuer on that day", ("gvkey",)),
        Column("date", "date", "day of the quote, one a month", ("date",)),
        Column(
            "price",
            "number",
            "clean price per 100 of par",
            ("price_eom", "price_l5m", "price_ldm"),
        ),
        Column("coupon", "rate", "annual coupon over par", ("coupon",), "percent"),
        Column(
            "coupons_per_year",
            "number",
            "payments a year; 2 if not given, 0 for a zero-coupon bond",
            ("ncoups", "interest_frequency"),
        ),
        Column("maturity", "date", "day of the last payment", ("maturity",), may_be_distant=True),
        Column("issued", "date", "day of issue", ("offering_date",)),
        Column(
            "amount",
            "money",
            "par amount outstanding",
            ("amount_outstanding", "offering_amt"),
            "thousands",
        ),
        Column("rating", "number", "1 for AAA, 9 for BBB, 22 for D", ("rating_num",)),
        Column("callable", "number", "1 if the issuer may redeem it early, else 0"),
    ),
)

YIELD_CURVE = Table(
    "Treasury yield curve",
    "Treasury yield curve of Gürkaynak, Sack and Wright (Federal Reserve Board)",
    ("beta0",),
    (
        Column("date", "date", "trading day", ("date",)),
        Column("beta0", "rate", "Svensson's level", ("beta0",), "percent"),
        Column("beta1", "rate", "slope", ("beta1",), "percent"),
        Column("beta2", "rate", "first hump", ("beta2",), "percent"),
        Column("beta3", "rate", "second hump; 0 where there is none", ("beta3",), "percent"),
        Column("tau1", "number", "place of the first hump, in years", ("tau1",)),
        Column("tau2", "number", "place of the second; 1 where there is none", ("tau2",)),
    ),
)

TABLES = {
    "annual": ANNUAL,
    "quarterly": QUARTERLY,
    "stocks": STOCKS,
    "factors": FACTORS,
    "bonds": BONDS,
    "yield_curve": YIELD_CURVE,
}
"""The kinds of input."""


def missing_columns(table: pd.DataFrame | str | Path, needed: Iterable[str]) -> list[str]:
    """Which of the `needed` columns an input table, or its Parquet file, lacks."""
    present = table.columns if isinstance(table, pd.DataFrame) else pq.read_schema(table).names
    return [name for name in needed if name not in present]
