"""Tell "1.234,5" from "1,234.5". A column's own cells decide, and a file never outvotes them."""

import re

import pandas as pd

from firmvol.data.formats.cells import SPACES, offending
from firmvol.errors import InputError

_DECIMAL_POINT = re.compile(r"(?<![\d.])(\d*\.(\d\d?|\d{4,})|(0|\d{4,})\.\d+)(?![\d.])")


def marked_cells(cells: pd.Series, most: int = 5000) -> pd.Series:
    """Up to `most` of the cells that have a point or a comma, cut down to digits and marks."""
    text = cells.astype("str")
    marked = text[text.str.contains(".", regex=False) | text.str.contains(",", regex=False)]
    marked = marked.iloc[:: len(marked) // (most + 1) + 1]
    marked = marked.str.replace(f"{SPACES}|[$€£¥()+−–]", "", regex=True)
    return marked.str.replace(r"[eE]-?\d+$", "", regex=True)


def starts_with_points(cells: pd.Series) -> bool:
    """A quick answer for the usual column: its first cells have decimal points, and no comma."""
    start = " ".join(map(str, cells.iloc[:200].tolist()))
    return "," not in start and bool(_DECIMAL_POINT.search(start))


def evident_mark(marked: pd.Series) -> str | None:
    """The decimal mark of the cells that can be read only one way, if there are any."""
    commas = marked.str.fullmatch(_only_decimal(",", r"\.")).sum()
    points = marked.str.fullmatch(_only_decimal(r"\.", ",")).sum()
    return ("," if commas > points else ".") if commas or points else None


def open_cells(marked: pd.Series) -> pd.Series:
    """Those like 12.500, in which the mark may separate decimals or thousands."""
    return marked[marked.str.fullmatch(r"-?\d{1,3}[.,]\d{3}")]


def settled_mark(cells: pd.Series, others: pd.Series, is_english: bool, where: str) -> str:
    """The mark of a column whose marks are all in `open_cells`, from the file's `marked_cells`.

    A decimal comma elsewhere settles it. A point elsewhere may be that of a code, such as the
    industry 28.41, so it counts only in a number that is written as these cells would be.
    """
    undecided = open_cells(marked_cells(cells))
    has_commas = others.str.fullmatch(_only_decimal(",", r"\.")).any()
    points = others[others.str.fullmatch(_only_decimal(r"\.", ","))]
    points = points[~points.str.fullmatch(r"\d\d\.\d\d?")]
    # Whatever writes twelve and a half as 12.500 would write 980 as 980.000.
    has_bare = cells.astype("str").str.fullmatch(r"\s*-?[1-9]\d\d?\s*").any()
    thousands = set(undecided[undecided.str.endswith("0")].str[-4]) if has_bare else set()
    if has_commas and points.empty and "," not in thousands:
        return ","
    alike = r".*,.*|-?(0|\d{4,})\.\d{3}" if undecided.str.contains(r"\.").any() else ".*"
    has_points = points.str.fullmatch(alike).any() and "." not in thousands
    if not has_commas and (is_english or has_points):
        return "."
    raise InputError(
        f"{where} has {offending(undecided)}, where the mark may separate decimals or thousands. "
        'Set `decimal` to "." or ",".'
    )


def _only_decimal(mark: str, other: str) -> str:
    """A pattern for the numbers in which `mark` can only be decimal, or `other` only thousands."""
    forms = (
        rf"\d*{mark}(\d\d?|\d{{4,}})",
        rf"(0|\d{{4,}})?{mark}\d+",
        rf"\d{{1,3}}({other}\d{{3}})+{mark}\d+",
        rf"\d{{1,3}}({other}\d{{3}}){{2,}}",
    )
    return f"-?({'|'.join(forms)})"
