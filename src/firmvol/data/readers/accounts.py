"""Annual and quarterly firm accounts: Compustat as downloaded, or any panel with a column map."""

import pandas as pd

from firmvol.data.formats.cells import offending
from firmvol.data.readers.column_map import MappedFile
from firmvol.data.readers.duplicates import drop_repeats, keep_last
from firmvol.data.readers.links import STOCK_LINKS, follow_links, read_links
from firmvol.data.readers.settings import InputSettings
from firmvol.data.tables import ANNUAL, QUARTERLY, Column
from firmvol.errors import InputError

STANDARD_FORMAT = {"indfmt": "INDL", "datafmt": "STD", "popsrc": "D", "consol": "C"}
"""Compustat repeats a report in several formats; this is the one that research uses."""

_FLAGS = (
    *(Column(name, "flag") for name in STANDARD_FORMAT),
    Column("currency", "flag", published=("curcd", "curcdq")),
)
_YEAR_TO_DATE = {
    "investment": Column("investment_to_date", "money", published=("capxy",)),
    "sales": Column("sales_to_date", "money", published=("saley",)),
    "operating_income": Column("operating_income_to_date", "money", published=("oibdpy",)),
    "dividends": Column("dividends_to_date", "money", published=("dvy",)),
}
_REMEDY = "Keep one of them; in a Compustat extract, include indfmt, datafmt, popsrc and consol."


def read_annual(settings: InputSettings) -> tuple[pd.DataFrame, MappedFile]:
    """One row per firm and fiscal year: the latest report, if a change of year-end made two."""
    file = MappedFile(settings, ANNUAL, _FLAGS)
    file.require("firm")
    file.require("year", "date")
    rows = _standard_reports(file)
    rows = _with_year_and_date(rows, file)
    rows = drop_repeats(rows, ["firm", "year", "date"], file.ledger, _REMEDY)
    rows = keep_last(rows, ["firm", "year"], ["date"], file.ledger, "Earlier report for the year")
    rows = keep_last(rows, ["firm", "date"], ["year"], file.ledger, "Same date under two years")
    if settings.links_path:
        links = read_links(settings.links_path, STOCK_LINKS, file)
        stocks = follow_links(rows["firm"], rows["date"], links, to="stock")
        rows["listed"] = stocks.notna().astype(float)
    return rows, file


def read_quarterly(settings: InputSettings) -> tuple[pd.DataFrame, MappedFile]:
    """One row per firm and calendar quarter.

    A change of year-end can put two reports in one quarter. The later date is kept, then the row
    with more items, then the later fiscal year and quarter.
    """
    file = MappedFile(settings, QUARTERLY, (*_FLAGS, *_YEAR_TO_DATE.values()))
    file.require("firm")
    file.require("date", "quarter")
    rows = _standard_reports(file)
    dates = rows["date" if "date" in rows else "quarter"]
    if (dates.dropna().dt.day == 1).all():  # labels such as 1999Q4, not closing days
        dates = dates + pd.offsets.QuarterEnd(0)
    rows = rows.assign(date=dates, quarter=dates.dt.to_period("Q"))
    rows = file.ledger.keep(rows, rows["date"].notna(), "No date")
    fiscal = [name for name in ("fiscal_year", "fiscal_quarter") if name in rows]
    rows = drop_repeats(rows, ["firm", "date", *fiscal], file.ledger, _REMEDY)
    for name, total in _YEAR_TO_DATE.items():
        if total.name in file and name not in file:
            file.require("fiscal_year")
            file.require("fiscal_quarter")
            rows[name] = _quarterly_flow(rows, total.name)
    rows["items"] = rows.notna().sum(axis=1)
    order = ["date", "items", *fiscal]
    reason = "Second report in a calendar quarter"
    return keep_last(rows, ["firm", "quarter"], order, file.ledger, reason), file


def _standard_reports(file: MappedFile) -> pd.DataFrame:
    rows = file.read()
    rows = file.ledger.keep(rows, rows["firm"].notna(), "No firm identifier")
    wanted: dict[str, str | None] = dict(STANDARD_FORMAT)
    if file.is_published or "currency" in file.settings.columns:
        wanted["currency"] = file.settings.currency
    for flag, value in wanted.items():
        if flag in rows and value:
            reason = f"{file.formulas[flag].text} is not {value}"
            rows = file.ledger.keep(rows, rows[flag] == value.upper(), reason)
    file.ledger.require_rows(remedy="Check the extract's options, and the setting `currency`.")
    return rows


def _with_year_and_date(rows: pd.DataFrame, file: MappedFile) -> pd.DataFrame:
    """Fill in whichever of the two is missing."""
    years = rows.get("year", pd.Series(float("nan"), rows.index))
    wrong = years[years.notna() & ((years % 1 != 0) | ~years.between(1000, 2999))]
    if len(wrong):
        raise InputError(
            f"{file.where('year')} should hold four-digit years but has {offending(wrong)}. "
            "Correct them, or map a formula such as `year: year + 1900`, or map `date` instead."
        )
    dates = rows.get("date", pd.Series(pd.NaT, rows.index, "datetime64[us]"))
    if dates.dropna().dt.is_year_start.all():  # labels such as 1999-01-01, not closing days
        dates = dates + pd.offsets.YearEnd(0)
    # Compustat's convention: a year that ends in January to May bears the previous year's number.
    years = years.fillna(dates.dt.year - (dates.dt.month <= 5))
    rows = file.ledger.keep(rows.assign(year=years, date=dates), years.notna(), "No year")
    december = pd.to_datetime({"year": rows["year"], "month": 12, "day": 31})
    return rows.assign(year=rows["year"].astype("int64"), date=rows["date"].fillna(december))


def _quarterly_flow(rows: pd.DataFrame, total: str) -> pd.Series:
    """A year-to-date total less that of the same fiscal year's report three months earlier."""
    month = 12 * rows["date"].dt.year + rows["date"].dt.month
    report = rows[["firm", "fiscal_year", "fiscal_quarter"]].assign(month=month)
    following = report.assign(fiscal_quarter=report["fiscal_quarter"] + 1, month=month + 3)
    keys = list(report.columns)
    so_far = following.assign(so_far=rows[total]).groupby(keys)["so_far"].max()
    earlier = report.join(so_far, on=keys)["so_far"]
    return rows[total] - earlier.mask(rows["fiscal_quarter"] == 1, 0.0)
