"""Find the table among the titles, notes and empty rows of a text file or a worksheet."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import compress, takewhile, zip_longest

import pandas as pd

from firmvol.data.formats.cells import MISSING, column_key
from firmvol.data.formats.dates import looks_like_date
from firmvol.errors import InputError

Row = Sequence[str]

SAMPLE_ROWS = 300
_NUMBER = re.compile(r"[-+−(]?[$€£¥]? ?[.,]?\d[\d.,'’\s]*([eE][-+]?\d+)?[-)%]?\s?€?")
_PROSE = "(sources?|notes?|copyright|generated|exported)"
_CLOSING_WORD = re.compile(rf"#.*|(grand )?totals?:?|sum:?|{_PROSE}\b([: ].*)?", re.IGNORECASE)
_SURELY_PROSE = re.compile(rf"# .*|{_PROSE}( (on|at|by))? ?(:.*)?", re.IGNORECASE)
# FRED-QD and FRED-MD put rows of codes between the header and the data.
_CODE_ROWS = ("factors", "transform", "transform:")


def find_header(rows: Sequence[Row], where: str) -> int:
    """The position of the row that names the columns."""
    filled = [number for number, row in enumerate(rows) if _extent(row)]
    if not filled:
        raise InputError(f"{where} is empty. Export the table again.")
    with_values = [number for number in filled if _has_value(rows[number])]
    extents = Counter(_extent(rows[number]) for number in with_values or filled)
    width = max(extents, key=lambda extent: (extents[extent], extent))
    wide = [number for number in filled if _extent(rows[number]) >= width]
    if not with_values:
        return wide[0]
    first_data = _first_data_row(rows, wide)
    above = [number for number in wide if number < first_data and not _has_value(rows[number])]
    if above:
        # Of the rows of text just above the data, the header is the fullest, and then the first.
        block = [n for steps, n in enumerate(reversed(above)) if n == above[-1] - steps]
        return min(block, key=lambda number: (*_unlike_header(rows[number]), number))
    if not _is_value(rows[wide[0]][0]):
        return wide[0]  # columns named by numbers: years, or one per stock
    narrow = [number for number in filled if number < wide[0]]
    if narrow and _extent(rows[narrow[-1]]) > 1:
        return narrow[-1]
    raise InputError(
        f"{where} has no row of column names above its data, which start in row {wide[0] + 1}. "
        "Add one, or set `header_row` to its number."
    )


def column_names(header: Row, where: str) -> list[str]:
    """Lower-case names. Two that differ only in case, like `Y` and `y`, keep their case."""
    names = [column_key(cell) or f"column_{place}" for place, cell in enumerate(header, 1)]
    if "__index_level_0__" in names and "date" not in names:
        names[names.index("__index_level_0__")] = "date"
    counts = Counter(names)
    names = [
        cell.strip() if counts[name] > 1 else name for name, cell in zip(names, header, strict=True)
    ]
    repeated = [name for name, count in Counter(names).items() if count > 1]
    if repeated:
        raise InputError(f"{where} has more than one column {repeated[0]!r}. Rename or delete one.")
    return names


def stacked_names(rows: Sequence[Row], header: int) -> tuple[list[tuple[str, ...]], int] | None:
    """Each column's labels, and the number of rows above the data, if the header has several rows.

    pandas, and so yfinance, writes a row for each level and then one with the index's name alone.
    A spreadsheet puts an item over its years or quarters.
    """
    end = next((n for n in range(header + 1, len(rows)) if _extent(rows[n]) == 1), len(rows))
    top = header
    while top and _extent(rows[top - 1]) > 1 and not _has_value(rows[top - 1]):
        top -= 1
    if 2 <= end - top <= 3 and end + 1 < len(rows) and _extent(rows[end + 1]) > 1:
        is_labels = not any(_is_value(row[0]) for row in rows[top : end + 1] if row)
        if is_labels and _is_value(rows[end + 1][0]):
            levels = [_carried_right(row[1:]) for row in rows[top:end]]
            return [(rows[end][0],), *zip_longest(*levels, fillvalue="")], end + 1
    for top in (header, header - 1):
        if top < 0 or top + 2 >= len(rows):
            continue
        items, periods = rows[top], rows[top + 1]
        dated = [cell for cell in periods if looks_like_date(cell) and len(cell.strip()) < 8]
        # The same period under two items: no row of data has that and nothing else.
        if len(dated) >= 4 and len(dated) >= 2 * len(set(dated)) > 2 and _extent(items) > 1:
            only_periods = len(dated) == sum(map(_is_value, periods))
            pairs = list(zip_longest(_carried_right(items), periods, fillvalue=""))
            repeats = len({item for item, _ in pairs}) < len(pairs)
            if only_periods and repeats and len(set(pairs)) == len(pairs):
                return [(a, b) if b in dated else (b or a,) for a, b in pairs], top + 2
    return None


def joined_names(labels: list[tuple[str, ...]]) -> list[str]:
    """One name for each column. A label that all of them share, such as one ticker, is left out."""
    full = [parts for parts in labels if len(parts) > 1]
    varies = [len(set(level)) > 1 for level in zip(*full, strict=True)]
    varies = varies if any(varies) else [True] + [False] * len(varies)
    return [" ".join(compress(parts, varies)) if parts[1:] else parts[0] for parts in labels]


def _carried_right(row: Row) -> list[str]:
    """A label in merged cells is written only in the first."""
    labels = [cell.strip() for cell in row]
    for place in range(1, len(labels)):
        labels[place] = labels[place] or labels[place - 1]
    return labels


def with_row_names(header: Row, below: Sequence[Row]) -> Row:
    """R's `write.table` numbers the rows, and leaves that column out of the header."""
    data = [row for row in below[:20] if row]
    is_short = bool(data) and all(len(row) == len(header) + 1 for row in data)
    is_numbered = is_short and [row[0] for row in data] == [str(n + 1) for n in range(len(data))]
    return ["", *header] if is_numbered and any(row[-1].strip() for row in data) else header


