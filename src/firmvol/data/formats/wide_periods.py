"""Accounts with a column for each item and period, such as `Sales 2019`, as one row a period."""

import re
from collections.abc import Generator, Sequence
from pathlib import Path

import pandas as pd

from firmvol.data.formats.cells import as_text, is_blank
from firmvol.data.formats.table_file import ReadOptions, TableFile
from firmvol.errors import InputError

_PERIOD = r"\(?(?:fy ?)?(?P<period>(?:19|20)\d\d(?:[-_ ]?q[1-4])?|q[1-4][-_ ]?(?:19|20)\d\d)\)?"
_FORMS = (
    re.compile(rf"(?P<item>.*?)[-_ .:,]*(?<!\d){_PERIOD}"),
    re.compile(rf"{_PERIOD}[-_ .:,]+(?P<item>.+)"),
)
NAMELESS = "value"
"""The item of columns that are named by a period alone."""


def items_by_period(columns: Sequence[str]) -> dict[str, dict[str, str]]:
    """For each period, the column of each item; empty unless some item has several periods."""
    found: dict[str, dict[str, str]] = {}
    for column in columns:
        if match := next(filter(None, (form.fullmatch(column) for form in _FORMS)), None):
            period = re.sub("[-_ ]", "", match["period"])
            found.setdefault(period, {})[match["item"] or NAMELESS] = column
    items = [item for own in found.values() for item in own]
    return found if len(items) > len(set(items)) else {}


class WidePeriods(TableFile):
    """Its columns are the undated ones, the items, and `year` or `quarter`."""

    def __init__(self, path: str | Path, options: ReadOptions | None = None) -> None:
        super().__init__(path, options)
        self._periods = items_by_period(self.columns)
        if len({"q" in period for period in self._periods}) > 1:
            raise InputError(f"{path} has columns for both years and quarters. Keep one kind.")
        self._time = "quarter" if "q" in next(iter(self._periods)) else "year"
        self._items = list(dict.fromkeys(item for own in self._periods.values() for item in own))
        dated = {column for own in self._periods.values() for column in own.values()}
        undated = [name for name in self.columns if name not in dated]
        self.columns = list(dict.fromkeys([*undated, self._time, *self._items]))

    def chunks(self, columns: Sequence[str] | None = None) -> Generator[pd.DataFrame, None, None]:
        """A period in which a firm has no figure at all is skipped, as an empty row is."""
        keep = list(dict.fromkeys(self.columns if columns is None else columns))
        items = [item for item in self._items if item in keep]
        empty = 0
        for cells in super().chunks(self._own_columns):
            for period, own in sorted(self._periods.items()):
                figures = {item: cells[own[item]] if item in own else None for item in items}
                rows = cells.assign(**figures, **{self._time: period})[keep]
                filled = pd.Series(not items, rows.index)
                for item in items:
                    filled |= ~is_blank(as_text(rows[item]))
                empty += int((~filled).sum())
                yield rows[filled]
        self.rows_skipped += empty
