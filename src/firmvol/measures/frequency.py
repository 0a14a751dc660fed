"""Time series on calendar periods, and their averages at a lower frequency."""

import numpy as np
import pandas as pd

from firmvol.errors import InputError

PERIODS_A_YEAR = {"Y": 1, "Q": 4, "M": 12}
_NAMES = {"Y": "annual", "Q": "quarterly", "M": "monthly", "D": "daily"}


def with_periods(series: pd.Series) -> pd.Series:
    """A series on dates as one on years, quarters, months or days, by the dates' usual spacing."""
    series = series.sort_index()
    dates = pd.DatetimeIndex(series.index)
    spacing = np.median(np.diff(dates) / np.timedelta64(1, "D")) if len(dates) > 1 else 365
    frequency = "Y" if spacing > 300 else "Q" if spacing > 75 else "M" if spacing > 25 else "D"
    return series.set_axis(dates.to_period(frequency))


def averaged(series: pd.Series, frequency: str) -> pd.Series:
    """Means by year ("Y"), quarter ("Q") or month ("M"). Incomplete periods are left out."""
    series = series.dropna()
    if series.empty:
        return series.set_axis(pd.PeriodIndex([], freq=frequency))
    own = series.index.freqstr[0]
    if own == "D":
        series, own = series.groupby(series.index.asfreq("M")).mean(), "M"
    needed = PERIODS_A_YEAR[own] / PERIODS_A_YEAR[frequency]
    if needed < 1:
        raise InputError(
            f"The macro series {series.name} is {_NAMES[own]}, and this step needs it "
            f"{_NAMES[frequency]} or finer. Give it another source under `macro`."
        )
    groups = series.groupby(series.index.asfreq(frequency))
    return groups.mean()[groups.size() == needed]


def common_sample(
    series: dict[str, pd.Series], frequency: str, first: str | int | None, last: str | int | None
) -> pd.DataFrame:
    """The periods from `first` to `last` that all the series cover, which must have no holes."""
    columns = {name: averaged(values.rename(name), frequency) for name, values in series.items()}
    table = pd.DataFrame(columns).dropna().sort_index()
    if first is not None:
        table = table[table.index >= pd.Period(str(first)).asfreq(frequency, "start")]
    if last is not None:
        table = table[table.index <= pd.Period(str(last)).asfreq(frequency, "end")]
    if table.empty:
        spans = ", ".join(f"{n} {s.index.min()} to {s.index.max()}" for n, s in columns.items())
        raise InputError(
            f"No period from {first} to {last or 'the end'} has all the series ({spans}). "
            "Change the sample, or their sources under `macro`."
        )
    for hole in pd.period_range(table.index[0], table.index[-1]).difference(table.index):
        lacking = [name for name, values in columns.items() if hole not in values.index]
        raise InputError(
            f"The macro series {', '.join(lacking)} has no full value for {hole}, inside the "
            "sample. Fill the gap in its file, or start or end the sample on one side of it."
        )
    return table


def what_ends(series: dict[str, pd.Series], end: pd.Period, last: str | int | None) -> str:
    """A sentence on the series that stop a sample at `end`; empty if it reaches `last`."""
    frequency = end.freqstr[0]
    if last is not None and end >= pd.Period(str(last)).asfreq(frequency, "end"):
        return ""
    names = [name for name in series if averaged(series[name], frequency).index.max() == end]
    return f"The sample ends in {end} with the series {', '.join(names)}."


def checked_log(series: pd.Series) -> pd.Series:
    """The natural log of a macro series that must be positive."""
    if (bad := series[series <= 0]).size:
        raise InputError(
            f"{series.name} is {bad.iloc[0]:g} in {bad.index[0]}, but its log is needed. "
            "Give the series in positive levels, and rates of tax or credit as fractions."
        )
    return np.log(series)