def rows_of_labels(below_header: Sequence[Row]) -> int:
    """How many rows of units, descriptions or codes stand between the header and the data."""
    skipped = len(list(takewhile(_is_codes_or_rule, below_header)))
    if len(below_header) < skipped + 2:
        return skipped
    labels, data = below_header[skipped : skipped + 2]
    over_values = [label for label, cell in zip(labels, data, strict=False) if _is_value(cell)]
    has_label = any(label.strip().lower() not in MISSING for label in over_values)
    return skipped + int(has_label and len(over_values) >= 2 and not _has_value(labels))


def is_note(row: Row) -> bool:
    """Whether a row with too many or too few cells is prose. A firm may be called Source Energy."""
    cells = [cell.strip() for cell in row if cell.strip()]
    if not _has_value(cells) or _SURELY_PROSE.fullmatch(cells[0]):
        return True
    return bool(_CLOSING_WORD.fullmatch(cells[0])) and sum(map(_is_value, cells)) < 2


def without_footer(cells: pd.DataFrame) -> pd.DataFrame:
    """Drop the notes and totals that follow the last row of data."""
    tail = cells.tail(SAMPLE_ROWS).fillna("").to_numpy().tolist()
    valued = [row for row in tail if _has_value(row)]
    first_cells = Counter(row[0] for row in valued)
    starts_with_names = not any(map(_is_value, first_cells))

    def is_data(row: Row) -> bool:
        name = row[0].strip()
        if not _has_value(row):
            is_name = 0 < len(name.split()) <= 3 and not _CLOSING_WORD.fullmatch(name)
            return starts_with_names and is_name
        if not _CLOSING_WORD.fullmatch(name):
            return True
        is_sparse = sum(bool(cell.strip()) for cell in row) < 3 and first_cells[row[0]] == 1
        if _SURELY_PROSE.fullmatch(name) and (is_sparse or ":" in name):
            return False
        above = [other for other in valued if not _CLOSING_WORD.fullmatch(other[0].strip())][-20:]
        times = [n for n in range(len(row)) if above and all(looks_like_date(r[n]) for r in above)]
        if times:
            return any(looks_like_date(row[n]) for n in times)
        if first_cells[row[0]] > 1:
            return True  # a firm may be called Total, but a total comes once
        is_total = name.lower().startswith(("total", "grand", "sum"))
        return starts_with_names and not is_total and all(cell.strip() for cell in row)

    notes = next((count for count, row in enumerate(reversed(tail)) if is_data(row)), 0)
    return cells.iloc[: len(cells) - notes]


def _is_codes_or_rule(row: Row) -> bool:
    """FRED-QD's codes, or a row with nothing but dashes."""
    first = row[0].strip().lower() if row else ""
    return first in _CODE_ROWS or not "".join(row).strip(" -–—")


def _first_data_row(rows: Sequence[Row], wide: list[int]) -> int:
    """The first wide row of values, passing over lines like "Exported,2024-01-31" at the top."""
    valued = [number for number in wide if _has_value(rows[number])]
    for number in valued[:10]:
        if _is_value(rows[number][0]) or {number + 1, number + 2} <= set(valued):
            return number
    return valued[0]


def _extent(row: Row) -> int:
    return max((place for place, cell in enumerate(row, 1) if cell.strip()), default=0)


def _is_value(cell: str) -> bool:
    text = cell.strip()
    return bool(_NUMBER.fullmatch(text)) or looks_like_date(text)


def _has_value(row: Row) -> bool:
    return any(_is_value(cell) for cell in row if cell)


def _unlike_header(row: Row) -> tuple[int, int]:
    names = {cell.strip() for cell in row if cell.strip().lower() not in MISSING}
    # Only in a narrow table can a title with commas fill as many cells as the header.
    words = sum(name.count(" ") for name in names) if len(names) <= 3 else 0
    return -len(names), words
