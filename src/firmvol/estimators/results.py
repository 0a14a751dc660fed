"""What the estimators' results share: tests, printed tables, and checks of the data."""

import difflib
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
import pandas as pd
from scipy.linalg import solve_triangular

from firmvol.errors import InputError
from firmvol.numerics.checks import require_that


class EstimationWarning(UserWarning):
    """The fit succeeded, but something about it needs the user's attention."""


class Statistic(float):
    """A test statistic, which is a number that also knows its p-value and degrees of freedom."""

    p_value: float
    df: int | None

    def __new__(cls, value: float, p_value: float = np.nan, df: int | None = None) -> "Statistic":
        statistic = super().__new__(cls, value)
        statistic.p_value, statistic.df = float(p_value), df
        return statistic

    def describe(self) -> str:
        df = "" if self.df is None else f"{self.df} d.f., "
        return f"{self:.2f} ({df}p = {self.p_value:.3f})"


def coefficient_table(params: pd.Series, std_errors: pd.Series) -> str:
    table = pd.DataFrame({"estimate": params, "std. error": std_errors, "t": params / std_errors})
    return table.to_string(float_format="{:.4g}".format)


def as_names(names: str | Iterable[Any] | None) -> list[Any]:
    return [names] if isinstance(names, str) else list(names if names is not None else [])


def require_columns(data: pd.DataFrame, names: Iterable[str]) -> None:
    """Raise unless `data` is a DataFrame that has each of these columns exactly once."""
    if not isinstance(data, pd.DataFrame):
        raise InputError(f"The data must be a pandas DataFrame, not a {type(data).__name__}.")
    repeated = data.columns[data.columns.duplicated()]
    for name in names:
        require_that(isinstance(name, Hashable), "A column's name", name, "a single label")
        if name in repeated:
            raise InputError(f"The data has several columns named {name!r}. Keep one.")
        if name not in data and name in data.index.names:
            raise InputError(f"{name!r} is in the data's index. Pass `data.reset_index()`.")
        if name not in data:
            close = difflib.get_close_matches(str(name), list(map(str, data.columns)), n=1)
            hint = f"Did you mean {close[0]!r}?" if close else f"It has {list(data.columns)}."
            raise InputError(f"The data has no column {name!r}. {hint}")


def numbers(data: pd.DataFrame, name: str) -> np.ndarray:
    """A column as floats, with NaN where it is missing."""
    if not pd.api.types.is_numeric_dtype(data[name]):
        raise InputError(f"The column {name!r} is not numeric. Convert it with pandas.to_numeric.")
    values = data[name].astype(float).to_numpy()
    if (infinite := np.isinf(values)).any():
        raise InputError(
            f"The column {name!r} is infinite in {infinite.sum()} rows, first at "
            f"{data.index[infinite][0]}, as the log of zero is. Make those values missing."
        )
    return values


def independent_columns(gram: np.ndarray, scale: np.ndarray, tolerance: float = 1e-11) -> list[int]:
    """Columns that earlier ones do not span, from their cross products.

    A column is dropped if less than `tolerance` of its sum of squares `scale` is its own.
    """
    kept: list[int] = []
    factor = np.zeros_like(gram)
    for column in range(len(gram)):
        n = len(kept)
        overlap = solve_triangular(factor[:n, :n], gram[kept, column], lower=True)
        own = gram[column, column] - overlap @ overlap
        if own > tolerance * scale[column] > 0:
            factor[n, :n], factor[n, n] = overlap, np.sqrt(own)
            kept.append(column)
    return kept
