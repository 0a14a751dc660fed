"""The cells of an xlsx worksheet as text, so that it is read like any delimited file."""

import io
import warnings
from datetime import datetime
from pathlib import Path
from typing import IO, Any

from firmvol.data.formats.unpacking import require_size
from firmvol.errors import InputError


def worksheet_cells(stream: IO[bytes], path: Path, sheet: str | int | None) -> list[list[str]]:
    """The cells of one sheet as text, in rows of equal length."""
    import openpyxl

    stream.seek(0)
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which are not read
            book = openpyxl.load_workbook(io.BytesIO(stream.read()), read_only=True, data_only=True)
    except Exception as error:
        raise InputError(f"{path} cannot be read as a workbook ({error}). Save it again.") from None
    page = _choose_sheet(book, path, sheet)
    page.reset_dimensions()
    rows = [[_cell_text(cell) for cell in row] for row in page.iter_rows(values_only=True)]
    width = max(map(len, rows), default=0)
    require_size(path, width * len(rows))
    return [row + [""] * (width - len(row)) for row in rows]


def _choose_sheet(book: Any, path: Path, sheet: str | int | None) -> Any:
    pages = book.worksheets
    if sheet is None:
        tables = [page for page in pages if (page.max_column or 2) > 1]
        chosen = tables or pages[:1]
    else:
        wanted = str(sheet).strip().lower()
        chosen = [page for page in pages if page.title.strip().lower() == wanted]
        chosen = chosen or [page for place, page in enumerate(pages) if place == sheet]
    if len(chosen) != 1:
        names = ", ".join(book.sheetnames[:12]) + (", ..." if len(pages) > 12 else "")
        problem = "has several sheets" if sheet is None else f"has no sheet {sheet!r}"
        raise InputError(f"{path} {problem}. Set `sheet` to one of: {names}.")
    return chosen[0]


def _cell_text(cell: object) -> str:
    if isinstance(cell, datetime):
        return cell.date().isoformat()
    return "" if cell is None else str(cell)
