"""The transformed equation and the instruments of a dynamic panel, by xtabond2's conventions."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from firmvol.errors import InputError
from firmvol.estimators.frames import panel_periods
from firmvol.estimators.results import numbers, require_columns
from firmvol.numerics.checks import is_pair, require_number, require_that
from firmvol.numerics.memory import require_memory

LagRange = tuple[int, int | None]


class Calendar:
    """Columns as [firm, period] arrays, NaN where a firm has no value, so lags respect gaps."""

    def __init__(self, data: pd.DataFrame, firm: str, time: str) -> None:
        if data.empty or data[[firm, time]].isna().any(axis=None):
            raise InputError(f"Every row needs a {firm} and a {time}. Drop those that lack one.")
        periods = panel_periods(data, firm, time)
        self._data = data
        self._columns: dict[str, np.ndarray] = {}
        self._place = pd.factorize(data[firm], sort=True)[0], periods - periods.min()
        self.shape = self._place[0].max() + 1, self._place[1].max() + 1
        remedy = f"Check that {time!r} rises by one from each period to the next."
        require_memory(80.0 * self.shape[0] * self.shape[1], "The panel's calendar", remedy)
        cells = pd.Index(np.ravel_multi_index(self._place, self.shape))
        if not cells.is_unique:
            twice = data[cells.duplicated()]
            raise InputError(
                f"There is more than one row for {firm} {twice[firm].iloc[0]} in {time} "
                f"{twice[time].iloc[0]}. Keep one row for each firm and period."
            )

    def split(self, term: str) -> tuple[str, int]:
        """("n", 2) for "L2.n". A column that is itself so named is taken as it is."""
        lagged = None if term in self._data else re.fullmatch(r"L(\d*)\.(.+)", term)
        return (lagged[2], int(lagged[1] or 1)) if lagged else (term, 0)

    def __getitem__(self, term: str) -> np.ndarray:
        column, lag = self.split(term)
        if column not in self._columns:
            require_columns(self._data, [column])
            self._columns[column] = np.full(self.shape, np.nan)
            self._columns[column][self._place] = numbers(self._data, column)
        before = np.full((self.shape[0], lag), np.nan)
        return np.hstack([before, self._columns[column]])[:, : self.shape[1]]


@dataclass(frozen=True)
class Equation:
    """Rows sorted by firm and period."""

    firms: np.ndarray
    periods: np.ndarray
    columns: np.ndarray

    def follows(self) -> np.ndarray:
        """For each row after the first, whether it is the same firm's next period."""
        return (np.diff(self.firms) == 0) & (np.diff(self.periods) == 1)


def differences(levels: Equation) -> Equation:
    (rows,) = np.nonzero(levels.follows())
    changes = levels.columns[rows + 1] - levels.columns[rows]
    return Equation(levels.firms[rows], levels.periods[rows + 1], changes)


def forward_deviations(levels: Equation) -> Equation:
    """sqrt(c / (c + 1)) (v less the mean of the firm's c later rows), dated a period later."""
    last = np.searchsorted(levels.firms, levels.firms, side="right") - 1
    later = last - np.arange(len(last))
    (rows,) = np.nonzero(later)
    totals = np.cumsum(levels.columns, axis=0)
    count = later[rows, None]
    deviations = totals[rows] - totals[last[rows]]
    deviations /= count
    deviations += levels.columns[rows]
    deviations *= np.sqrt(count / (count + 1))
    return Equation(levels.firms[rows], levels.periods[rows] + 1, deviations)


def _checked(instruments: Mapping[str, LagRange]) -> Mapping[str, LagRange]:
    are_pairs = isinstance(instruments, Mapping) and all(map(is_pair, instruments.values()))
    rule = 'a first and a last lag for each column, as in {"y": (2, 4), "w": (1, None)}'
    require_that(are_pairs, "instruments", instruments, rule)
    for name, (first, last) in instruments.items():
        require_number(f"The first lag of the instrument {name}", first, at_least=0, whole=True)
        if last is not None:
            require_number(
                f"The last lag of the instrument {name}", last, at_least=first, whole=True
            )
    return instruments


def lagged_instruments(
    calendar: Calendar, equation: Equation, instruments: Mapping[str, LagRange], collapse: bool
) -> sparse.csr_array:
    """Lagged levels, zero where missing: one column per lag, and per period unless collapsed."""
    n_periods = calendar.shape[1]
    blocks = []
    for name, (first, last) in _checked(instruments).items():
        lags = np.arange(first, n_periods if last is None else min(last + 1, n_periods))
        require_memory(40.0 * len(lags) * len(equation.firms), "The instruments", "Limit the lags.")
        dates = equation.periods[:, None] - lags
        levels = np.nan_to_num(calendar[name])
        values = levels[equation.firms[:, None], np.maximum(dates, 0)] * (dates >= 0)
        rows, positions = np.nonzero(values)
        places = positions if collapse else equation.periods[rows] * len(lags) + positions
        used = np.cumsum(np.bincount(places) > 0)
        shape = len(values), int(used.max(initial=0))
        blocks.append(sparse.csr_array((values[rows, positions], (rows, used[places] - 1)), shape))
    return sparse.hstack(blocks or [sparse.csr_array((len(equation.firms), 0))], format="csr")
