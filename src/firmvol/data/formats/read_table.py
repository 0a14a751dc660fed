"""`read_table`: any table file as a DataFrame of numbers, dates and text."""

import re
from pathlib import Path

import pandas as pd

from firmvol.data.formats.cells import as_text, is_blank, try_numbers
from firmvol.data.formats.dates import UNIT, looks_like_date, parse_dates
from firmvol.data.formats.table_file import ReadOptions, TableFile
from firmvol.data.formats.unpacking import MAX_BYTES_AT_ONCE
from firmvol.errors import InputError

_DATE_NAME = re.compile(r".*(date|datum|dt)|date.*|day|time|period|rdq|maturity|column_1")
# Such a code can look like a number, as 00036E108 does, and must stay as it is written.
_CODE_NAME = re.compile(r".*(cusip|isin|sedol).*")


def read_table(
    path: str | Path,
    *,
    sheet: str | int | None = None,
    header_row: int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
) -> pd.DataFrame:
    """Read CSV or TSV (also in .gz or .zip), Parquet, Stata, SAS, xlsx or xls.

    The result does not depend on how the file was saved. Column names are trimmed and **lower
    case**, and an unnamed first column of dates is called `date`. Titles, empty rows and footers
    are left out. A column whose every cell is a number, or a date, gets that type.

    The arguments settle what a file leaves open: the worksheet, the row of column names (from 1),
    a code page other than Windows-1252, the decimal mark, and "dmy" or "mdy" for 01/02/1999.
    """
    options = ReadOptions(sheet, header_row, encoding, decimal, date_order)
    return numbered_table(TableFile(path, options, MAX_BYTES_AT_ONCE)).reset_index(drop=True)


def numbered_table(file: TableFile) -> pd.DataFrame:
    """What `read_table` gives, indexed by the rows' numbers in the file, for error messages."""
    chunks = [chunk for chunk in file.chunks() if len(chunk)]
    if not chunks:
        raise InputError(f"{file.path} has column names but no rows. Export the table again.")
    cells = pd.concat(chunks)
    unnamed_and_empty = [n for n in cells if n.startswith("column_") and cells[n].isna().all()]
    columns = {name: _typed(cells[name], file) for name in cells if name not in unnamed_and_empty}
    table = pd.DataFrame(columns)
    if "column_1" in table and table["column_1"].dtype == UNIT and "date" not in table:
        return table.rename(columns={"column_1": "date"})
    return table


def _typed(cells: pd.Series, file: TableFile) -> pd.Series:
    name = str(cells.name)
    where = f"{file.path}, column {name!r},"
    # FRED-QD's and FRED-MD's dates, such as 3/1/1959, put the month first.
    order = file.options.date_order or ("mdy" if name == "sasdate" else None)
    order = order or (file.day_count if name.endswith("date") else None)
    if pd.api.types.is_datetime64_any_dtype(cells):
        return parse_dates(cells, where=where)
    if pd.api.types.is_bool_dtype(cells):
        return cells
    numbers, not_numbers = try_numbers(cells, file.decimal)
    if not not_numbers.any() and not _is_code(cells):
        if _DATE_NAME.fullmatch(name) and _are_dates(numbers, order):
            return parse_dates(numbers, where=where, order=order)
        whole = (numbers % 1 == 0).all() and numbers.abs().max() < 2**53
        return numbers.astype("int64") if whole else numbers
    if pd.api.types.is_numeric_dtype(cells):
        return numbers
    text = as_text(cells)
    distinct = text[~is_blank(text)].unique()
    if not _is_code(cells) and all(map(looks_like_date, distinct)):
        return parse_dates(text, where=where, order=order)
    return text


def _is_code(cells: pd.Series) -> bool:
    """Whether digits in this column would lose something as numbers."""
    if pd.api.types.is_numeric_dtype(cells):
        return False
    risky = r"0\d+|\d+[eE]\d+|\d{16,}" if _CODE_NAME.fullmatch(str(cells.name)) else r"\d{16,}"
    return bool(cells.astype("str").str.fullmatch(risky).any())


def _are_dates(numbers: pd.Series, order: str | None) -> bool:
    distinct = numbers.dropna().unique()
    if order in ("sas", "stata", "excel"):
        return True
    eight_digits = len(distinct) > 0 and ((distinct > 1e7) & (distinct % 1 == 0)).all()
    return bool(eight_digits) and all(looks_like_date(f"{day:.0f}") for day in distinct)
