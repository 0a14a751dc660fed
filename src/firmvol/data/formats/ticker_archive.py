"""A zip with one file of daily prices for each ticker, such as Stooq's, seen as one long table."""

import zipfile
from collections.abc import Callable, Collection, Generator, Iterator, Sequence
from functools import partial
from pathlib import Path, PurePosixPath

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv

from firmvol.data.formats.cells import column_key
from firmvol.data.formats.table_file import ReadOptions, TableFile
from firmvol.data.formats.unpacking import as_input_error, require_size
from firmvol.errors import InputError

CHUNK_ROWS = 1_000_000


def price_files(path: str | Path) -> list[str]:
    """The members of such a zip; empty for any other file."""
    if not zipfile.is_zipfile(path):
        return []
    with as_input_error(Path(path)), zipfile.ZipFile(path) as archive:
        require_size(Path(path), sum(item.file_size for item in archive.filelist))
        names = [PurePosixPath(name) for name in archive.namelist()]
    tables = [name for name in names if name.suffix.lower() in (".txt", ".csv")]
    members = [str(name) for name in tables if not name.name.lower().startswith((".", "readme"))]
    return sorted(members) if len(members) > 1 else []


class TickerArchive(TableFile):
    """`stock` is each member's name, and `fund` is Y in a folder of exchange-traded funds."""

    def __init__(self, path: str | Path, options: ReadOptions) -> None:
        self._members = price_files(path)
        self._in_chunk: list[str] = []
        self._at_fault = ""
        super().__init__(path, options)

    def chunks(self, columns: Sequence[str] | None = None) -> Generator[pd.DataFrame, None, None]:
        """Rows are indexed by their number in their own file."""
        keep = list(dict.fromkeys(self.columns if columns is None else columns))
        waiting: list[pa.Table] = []
        size = 0
        for table in self._tables([name for name in keep if name not in ("stock", "fund")]):
            waiting.append(table.select(keep))
            size += len(table)
            if size >= CHUNK_ROWS:
                yield self._numbered(waiting)
                waiting, size = [], 0
        if waiting:
            yield self._numbered(waiting)

    def numbers(self, cells: pd.Series, codes: Collection[str] = ()) -> pd.Series:
        return self._naming_the_member(partial(super().numbers, codes=codes), cells)

    def dates(
        self, cells: pd.Series, are_quarters: bool = False, may_be_distant: bool = False
    ) -> pd.Series:
        return self._naming_the_member(super().dates, cells)

    def where(self, column: object) -> str:
        return f"{self.path}{self._at_fault}, column {column!r},"

    def _naming_the_member(
        self, parse: Callable[[pd.Series], pd.Series], cells: pd.Series
    ) -> pd.Series:
        try:
            return parse(cells)
        except InputError:
            members = (cells.index == 2).cumsum()
            for name, (_, own) in zip(self._in_chunk, cells.groupby(members), strict=False):
                self._at_fault = f", {name}"
                parse(own)
            raise

    def _open(self) -> None:
        self.suffix, self.is_english, self.decimal = ".csv", True, "."
        self._marked_sample = pd.Series(dtype="str")
        with as_input_error(self.path), zipfile.ZipFile(self.path) as archive:
            for member in self._members:
                with archive.open(member) as stream:
                    if names := _names(stream.readline(10_000)):
                        self.columns = list(dict.fromkeys(["stock", "fund", *names]))
                        return
        raise InputError(f"{self.path} holds only empty files. Download it again.")

    def _numbered(self, tables: list[pa.Table]) -> pd.DataFrame:
        self._in_chunk = [table.schema.metadata[b"member"].decode() for table in tables]
        rows = np.concatenate([np.arange(2, len(table) + 2) for table in tables])
        return self._without_codes(pa.concat_tables(tables).to_pandas().set_axis(rows))

    def _tables(self, columns: list[str]) -> Iterator[pa.Table]:
        convert = pyarrow.csv.ConvertOptions(
            column_types=dict.fromkeys(columns, pa.string()),
            include_columns=columns,
            null_values=[""],
            strings_can_be_null=True,
        )
        with as_input_error(self.path), zipfile.ZipFile(self.path) as archive:
            for member in self._members:
                header, _, body = archive.read(member).partition(b"\n")
                if not body.strip():
                    continue  # a ticker without prices
                read = pyarrow.csv.ReadOptions(column_names=_names(header), use_threads=False)
                try:
                    table = pyarrow.csv.read_csv(pa.py_buffer(body), read, None, convert)
                except (pa.ArrowInvalid, KeyError):
                    raise InputError(
                        f"{self.path}: {member} is not a table with the columns "
                        f"{', '.join(columns)}. Remove it from the zip, or download that again."
                    ) from None
                name = PurePosixPath(member.lower())
                own = {"stock": name.stem, "fund": "Y" if "etf" in str(name.parent) else "N"}
                for column, value in own.items():
                    table = table.append_column(column, pa.repeat(value, len(table)))
                yield table.replace_schema_metadata({"member": member})


def _names(header: bytes) -> list[str]:
    """Stooq writes <DATE> and <CLOSE>."""
    cells = header.decode(errors="replace").strip().split(",")
    return [column_key(cell).strip('<>"') for cell in cells] if cells[0] else []
