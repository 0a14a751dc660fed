"""One named macro series, from the source that its settings give."""

import difflib
from pathlib import Path
from typing import Any

import pandas as pd

from firmvol.data.formats.cells import parse_numbers
from firmvol.data.formats.dates import parse_dates
from firmvol.data.formats.read_table import numbered_table
from firmvol.data.formats.table_file import ReadOptions, TableFile
from firmvol.data.locations import SIMULATED_CREDIT
from firmvol.data.public.bundled import BUNDLED
from firmvol.data.public.failures import lacking
from firmvol.data.simulation.prices import SIMULATED_SERIES
from firmvol.errors import InputError
from firmvol.measures.frequency import with_periods
from firmvol.provenance import Source

_DATE_NAMES = ("date", "observation_date", "sasdate", "period", "quarter", "year")


def macro_series(name: str, settings: dict[str, Any]) -> tuple[pd.Series, Source]:
    """The series at its own frequency; empty if its source is `none` or a failed download."""
    failed = lacking([settings["path"]]) if settings["source"] == "download" else ""
    if failed or settings["source"] == "none":
        nothing = pd.Series(index=pd.PeriodIndex([], freq="Y"), dtype=float)
        return nothing, Source("stand-in", failed or f"no {name.replace('_', ' ')}")
    if settings["source"] == "bundled":
        if settings.get("column") not in BUNDLED:
            raise InputError(f"Set macro.{name}.column to one of {', '.join(BUNDLED)}.")
        load, credit = BUNDLED[settings["column"]]
        return load() * settings.get("scale", 1), Source("stand-in", credit)
    if settings["source"] == "simulated":
        if name not in SIMULATED_SERIES:
            raise InputError(
                f"macro.{name} cannot be simulated; {', '.join(SIMULATED_SERIES)} can."
            )
        return SIMULATED_SERIES[name](), Source("simulated", SIMULATED_CREDIT)
    credit = settings.get("credit") or Path(settings["path"]).name
    source = Source(settings.get("data", "stand-in"), credit)
    series = _from_file(name, settings) * settings.get("scale", 1)
    return _of_magnitude(series, name, **settings.get("magnitude", {})), source


def _of_magnitude(series: pd.Series, name: str, year: int = 0, about: float = 0) -> pd.Series:
    """Rescaled by the power of 1,000 that brings its value in `year` near to `about`."""
    if not year:
        return series
    value = series[series.index.year == year].mean()
    scaled = (1000.0**power for power in range(-4, 5) if 0.5 < value * 1000.0**power / about < 2)
    if (scale := next(scaled, None)) is None:
        raise InputError(
            f"macro.{name} is {value:g} in {year}, which is not about {about:g} in any unit. "
            "Check that it is the series you mean, or correct its `magnitude`."
        )
    return series * scale


def _from_file(name: str, settings: dict[str, Any]) -> pd.Series:
    path = settings["path"]
    file = TableFile(path, ReadOptions.from_config(settings))
    table = numbered_table(file)
    dates, date_columns = _dates(table, settings)
    others = [column for column in table if column not in date_columns]
    likely = list(table[others].select_dtypes("number")) or others
    wanted = settings.get("column") or (likely[0] if len(likely) == 1 else name)
    added = [wanted] if isinstance(wanted, str) else wanted
    values = sum(_numbers(table, column, file) for column in added)
    if "minus" in settings:
        values -= _numbers(table, settings["minus"], file)
    if settings.get("times"):
        values *= _numbers(table, settings["times"], file)
    series = pd.Series(values).set_axis(dates).dropna()
    if series.empty:
        raise InputError(f"{path} has no numbers in {wanted}. Check macro.{name}.column.")
    series = with_periods(series[~series.reset_index().duplicated().to_numpy()])
    if (repeated := series.index[series.index.duplicated()]).size:
        raise InputError(
            f"{path} has conflicting values of {wanted} for {repeated[0]}. Keep one row a period."
        )
    return series


def _dates(table: pd.DataFrame, settings: dict[str, Any]) -> tuple[pd.Series, list[str]]:
    """The rows' dates, from one column or from a year with a month or a quarter."""
    path, order = settings["path"], settings.get("date_order")
    if "date_column" not in settings and "year" in table:
        for part, mark in (("month", "m"), ("quarter", "q")):
            if part in table and pd.api.types.is_numeric_dtype(table[part]):
                text = table["year"].astype(str) + mark + table[part].astype(str)
                return parse_dates(text, where=f"{path}, columns year and {part},"), ["year", part]
    likely = next((name for name in table if name in _DATE_NAMES), table.columns[0])
    column = _find(table, settings.get("date_column", likely), path)
    return parse_dates(table[column], where=f"{path}, column {column!r},", order=order), [column]


def _numbers(table: pd.DataFrame, column: str, file: TableFile) -> pd.Series:
    cells = table[_find(table, column, str(file.path))]
    return parse_numbers(cells, where=f"{file.path}, column {column!r},", decimal=file.decimal)


def _find(table: pd.DataFrame, column: str, path: str) -> str:
    name = column.strip().lower()
    if name not in table:
        close = difflib.get_close_matches(name, list(table), n=5) or list(table)[:10]
        raise InputError(
            f"{path} has no column {column!r}. Set the series' `column` to one that it has, "
            f"such as {', '.join(close)}."
        )
    return name
