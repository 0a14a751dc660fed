"""Give a file's columns our names, types and units."""

from collections.abc import Iterator
from datetime import MAXYEAR
from difflib import get_close_matches

import numpy as np
import pandas as pd

from firmvol.data.formats.cells import as_text, parse_identifiers, parse_numbers
from firmvol.data.formats.dates import LAST_YEAR, day_month_order, parse_dates
from firmvol.data.formats.table_file import TableFile
from firmvol.data.readers.formulas import Formula
from firmvol.data.readers.join import Join
from firmvol.data.readers.settings import InputSettings
from firmvol.data.tables import Column, Table
from firmvol.errors import InputError
from firmvol.measures.ledger import Ledger

UNITS = {
    "money": {"ones": 1e-6, "thousands": 1e-3, "millions": 1.0, "billions": 1e3},
    "people": {"ones": 1e-3, "thousands": 1.0, "millions": 1e3},
    "rate": {"fraction": 1.0, "percent": 0.01, "log": 1.0, "log_percent": 0.01},
}
MISSING_PERCENT = (-99.99, -999.0, -999.99)
"""How French and the Federal Reserve Board write a missing value."""


class MappedFile:
    """A file seen as one of our tables, plus the `helpers`: columns that only its reader needs.

    A column comes from the user's map, else from the publisher's name for it, else from a column
    that already has our name.
    """

    def __init__(
        self, settings: InputSettings, table: Table, helpers: tuple[Column, ...] = ()
    ) -> None:
        self.settings = settings
        self.table = table
        self.file = TableFile(settings.path, settings.options)
        self.ledger = Ledger(str(settings.path))
        self.other_ledgers: list[Ledger] = []  # of the link tables and such that its reader opens
        self.formulas: dict[str, Formula] = {}
        self._columns = {column.name: column for column in (*table.columns, *helpers)}
        self._units: dict[str, str | None] = {}
        self._date_orders: dict[str, str | None] = {}
        self._joined = Join(settings.join, self.file) if settings.join else None
        self._available = [*self.file.columns, *(self._joined.columns if self._joined else [])]
        self.is_published = any(mark in self._available for mark in table.marks)
        self._refuse_unknown("columns", list(self._columns))
        self._refuse_unknown("units", [*UNITS, *self._columns])
        for column in self._columns.values():
            self._choose_formula(column)

    def __contains__(self, name: str) -> bool:
        return name in self.formulas

    def require(self, *choices: str, hint: str = "") -> None:
        """Refuse a file that has none of these columns."""
        if any(name in self for name in choices):
            return
        column = self._columns[choices[0]]
        usual = f", which its publisher calls {column.published[0]!r}" if column.published else ""
        if not self.is_published and set(column.published) & set(self._available):
            marks = " or ".join(map(repr, self.table.marks))
            usual += f"; the publisher's names count only in a file that has {marks}"
        raise InputError(
            f"{self.file.path} has no column for {column.name!r} ({column.meaning}){usual}. "
            f"Add it, or name yours in the config: `columns: {{{column.name}: YOUR_COLUMN}}`. "
            f"{hint}{self._listing()}"
        )

    def chunks(self) -> Iterator[pd.DataFrame]:
        """Typed rows under our names, indexed by their number in the file."""
        used = [name for formula in self.formulas.values() for name in formula.columns]
        keys = list(self._joined.keys) if self._joined else []
        for cells in self.file.chunks([n for n in [*keys, *used] if n in self.file.columns]):
            self.ledger.rows_read += len(cells)
            if self._joined:
                cells = self._joined.add_to(cells, used, self.ledger)
            yield pd.DataFrame({name: self._typed(name, cells) for name in self.formulas})

    def read(self) -> pd.DataFrame:
        chunks = list(self.chunks())
        self.ledger.require_rows(remedy="Export the table again.")
        return pd.concat(chunks)

    def in_our_unit(self, values: pd.Series, name: str) -> pd.Series:
        column = self._columns[name]
        units = self.settings.units
        unit = units.get(name) or units.get(column.type) or self._units.get(name)
        if unit is None:
            return values
        factors = UNITS.get(column.type, {})
        if unit not in factors:
            choices = f"use {', '.join(factors)}" if factors else "it takes no unit"
            raise InputError(f"{self.file.path}: {name!r} cannot be in {unit!r}: {choices}.")
        if unit == "percent":
            values = values.mask(values.isin(MISSING_PERCENT))
        scaled = values * factors[unit]
        return np.expm1(scaled) if unit.startswith("log") else scaled

    def where(self, name: str) -> str:
        """The place of one of our columns, in the file's own words."""
        return f"{self.file.path}, column {self.formulas[name].text!r},"

    def _choose_formula(self, column: Column) -> None:
        if column.name in self.settings.columns:
            if (text := self.settings.columns[column.name]) is not None:
                self.formulas[column.name] = self._mapped_formula(column, text)
            return
        for text in column.published if self.is_published else ():
            if not (formula := Formula(text, self._available)).lacking:
                self.formulas[column.name] = formula
                self._units[column.name] = column.published_unit
                return
        if column.name in self._available:
            self.formulas[column.name] = Formula(column.name, self._available)

    def _mapped_formula(self, column: Column, text: str | float) -> Formula:
        formula = Formula(text, self._available)
        if formula.lacking:
            near = get_close_matches(formula.lacking[0], self._available, n=1)
            raise InputError(
                f"{self.file.path} has no column {formula.lacking[0]!r}, which `columns` names "
                f"for {column.name!r}. {f'Did you mean {near[0]!r}?' if near else 'Correct it.'} "
                f"{self._listing()}"
            )
        if column.type in ("id", "date", "flag") and not formula.is_column:
            raise InputError(f"{self.file.path}: map {column.name!r} to one column, not a formula.")
        return formula

    def _typed(self, name: str, cells: pd.DataFrame) -> pd.Series:
        column, formula = self._columns[name], self.formulas[name]
        if column.type in ("id", "flag"):
            return parse_identifiers(cells[formula.columns[0]], self.file.decimal)
        if column.type == "date":
            return self._dates(cells[formula.columns[0]], column)

        def numbers(source: str) -> pd.Series:
            if self._joined and source in self._joined.columns:
                self._joined.require_numbers(source, column.codes)
            where = f"{self.file.path}, column {source!r},"
            decimal = self.file.decimal
            return parse_numbers(cells[source], where=where, decimal=decimal, codes=column.codes)

        return self.in_our_unit(formula.evaluate(numbers, cells.index), name)

    def _dates(self, cells: pd.Series, column: Column) -> pd.Series:
        where = self.where(column.name)
        if pd.api.types.is_datetime64_any_dtype(cells):
            return parse_dates(cells, where=where)
        if column.codes:
            cells = cells.mask(as_text(cells).str.upper().isin(column.codes))
        # The first chunk settles day and month for the later ones, which may be short.
        order = self.settings.options.date_order or self._date_orders.get(column.name)
        order = order or self.file.day_count or day_month_order(cells, where=where)
        self._date_orders[column.name] = order
        last_year = MAXYEAR if column.may_be_distant else LAST_YEAR
        return parse_dates(cells, where=where, order=order, last_year=last_year)

    def _refuse_unknown(self, key: str, known: list[str]) -> None:
        for name in getattr(self.settings, key):
            if name not in known:
                raise InputError(
                    f"`{key}` of {self.file.path} names {name!r}, which is not a column of "
                    f"{self.table.title.lower()}. Our names go on the left: {', '.join(known)}."
                )

    def _listing(self) -> str:
        more = ", ..." if len(self._available) > 30 else ""
        return f"Its columns are: {', '.join(self._available[:30])}{more}."
