"""US recessions, as the National Bureau of Economic Research dates them, or the user's own."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

import numpy as np
import pandas as pd

RECESSIONS = (
    ("1926-10", "1927-11"),
    ("1929-08", "1933-03"),
    ("1937-05", "1938-06"),
    ("1945-02", "1945-10"),
    ("1948-11", "1949-10"),
    ("1953-07", "1954-05"),
    ("1957-08", "1958-04"),
    ("1960-04", "1961-02"),
    ("1969-12", "1970-11"),
    ("1973-11", "1975-03"),
    ("1980-01", "1980-07"),
    ("1981-07", "1982-11"),
    ("1990-07", "1991-03"),
    ("2001-03", "2001-11"),
    ("2007-12", "2009-06"),
    ("2020-02", "2020-04"),
)
"""The months of each peak and of the trough that followed, in the US."""

_in_force: ContextVar[tuple[tuple[str, str], ...]] = ContextVar("recessions", default=RECESSIONS)


@contextmanager
def dated(spells: Iterable[Sequence[str]]) -> Iterator[None]:
    """Within the block, use these months of peaks and troughs, such as [("2008-03", "2009-06")]."""
    before = _in_force.set(tuple((peak, trough) for peak, trough in spells))
    try:
        yield
    finally:
        _in_force.reset(before)


def recessions() -> tuple[tuple[str, str], ...]:
    """The peaks and troughs in force: the NBER's, unless the setting `recessions` has others."""
    return _in_force.get()


def shading_note() -> str:
    """A caption's sentence on whose dates are shaded; empty if there are none."""
    if recessions() == RECESSIONS:
        return "NBER recessions are shaded."
    return "Recessions are shaded, at the dates in the settings." if recessions() else ""


def recession_spans() -> list[tuple[float, float]]:
    """Each recession in calendar years, from the end of the peak month to the end of the trough."""
    return [(_end_of(peak), _end_of(trough)) for peak, trough in recessions()]


def in_recession(periods: pd.PeriodIndex) -> np.ndarray:
    """Whether each month or quarter comes after a peak's and no later than its trough's."""
    slump = np.zeros(len(periods), dtype=bool)
    for spell in recessions():
        peak, trough = (pd.Period(month, periods.freq) for month in spell)
        slump |= (periods > peak) & (periods <= trough)
    return slump


def higher_in_recessions(series: pd.Series) -> float:
    """The mean of a monthly or quarterly series in recessions, less its mean at other times."""
    slump = in_recession(series.index)
    return series[slump].mean() - series[~slump].mean()


def rise_before_recessions(series: pd.Series) -> float:
    """The mean change over the year up to each peak, of a series on months or quarters."""
    peaks = pd.PeriodIndex([peak for peak, _ in recessions()], freq="M")
    at_peak, before = (
        series.reindex(months.asfreq(series.index.freq)).to_numpy()
        for months in (peaks, peaks - 12)
    )
    return pd.Series(at_peak - before).mean()


def _end_of(month: str) -> float:
    year, number = map(int, month.split("-"))
    return year + number / 12
