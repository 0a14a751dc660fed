"""Daily stock returns: CRSP in its legacy or CIZ format, any long file, or one column per stock."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from firmvol.data.formats.cells import offending, parse_identifiers, parse_numbers, try_numbers
from firmvol.data.formats.dates import day_month_order, parse_dates
from firmvol.data.readers.buckets import StockBuckets
from firmvol.data.readers.column_map import MappedFile
from firmvol.data.readers.duplicates import drop_repeats
from firmvol.data.readers.links import STOCK_LINKS, follow_links, read_links
from firmvol.data.readers.settings import InputSettings
from firmvol.data.tables import LETTERS, STOCKS, Column
from firmvol.errors import InputError

MISSING_RETURNS = (-44.0, -55.0, -66.0, -77.0, -88.0, -99.0)
COMMON_STOCK = {
    "shrcd": ["10", "11"],
    "exchcd": ["1", "2", "3", "31", "32", "33"],
    "sharetype": ["NS"],
    "securitytype": ["EQTY"],
    "securitysubtype": ["COM"],
    "usincflg": ["Y"],
    "issuertype": ["ACOR", "CORP"],
    "primaryexch": ["N", "A", "Q"],
    "conditionaltype": ["RW", "NW"],
    "tradingstatusflg": ["A"],
}
"""US common stock on the NYSE, AMEX or Nasdaq: two legacy codes, then those of CIZ."""

_NOT_COMMON = "Not US common stock on the NYSE, AMEX or Nasdaq"
_HELPERS = (
    Column("price", "number", "price adjusted for splits and dividends, used if there is no `ret`"),
    Column("dlret", "rate", codes=LETTERS),
    Column("dlydelflg", "flag"),
    *(Column(name, "flag") for name in COMMON_STOCK),
)


def read_stocks(
    settings: InputSettings, scratch: Path
) -> tuple[Iterator[pd.DataFrame], MappedFile]:
    """Batches of whole stocks, one row per stock and day. The ledger is complete after the last."""
    file = MappedFile(
        replace(settings, columns={}) if settings.wide else settings, STOCKS, _HELPERS
    )
    if not settings.wide:
        file.require("stock", "firm", hint="For one column per stock, set `wide`. ")
        file.require("date")
        file.require("ret", "price")
    return _batches(file, settings, scratch), file


def _batches(file: MappedFile, settings: InputSettings, scratch: Path) -> Iterator[pd.DataFrame]:
    links = read_links(settings.links_path, STOCK_LINKS, file) if settings.links_path else None
    buckets = StockBuckets(scratch)
    trading_days = pd.DatetimeIndex([])
    for rows in _wide_chunks(file, settings) if settings.wide else file.chunks():
        trading_days = trading_days.union(rows["date"].dropna().unique())
        buckets.add(_usable_rows(rows, file))
    for rows in buckets.batches():
        rows = _without_stray_delistings(rows, file)
        rows = drop_repeats(rows, ["stock", "date"], file.ledger)
        if "ret" not in rows:
            rows = _returns_from_prices(rows, trading_days.sort_values(), file)
        if links is not None:
            rows["firm"] = follow_links(rows["stock"], rows["date"], links, to="firm")
        elif "firm" not in rows and not file.is_published:
            rows["firm"] = rows["stock"]
        yield rows


def _usable_rows(rows: pd.DataFrame, file: MappedFile) -> pd.DataFrame:
    keep = file.ledger.keep
    if "stock" not in rows:
        rows["stock"] = rows["firm"]
    rows = keep(rows, rows["stock"].notna() & rows["date"].notna(), "No identifier or date")
    flags = [name for name in COMMON_STOCK if name in rows and file.settings.common_stock]
    if flags:
        common = np.all([rows[name].isin(COMMON_STOCK[name]) for name in flags], axis=0)
        # A delisting row no longer carries the codes of a traded stock; it is judged later.
        rows["delisting_only"] = ~common & _is_delisting(rows)
        rows = keep(rows, common | rows["delisting_only"], _NOT_COMMON)
    if "ret" in rows:
        rows = rows.assign(ret=_total_return(rows, file)).drop(columns="price", errors="ignore")
        rows = keep(rows, rows["ret"].notna(), "Return missing")
    else:
        rows = keep(rows, rows["price"].abs() > 0, "Price missing")
    for name in {"market_value", "sic"} & set(rows):
        rows[name] = rows[name].where(rows[name] > 0)  # CRSP writes zero for unknown
    return rows.drop(columns=[*COMMON_STOCK, "dlret", "dlydelflg"], errors="ignore")


def _is_delisting(rows: pd.DataFrame) -> pd.Series | bool:
    if "dlydelflg" in rows:
        return rows["dlydelflg"] == "Y"
    return rows["dlret"].notna() if "dlret" in rows else False


def _total_return(rows: pd.DataFrame, file: MappedFile) -> pd.Series:
    """(1 + ret)(1 + dlret) - 1 in the legacy format. CIZ's `dlyret` already has the delisting."""
    returns = rows["ret"].mask(rows["ret"].isin(MISSING_RETURNS))
    if (impossible := returns < -1).any():
        raise InputError(
            f"{file.file.path} has returns below -100%: {offending(returns[impossible])}. "
            "Correct them, or set `units: {ret: percent}` (or log, or log_percent)."
        )
    if returns.median() > 1:
        raise InputError(
            f"{file.file.path}: most of the returns exceed 100% a day. If they are prices, "
            "map them to `price`, or set `wide: prices`."
        )
    if "dlret" not in rows or file.formulas["ret"].text == "dlyret":
        return returns
    delisting = rows["dlret"].where(rows["dlret"] >= -1)
    compounded = (1 + returns.fillna(0)) * (1 + delisting) - 1
    return compounded.fillna(returns)


