"""Numbers and identifiers from cells as people type them, and errors that point at the cell."""

import re
from collections.abc import Collection

import numpy as np
import pandas as pd
import pyarrow as pa

from firmvol.errors import InputError

MISSING = frozenset(
    {"", ".", "..", "...", ".....", "-", "--", "–", "—", "na", "n/a", "n.a.", "nan", "nd"}
    | {"null", "none", "<na>", "nat", "#n/a", "#na"}
    | {f".{letter}" for letter in "abcdefghijklmnopqrstuvwxyz"}  # Stata's and SAS's codes
)
SHOWN = 3
"""Offending cells quoted in a message. Never whole rows: they may be licensed."""

_SPACES = "[ \u00a0\u2009\u202f'’]"


def offending(cells: pd.Series) -> str:
    """Quote the first cells of a series whose index holds row numbers."""
    shown = as_text(cells.head(SHOWN)).str[:40]
    quoted = [f"row {row} ({cell!r})" for row, cell in shown.items()]
    more = f" and {len(cells) - SHOWN:,} more" if len(cells) > SHOWN else ""
    return ", ".join(quoted) + more


def as_text(values: pd.Series) -> pd.Series:
    """Trimmed text, with empty cells missing and 1004.0 written as 1004."""
    text = values.astype("str").str.strip()
    if not isinstance(values.dtype, pd.StringDtype):
        text = text.str.replace(r"^(-?\d+)\.0$", r"\1", regex=True)
    return text.mask(text == "")


def is_blank(text: pd.Series) -> pd.Series:
    return text.isna() | text.str.lower().isin(MISSING)


def parse_identifiers(values: pd.Series, decimal: str = ".") -> pd.Series:
    """Upper-case text, with one spelling for 100000, "0100000", "100,000" and R's "1e+05"."""
    codes, distinct = pd.factorize(values)
    text = as_text(pd.Series(distinct)).str.replace(r'^(?:="|\')(.*?)"?$', r"\1", regex=True)
    text = text.str.upper().mask(text == ".")
    # Without its sign an exponent could be part of a CUSIP.
    formatted = text.str.fullmatch(
        rf"[1-9]\d?\d?({_separator(decimal)}\d{{3}}){{1,4}}|\d(\{decimal}\d+)?E\+(0?\d|1[0-4])"
    )
    if formatted.any():
        text[formatted] = as_text(try_numbers(text[formatted], decimal)[0])
    text = text.str.replace(r"^0*(\d+)(?:[.,]0+)?$", r"\1", regex=True)
    return pd.Series(text.array.take(codes, allow_fill=True), index=values.index, dtype="str")


def try_numbers(values: pd.Series, decimal: str = ".") -> tuple[pd.Series, pd.Series]:
    """The cells as floats, and a mask of those that hold something other than a number."""
    if pd.api.types.is_numeric_dtype(values):
        numbers = values.astype("float64")
        return numbers, np.isinf(numbers)
    text = values.astype("str")
    if decimal == ".":
        try:
            plain = pa.array(text).cast(pa.float64()).to_numpy(zero_copy_only=False)
            return try_numbers(pd.Series(plain, index=values.index))
        except pa.ArrowInvalid:
            pass
    written_plainly = text.str.fullmatch(rf"-?\d+(\{decimal}\d+)?")
    tidy = text.str.replace(",", ".") if decimal == "," else text.copy()
    rest = text[~written_plainly & text.notna()].str.strip()
    tidy[rest.index] = _plain_spelling(rest, decimal)
    numbers = pa.array(tidy).cast(pa.float64()).to_numpy(zero_copy_only=False)
    result = pd.Series(numbers, index=values.index)
    bad = np.isinf(result)
    bad[rest.index] |= tidy[rest.index].isna() & ~is_blank(rest)
    return result, bad


def _plain_spelling(text: pd.Series, decimal: str) -> pd.Series:
    """Rewrite "(1,234.5)", "$12" or "1 234,5" as Python would; anything else becomes missing."""
    text = text.str.replace("−", "-").str.replace(r"\s*[$€£¥]\s*", "", regex=True)
    text = text.str.replace(r"^\((.*)\)$", r"-\1", regex=True).str.removeprefix("+")
    text = text.str.replace(r"^([\d.,]+)-$", r"-\1", regex=True)
    separator = _separator(decimal)
    grouped = text.str.fullmatch(
        rf"-?[1-9]\d?\d?({separator}\d\d\d?)*{separator}\d{{3}}(\{decimal}\d*)?"
    )
    text = text.mask(grouped, text.str.replace(separator, "", regex=True))
    valid = text.str.fullmatch(rf"-?(\d+\{decimal}?\d*|\{decimal}\d+)([eE][-+]?\d+)?")
    return text.where(valid).str.replace(",", ".")


def _separator(decimal: str) -> str:
    """A pattern for what may stand between thousands."""
    return f"(?:[{'.' if decimal == ',' else ','}]|{_SPACES})"


def parse_numbers(
    values: pd.Series, *, where: str, decimal: str = ".", codes: Collection[str] = ()
) -> pd.Series:
    """Floats from cells. `codes` are texts that mean missing here, like CRSP's letters."""
    numbers, bad = try_numbers(values, decimal)
    wrong = values[bad]
    wrong = wrong[~as_text(wrong).str.upper().isin(codes)]
    if len(wrong):
        raise InputError(
            f"{where} should hold numbers but has {offending(wrong)}. Correct or empty these "
            f"cells. If {decimal!r} is not this file's decimal mark, set `decimal`."
        )
    return numbers


def decimal_mark(cells: pd.Series, delimiter: str, where: str) -> str:
    """Tell "1.234,5" from "1,234.5" by the cells that can be read only one way."""
    text = cells.dropna()
    text = text[text.str.contains("[.,]")].str.replace(f"{_SPACES}|[$€£¥()+−]", "", regex=True)
    text = text.str.replace(r"[eE]-?\d+$", "", regex=True)
    commas = text.str.fullmatch(_only_decimal(",", r"\.")).sum()
    points = text.str.fullmatch(_only_decimal(r"\.", ",")).sum()
    if commas or points:
        return "," if commas > points else "."
    # Between commas, "1,234" is English. Elsewhere it, and "1.234" between semicolons, is open.
    marks = {",": "", ";": ".,"}.get(delimiter, ",")
    open_cells = text[text.str.fullmatch(rf"-?\d{{1,3}}[{marks}]\d{{3}}")] if marks else text[:0]
    if len(open_cells):
        raise InputError(
            f"{where}: in {offending(open_cells)} the mark may separate decimals or thousands. "
            'Set `decimal` to "." or ",".'
        )
    return "."


def _only_decimal(mark: str, other: str) -> str:
    """A pattern for the numbers in which `mark` can only be decimal, or `other` only thousands."""
    forms = (
        rf"\d*{mark}(\d\d?|\d{{4,}})",
        rf"(0|\d{{4,}})?{mark}\d+",
        rf"\d{{1,3}}({other}\d{{3}})+{mark}\d+",
        rf"\d{{1,3}}({other}\d{{3}}){{2,}}",
    )
    return f"-?({'|'.join(forms)})"


def column_key(name: object) -> str:
    """The form in which column names are compared: lower case, with single inner spaces."""
    return re.sub(r"\s+", " ", str(name).replace("\ufeff", "")).strip().lower()
