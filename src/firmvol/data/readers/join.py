"""A second file, whose columns are added to the rows of the first that share its keys."""

from collections.abc import Collection
from typing import Any

import pandas as pd

from firmvol.data.formats.cells import column_key, parse_identifiers, parse_numbers
from firmvol.data.formats.read_table import numbered_table
from firmvol.data.formats.table_file import ReadOptions, TableFile
from firmvol.data.readers.duplicates import drop_repeats
from firmvol.errors import InputError
from firmvol.measures.ledger import Ledger


class Join:
    """`settings` is an input's `join`. A column that both files have comes from the first."""

    def __init__(self, settings: dict[str, Any], main: TableFile) -> None:
        keys = settings["keys"]
        pairs = keys.items() if isinstance(keys, dict) else zip(keys, keys, strict=True)
        self.keys = {column_key(ours): column_key(theirs) for ours, theirs in pairs}
        self._their_keys = list(self.keys.values())
        self._main_decimal = main.decimal
        self._file = TableFile(settings["path"], ReadOptions.from_config(settings))
        for file, names in ((main, list(self.keys)), (self._file, self._their_keys)):
            if lacking := [name for name in names if name not in file.columns]:
                raise InputError(f"{file.path} has no column {lacking[0]!r}. Correct `join: keys`.")
        self._rows = numbered_table(self._file)
        # Keys are compared as both files write them, before dates or numbers are made of them.
        written = pd.concat(self._file.chunks(self._their_keys))
        written = written.apply(parse_identifiers, decimal=self._file.decimal)
        self._rows = self._rows.assign(**written).dropna(subset=self._their_keys)
        self.columns = [name for name in self._rows if name not in main.columns]

    def require_numbers(self, column: str, codes: Collection[str]) -> None:
        """Raise with this file's own row numbers if the column holds text."""
        where = f"{self._file.path}, column {column!r},"
        parse_numbers(self._rows[column], where=where, decimal=self._file.decimal, codes=codes)

    def add_to(self, cells: pd.DataFrame, used: list[str], ledger: Ledger) -> pd.DataFrame:
        """The rows of `cells` that have a match, with those of our columns that are `used`."""
        added = [name for name in self.columns if name in used]
        rows = self._rows[list(dict.fromkeys([*self._their_keys, *added]))]
        rows = drop_repeats(rows, self._their_keys, Ledger(str(self._file.path)))
        keys = [parse_identifiers(cells[key], self._main_decimal) for key in self.keys]
        wanted = pd.MultiIndex.from_arrays(keys)
        places = pd.MultiIndex.from_frame(rows[self._their_keys]).get_indexer(wanted)
        cells = ledger.keep(cells, places >= 0, "No match in the joined file")
        return cells.join(rows[added].iloc[places[places >= 0]].set_axis(cells.index))
