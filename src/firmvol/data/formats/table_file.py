"""One way to read every file format: column names first, then the cells in chunks."""

import re
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, fields
from itertools import chain
from pathlib import Path
from typing import IO, Any

import pandas as pd
import pyarrow.parquet as pq

from firmvol.data.formats import delimited, find_header
from firmvol.data.formats.cells import decimal_mark
from firmvol.data.formats.unpacking import MAX_BYTES, require_size, require_width, unpacked
from firmvol.data.formats.worksheets import worksheet_cells
from firmvol.errors import InputError

CHUNK_CELLS = 4_000_000
_TYPED = {
    ".parquet": "Parquet",
    ".pq": "Parquet",
    ".dta": "Stata",
    ".sas7bdat": "SAS",
    ".xpt": "SAS",
}


@dataclass(frozen=True)
class ReadOptions:
    """What a file cannot always say for itself. Each is worked out where it is None."""

    sheet: str | int | None = None
    header_row: int | None = None
    encoding: str | None = None
    decimal: str | None = None
    date_order: str | None = None

    @classmethod
    def from_config(cls, entry: dict[str, Any]) -> "ReadOptions":
        return cls(**{key.name: entry.get(key.name) for key in fields(cls)})


class TableFile:
    """A table on disk. Cells of text files and worksheets come as text, others as stored."""

    def __init__(
        self, path: str | Path, options: ReadOptions | None = None, limit: float = MAX_BYTES
    ) -> None:
        self.path = Path(path)
        self.options = options or ReadOptions()
        self.limit = limit
        self.decimal = self.options.decimal or "."
        self.columns: list[str] = []
        self._delimiter = ","
        self._sheet: list[list[str]] = []
        self._rows_above = 0
        if self.decimal not in (".", ","):
            raise InputError(f'`decimal` is {self.decimal!r}: use "." or ",".')
        with unpacked(self.path, limit) as (stream, self.suffix):
            if self.suffix in _TYPED:
                with closing(self._typed_chunks(stream, None, rows=1)) as chunks:
                    next(chunks, None)
                if not self.columns:
                    raise InputError(f"{path} has no rows. Export the table again.")
            else:
                self._find_layout(stream)

    @property
    def is_text(self) -> bool:
        return self.suffix not in _TYPED

    @property
    def day_count(self) -> str | None:
        """The package whose count of days a bare number in a date column would be."""
        return {".dta": "stata", ".sas7bdat": "sas", ".xpt": "sas"}.get(self.suffix)

    def chunks(self, columns: Sequence[str] | None = None) -> Generator[pd.DataFrame, None, None]:
        """The rows, indexed by their number in the file, without empty rows, titles or footers."""
        keep = list(dict.fromkeys(self.columns if columns is None else columns))
        with unpacked(self.path, self.limit) as (stream, _):
            if not self.is_text:
                yield from self._typed_chunks(stream, keep, CHUNK_CELLS // len(keep) + 1)
                return
            # The first column is read too, since it is where a footer's words are.
            read = list(dict.fromkeys([self.columns[0], *keep]))
            blocks = self._text_chunks(stream, read)
            current = next(blocks)
            for following in blocks:
                yield _without_empty_rows(current)[keep]
                current = following
            yield find_header.without_footer(_without_empty_rows(current))[keep]

    def _find_layout(self, stream: IO[bytes]) -> None:
        where = str(self.path)
        if self.suffix in (".xlsx", ".xlsm", ".xls"):
            self._sheet = worksheet_cells(stream, self.path, self.options.sheet)
            rows = self._sheet[: find_header.SAMPLE_ROWS]
        else:
            block = next(delimited.text_blocks(stream, self.options.encoding, where), "")
            if re.match(r"\s*<(!doctype|html|\?xml|head|body)", block[:200], re.IGNORECASE):
                raise InputError(f"{where} is a web page, not a table. Save the data as CSV.")
            self._delimiter = delimited.find_delimiter(block)
            rows = delimited.first_rows(block, self._delimiter)
        require_width(self.path, max(map(len, rows), default=0))
        header = self.options.header_row or find_header.find_header(rows, where) + 1
        if not 1 <= header <= len(rows):
            raise InputError(f"{where} has no row {header}. Correct `header_row`.")
        self.columns = find_header.column_names(rows[header - 1], where)
        self._rows_above = header + find_header.rows_of_labels(rows[header:])
        if not self.options.decimal:
            self.decimal = self._find_decimal()

    def _find_decimal(self) -> str:
        with closing(self.chunks()) as chunks:
            cells = next(chunks)
        sample = cells.iloc[:: cells.size // 50_000 + 1].stack().droplevel(1).astype("str")
        return decimal_mark(sample, self._delimiter, str(self.path))

    def _text_chunks(self, stream: IO[bytes], keep: list[str]) -> Iterator[pd.DataFrame]:
        row = self._rows_above + 1
        if self._sheet:
            cells = pd.DataFrame(self._sheet[row - 1 :], columns=self.columns, dtype="str")
            yield cells[keep].replace("", None).set_axis(cells.index + row)
            return
        where = str(self.path)
        blocks = delimited.text_blocks(stream, self.options.encoding, where)
        below_header = "".join(next(blocks).split("\n", self._rows_above)[self._rows_above :])
        for block in chain([below_header], blocks):
            cells = delimited.parse_block(block, self._delimiter, self.columns, keep, row, where)
            row += len(cells)
            yield cells

    def _typed_chunks(
        self, stream: IO[bytes], keep: list[str] | None, rows: int
    ) -> Generator[pd.DataFrame, None, None]:
        first = 1
        try:
            for chunk in self._stored_chunks(stream, keep, rows):
                chunk = chunk[keep or self.columns]
                yield chunk.set_axis(pd.RangeIndex(first, first + len(chunk)))
                first += len(chunk)
        except InputError:
            raise
        except Exception as error:  # each library has its own ways to fail on a damaged file
            raise InputError(
                f"{self.path} cannot be read as a {_TYPED[self.suffix]} file ({error}). "
                "Export it again, or give it the ending of its real format."
            ) from None

    def _stored_chunks(
        self, stream: IO[bytes], keep: list[str] | None, rows: int
    ) -> Iterator[pd.DataFrame]:
        if _TYPED[self.suffix] == "Parquet":
            parquet = pq.ParquetFile(stream)
            stored = [n for n in parquet.schema_arrow.names if not n.startswith("__index_level")]
            names = self._name_columns(stored)
            require_size(self.path, parquet.metadata.num_rows * len(stored) / 100, self.limit)
            wanted = [name for name in stored if keep is None or names[name] in keep]
            for batch in parquet.iter_batches(rows, columns=wanted, use_threads=False):
                frame = batch.to_pandas(date_as_object=False, ignore_metadata=True)
                yield frame.rename(columns=names)
            return
        rows = min(rows, CHUNK_CELLS // max(len(self.columns), 1) + 1)
        if self.suffix == ".dta":
            reader = pd.read_stata(stream, chunksize=rows, convert_categoricals=False)
        else:
            kind = "xport" if self.suffix == ".xpt" else "sas7bdat"
            encoding = self.options.encoding or "latin-1"
            reader = pd.read_sas(stream, format=kind, encoding=encoding, chunksize=rows)
        with reader:
            for frame in reader:
                yield _as_other_formats(frame).rename(
                    columns=self._name_columns(list(frame.columns))
                )

    def _name_columns(self, stored: list[str]) -> dict[str, str]:
        require_width(self.path, len(stored))
        self.columns = find_header.column_names(stored, str(self.path))
        return dict(zip(stored, self.columns, strict=True))


def _as_other_formats(frame: pd.DataFrame) -> pd.DataFrame:
    """Undo two quirks: Stata can store a year as a date, and SAS transport zeros read as 5e-79."""
    for name in frame.select_dtypes("datetime").filter(regex="(?i)^f?yearq?$"):
        frame[name] = frame[name].dt.year
    for name in frame.select_dtypes("float64"):
        frame[name] = frame[name].mask(frame[name] == 16.0**-65, 0.0)
    return frame


def _without_empty_rows(cells: pd.DataFrame) -> pd.DataFrame:
    first = cells.iloc[:, 0]
    suspects = cells[first.isna() | first.str.isspace()]
    text = suspects.fillna("").to_numpy(dtype=object).sum(axis=1, initial="")
    return cells.drop(suspects.index[[not row.strip() for row in text]])
