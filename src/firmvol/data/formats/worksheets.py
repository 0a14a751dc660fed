"""The cells of an xlsx or xls worksheet as text, so that it is read like any delimited file."""

import io
import warnings
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path
from typing import IO, Any

from firmvol.data.formats.unpacking import XLS_MAGIC, require_size
from firmvol.errors import InputError


def worksheet_cells(stream: IO[bytes], path: Path, sheet: str | int | None) -> list[list[str]]:
    """The cells of one sheet as text, in rows of equal length."""
    stream.seek(0)
    content = stream.read()
    read = _xls_rows if content.startswith(XLS_MAGIC) else _xlsx_rows
    try:
        rows = [[_cell_text(cell) for cell in row] for row in read(content, path, sheet)]
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"{path} cannot be read as a workbook ({error}). Save it again.") from None
    width = max(map(len, rows), default=0)
    require_size(path, width * len(rows))
    return [row + [""] * (width - len(row)) for row in rows]


def _xlsx_rows(content: bytes, path: Path, sheet: str | int | None) -> Iterable[Iterable[Any]]:
    import openpyxl

    with warnings.catch_warnings(action="ignore"):  # about styles, which are not read
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    widths = {page.title: page.max_column or 2 for page in book.worksheets}
    page = book[_choose_sheet(widths, path, sheet)]
    page.reset_dimensions()
    return page.iter_rows(values_only=True)


def _xls_rows(content: bytes, path: Path, sheet: str | int | None) -> Iterable[Iterable[Any]]:
    import xlrd

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        is_whole = cell.ctype == xlrd.XL_CELL_NUMBER and cell.value.is_integer()
        return int(cell.value) if is_whole else cell.value

    book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO())
    widths = {page.name: page.ncols for page in book.sheets()}
    page = book.sheet_by_name(_choose_sheet(widths, path, sheet))
    return (map(value, row) for row in page.get_rows())


def _choose_sheet(widths: dict[str, int], path: Path, sheet: str | int | None) -> str:
    names = list(widths)
    if sheet is None:
        chosen = [name for name in names if widths[name] > 1] or names[:1]
    else:
        wanted = str(sheet).strip().lower()
        chosen = [name for name in names if name.strip().lower() == wanted]
        chosen = chosen or [name for place, name in enumerate(names) if place == sheet]
    if len(chosen) != 1:
        listed = ", ".join(names[:12]) + (", ..." if len(names) > 12 else "")
        problem = "has several sheets" if sheet is None else f"has no sheet {sheet!r}"
        raise InputError(f"{path} {problem}. Set `sheet` to one of: {listed}.")
    return chosen[0]


def _cell_text(cell: object) -> str:
    if isinstance(cell, datetime):
        return cell.date().isoformat()
    return "" if cell is None else str(cell)
