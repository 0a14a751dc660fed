"""Long-run effects in a dynamic panel, whoever made its lags."""

from itertools import product

import numpy as np
import pandas as pd

from firmvol.estimators.gmm_design import Calendar

_LONGEST_LAG = 8
_FIRMS_COMPARED = 200
# Less than all, since a lag made by shifting rows is wrong after each gap in a firm's record.
_SHARE_EQUAL = 0.9


def long_run_effects(
    params: pd.Series, covariance: pd.DataFrame, calendar: Calendar, y: str
) -> tuple[pd.Series, pd.Series, list[str]]:
    """sum(b) / (1 - sum(rho)) by variable, its standard error by the delta method, and warnings.

    The effects are missing unless y is stationary.
    """
    terms = [calendar.split(term) for term in params.index]
    columns = {name: calendar[name] for name in dict.fromkeys([y, *(name for name, _ in terms)])}
    origins = {name: (y, 0) if name == y else _origin(name, columns) for name in columns}
    variables = np.array([origins[name][0] for name, _ in terms])
    lags = np.array([origins[name][1] + lag for name, lag in terms])
    is_lagged_y = variables == y
    rho = np.bincount(lags[is_lagged_y], params[is_lagged_y], minlength=1)[1:]
    root = np.abs(np.roots([1, *-rho])).max(initial=0)
    adjustment = 1 - rho.sum() if root < 1 else np.nan
    effects, errors = {}, {}
    for name in (name for name in columns if origins[name][0] != y):
        is_own = variables == origins[name][0]
        effects[name] = params[is_own].sum() / adjustment
        gradient = (is_own + effects[name] * is_lagged_y) / adjustment
        errors[name] = np.sqrt(gradient @ covariance.to_numpy() @ gradient)
    unstable = f"{y} is not stationary (largest root {root:.3f}), so there is no long run."
    notes = [unstable] if effects and root >= 1 else []
    return pd.Series(effects, dtype=float), pd.Series(errors, dtype=float), notes


def _origin(name: str, columns: dict[str, np.ndarray]) -> tuple[str, int]:
    """The column of which this one is a lag that the user made, and the lag; else itself and 0."""
    firms = slice(None, None, max(len(columns[name]) // _FIRMS_COMPARED, 1))
    own = columns[name][firms]
    for other, lag in product(columns, range(1, min(_LONGEST_LAG + 1, own.shape[1]))):
        if other == name:
            continue
        values = columns[other][firms]
        earlier, gap = values[:, :-lag], np.abs(own[:, lag:] - values[:, :-lag])
        move = np.abs(values[:, lag:] - earlier)
        # Only where the other column moves is its lag told from itself, or from a rare dummy.
        telling = (move > 0) & (gap >= 0)
        n_equal = np.count_nonzero(telling & (gap < 0.01 * move))
        if n_equal > max(_SHARE_EQUAL * np.count_nonzero(telling), 5):
            return other, lag
    return name, 0
