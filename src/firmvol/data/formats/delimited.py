"""Delimited text of any encoding and delimiter, read in blocks of bounded size."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from typing import IO

import pandas as pd
import pyarrow as pa
import pyarrow.csv

from firmvol.data.formats.find_header import SAMPLE_ROWS, is_note
from firmvol.errors import InputError

BLOCK = 1 << 24
"""Characters parsed at a time, and the longest line."""
DELIMITERS = ("\t", ";", ",", "|")
_OPEN_CELL = re.compile(r'(^|[\t;,|])"([^"]|"")*$')
_REST_OF_CELL = re.compile(r'([^"]|""){1,1000}"(?=[\t;,|\n]|$)')
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def text_blocks(stream: IO[bytes], encoding: str | None, where: str) -> Iterator[str]:
    """Decoded text in blocks of whole rows. Bytes that are not UTF-8 are read as Windows-1252."""
    start = stream.read(4096)
    stream.seek(0)
    try:
        name = _encoding(start, encoding)
        text = io.TextIOWrapper(stream, name, "surrogateescape" if name == "utf-8" else "strict")
        block = text.read(BLOCK)
        while block:
            block += _rest_of_row(text, block, where)
            following = text.read(BLOCK)
            if len(following) < BLOCK:  # a footer must share its block with some data
                block, following = block + following, ""
            yield _repaired(block, where)
            block = following
    except (UnicodeError, LookupError) as error:
        raise InputError(
            f"{where} cannot be decoded ({error}). Set `encoding`, or save it as UTF-8."
        ) from None


def find_delimiter(block: str) -> str:
    """The delimiter that splits the most rows into one same number of cells."""
    if declared := re.match(r'"?sep=(.)"?\n', block):
        return declared[1]

    def regular_rows(delimiter: str) -> int:
        widths = Counter(len(row) for row in first_rows(block, delimiter) if len(row) > 1)
        return max(widths.values(), default=0)

    counts = {delimiter: regular_rows(delimiter) for delimiter in DELIMITERS}
    # Decimal commas split rows regularly too, so the rarer marks win a near tie.
    best = max(counts.values())
    return next(d for d in DELIMITERS if counts[d] >= 0.8 * best) if best else ","


def first_rows(block: str, delimiter: str) -> list[list[str]]:
    return [_split(row, delimiter) for row in split_off(block[: 1 << 22], SAMPLE_ROWS)[0]]


def split_off(block: str, count: int) -> tuple[list[str], str]:
    """The text of up to `count` first rows, and the rest. A quoted cell may have line breaks."""
    rows: list[str] = []
    start = 0
    while len(rows) < count and start <= len(block):
        end = _end_of_line(block, start)
        while block.count('"', start, end) % 2 and _OPEN_CELL.search(block[start:end]):
            if not (closed := _REST_OF_CELL.match(block, end)):
                break
            end = _end_of_line(block, closed.end())
        rows.append(block[start:end])
        start = end + 1
    return rows, block[start:]


def _end_of_line(block: str, start: int) -> int:
    end = block.find("\n", start)
    return len(block) if end < 0 else end


def parse_block(
    block: str, delimiter: str, names: list[str], keep: list[str], first_row: int, where: str
) -> pd.DataFrame:
    """The cells of the columns `keep` as text, indexed by their row in the file."""
    try:
        cells = pyarrow.csv.read_csv(
            pa.py_buffer(block.encode()),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=8 * BLOCK),
            pyarrow.csv.ParseOptions(
                delimiter=delimiter, newlines_in_values=True, ignore_empty_lines=False
            ),
            pyarrow.csv.ConvertOptions(
                column_types=dict.fromkeys(keep, pa.string()),
                include_columns=keep,
                null_values=[""],
                strings_can_be_null=True,
            ),
        ).to_pandas()
    except pa.ArrowInvalid:
        rows = _ragged_rows(block, delimiter, len(names), first_row, where)
        cells = pd.DataFrame(rows, columns=names, dtype="str")[keep].replace("", None)
    return cells.set_axis(pd.RangeIndex(first_row, first_row + len(cells)))


def _ragged_rows(
    block: str, delimiter: str, width: int, first_row: int, where: str
) -> list[list[str]]:
    """Pad rows whose empty last cells were left out; refuse rows with cells to spare."""
    try:
        rows = list(csv.reader(io.StringIO(block), delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"{where} is not a table ({error}). Look for an unclosed quote.") from None
    for number, row in enumerate(rows, first_row):
        if any(cell.strip() for cell in row[width:]) and not is_note(row):
            raise InputError(
                f"{where}, row {number}, has {len(row)} cells under {width} column names. "
                f"Put quotes around any cell that contains {delimiter!r}."
            )
        if len(row) < width and any(cell.count("\n") > 1 for cell in row):
            raise InputError(f"{where}, row {number}, opens a quote that never closes. Close it.")
    if rows and not block.endswith("\n") and len(rows[-1]) < width and not is_note(rows[-1]):
        raise InputError(
            f"{where} stops in the middle of row {first_row + len(rows) - 1}: it seems cut off. "
            "Fetch it again, or complete that row."
        )
    return [row[:width] + [""] * (width - len(row)) for row in rows]


def _split(line: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return line.split(delimiter)


def _encoding(start: bytes, declared: str | None) -> str:
    for mark, name in _MARKS:
        if start.startswith(mark):
            return name
    if declared:
        return declared
    if start.count(0) > len(start) / 4:  # UTF-16 without its mark
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return "utf-8"


def _rest_of_row(text: IO[str], block: str, where: str) -> str:
    rest = text.readline(BLOCK)
    if len(rest) == BLOCK:
        raise InputError(f"{where} has a line of over {BLOCK:,} characters, the limit.")
    quotes = block.count('"') + rest.count('"')
    for _ in range(SAMPLE_ROWS):  # a quoted cell may run over several lines
        if quotes % 2 == 0:
            break
        line = text.readline(BLOCK)
        rest, quotes = rest + line, quotes + line.count('"')
    return rest


def _repaired(block: str, where: str) -> str:
    if "\0" in block[:4096]:
        raise InputError(
            f"{where} has NUL bytes, so it is no text table. Save it as CSV, Parquet, Stata, SAS "
            "or xlsx, with the matching file ending."
        )
    if not block.isascii():
        # Western text has an accent here and there; whole words of such bytes are another script.
        if run := re.search("[\udc80-\udcff][^\0-\x7f]{3}", block):
            raise InputError(
                f"{where} is neither UTF-8 nor Windows-1252, near character {run.start():,}. "
                "Set `encoding` (gbk, shift_jis, cp1251, ...), or save it as UTF-8."
            )
        block = re.sub("[\udc80-\udcff]", _as_windows_1252, block)
    return block.removesuffix("\x1a")


def _as_windows_1252(stray: re.Match[str]) -> str:
    byte = stray[0].encode("utf-8", "surrogateescape")
    return byte.decode("cp1252", "ignore") or byte.decode("latin-1")
