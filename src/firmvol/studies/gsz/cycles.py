"""What the paper says of series around recessions, each with its sampling error."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from firmvol.measures.recessions import (
    higher_in_recessions,
    in_recession,
    recessions,
    rise_before_recessions,
)

FEWEST_RECESSIONS = 4


class Measured(NamedTuple):
    """A value, and the arguments of `Findings.add` that say how far it can be trusted."""

    value: float
    error: float | None = None
    thin: str = ""
    readings: tuple[float, ...] = ()
    note: str = ""


def countercyclical(series: pd.Series) -> Measured:
    """The mean in recessions less that at other times. Each recession is one observation."""
    slump = in_recession(series.index)
    spell = np.cumsum(np.diff(slump, prepend=False))
    return _across_recessions(
        higher_in_recessions(series), series[slump].groupby(spell[slump]).mean()
    )


def leading(series: pd.Series) -> Measured:
    """The mean change over the year up to each peak."""
    year = 12 if series.index.freqstr.startswith("M") else 4
    changes = series - series.set_axis(series.index + year)
    peaks = pd.PeriodIndex([peak for peak, _ in recessions()], freq="M").asfreq(series.index.freq)
    return _across_recessions(rise_before_recessions(series), changes.reindex(peaks).dropna())


def comovement(first: pd.Series, second: pd.Series) -> Measured:
    """The correlation, with Bartlett's error for two series that are each an AR(1)."""
    both = pd.concat([first, second], axis=1).dropna()
    if len(both) < 4:
        return Measured(np.nan)
    persistence = both.apply(pd.Series.autocorr).prod()
    error = 1.96 * np.sqrt((1 + persistence) / (1 - persistence) / len(both))
    return Measured(first.corr(second), error)


def _across_recessions(value: float, each: pd.Series) -> Measured:
    thin = f"Only {len(each)} recessions." if len(each) < FEWEST_RECESSIONS else ""
    return Measured(value, 1.96 * each.sem(), thin)