def _without_stray_delistings(rows: pd.DataFrame, file: MappedFile) -> pd.DataFrame:
    """Keep a delisting return only for a stock that was in the sample before it."""
    if "delisting_only" not in rows:
        return rows
    stray = rows.groupby("stock", observed=True)["delisting_only"].transform("all")
    return file.ledger.keep(rows, ~stray, _NOT_COMMON).drop(columns="delisting_only")


def _returns_from_prices(
    rows: pd.DataFrame, trading_days: pd.DatetimeIndex, file: MappedFile
) -> pd.DataFrame:
    day = pd.Series(trading_days.searchsorted(rows["date"]), rows.index)
    follows = (day.diff() == 1) & (rows["stock"].cat.codes.diff() == 0)
    price = rows["price"].abs()
    rows = rows.assign(ret=(price / price.shift() - 1).to_numpy())
    return file.ledger.keep(rows, follows, "No price on the previous trading day")


def _wide_chunks(file: MappedFile, settings: InputSettings) -> Iterator[pd.DataFrame]:
    """Every filled cell becomes a row. The dates are in the first column unless mapped."""
    table = file.file
    date_column = str(settings.columns.get("date") or table.columns[0]).strip().lower()
    if date_column not in table.columns:
        raise InputError(f"{table.path} has no column {date_column!r}. Correct `columns: date`.")
    order = settings.options.date_order or table.day_count
    for cells in table.chunks():
        where = f"{table.path}, column {date_column!r},"
        labels = cells.pop(date_column)
        order = order or day_month_order(labels, where=where)
        dates = parse_dates(labels, where=where, order=order)
        stacked = cells.stack().dropna()
        row, stock = (stacked.index.get_level_values(level) for level in (0, 1))
        values, not_numbers = try_numbers(stacked.reset_index(drop=True), table.decimal)
        for name in stock[not_numbers].unique():
            where = f"{table.path}, column {name!r},"
            parse_numbers(cells[name], where=where, decimal=table.decimal, codes=LETTERS)
        rows = pd.DataFrame(
            {"stock": parse_identifiers(pd.Series(stock)), "date": dates[row].array}
        )
        if settings.wide == "prices":
            rows["price"] = values
        else:
            rows["ret"] = file.in_our_unit(values, "ret")
        file.ledger.rows_read += len(rows)
        yield rows.set_axis(row)
