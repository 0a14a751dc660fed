"""One-step GMM for dynamic panels (Arellano and Bond 1991; Arellano and Bover 1995)."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.special import chdtrc, ndtr

from firmvol.errors import InputError
from firmvol.estimators.clusters import members
from firmvol.estimators.collinearity import independent_columns
from firmvol.estimators.frames import as_panel
from firmvol.estimators.gmm_design import (
    Calendar,
    Equation,
    LagRange,
    differences,
    forward_deviations,
    lagged_instruments,
)
from firmvol.estimators.long_run import long_run_effects
from firmvol.estimators.results import (
    EstimationWarning,
    Inference,
    Statistic,
    as_names,
    coefficient_table,
)
from firmvol.numerics.checks import require_choice
from firmvol.numerics.memory import require_memory

_TRANSFORMS = {"fod": forward_deviations, "fd": differences}


@dataclass(frozen=True, repr=False)
class GMMFit(Inference):
    """Standard errors are clustered by firm. `nobs` counts rows of the transformed equation."""

    outcome: str
    params: pd.Series
    std_errors: pd.Series
    covariance: pd.DataFrame
    long_run: pd.Series
    """By variable: the sum of its coefficients over one less the sum of those on lagged y.
    Lags that the user made count too. Missing if y is not stationary."""
    long_run_std_errors: pd.Series
    hansen: Statistic
    """Hansen's test of the instruments, with its `p_value`: the minimised two-step criterion.
    NaN if the model is exactly identified."""
    ar1: Statistic
    """Arellano and Bond's z test that differenced residuals a period apart are uncorrelated."""
    ar2: Statistic
    """The same two periods apart, where a rejection voids lag 2; NaN if the panel is too short."""
    nobs: int
    n_firms: int
    n_instruments: int
    n_incomplete: int
    dropped: list[str]
    notes: list[str]

    def __repr__(self) -> str:
        lines = [
            f"Dynamic GMM of {self.outcome}: {self.nobs:,} observations, {self.n_firms:,} firms, "
            f"{self.n_instruments} instruments; {self.n_incomplete:,} rows lack a value or a lag",
            coefficient_table(self.params, self.std_errors),
            *(["Long run", coefficient_table(self.long_run, self.long_run_std_errors)]
              if len(self.long_run) else []),
            f"Hansen {self.hansen.describe()}",
            f"AR(1) {self.ar1.describe()}, AR(2) {self.ar2.describe()}",
        ]  # fmt: skip
        return "\n".join(lines + self.notes)


def dynamic_gmm(
    data: Any,
    y: str,
    x: Sequence[str],
    firm: str = "id",
    time: str = "year",
    instruments: Mapping[str, LagRange] | None = None,
    exogenous: Sequence[str] = (),
    time_effects: bool = False,
    transform: str = "fod",
    collapse: bool = False,
) -> GMMFit:
    """Estimate y(i,t) = b'x(i,t) + firm effect + error by one-step GMM, where x may hold lags of y.

    The firm effects are removed, and lagged levels then serve as instruments.

    Args:
        data: A pandas, polars or Arrow table, with firm and time as columns or as its index.
        y: The column of the outcome.
        x: The regressors. "L2.n" is the column n two calendar periods earlier.
        firm: The column that names the firm.
        time: The column of periods.
        instruments: For each column, the first and last of its lags that are instruments (None for
            all); by default y from lag 2. As in xtabond2, lag 2 is the latest that is valid for an
            endogenous variable, under either transform.
        exogenous: The regressors that are their own instruments.
        time_effects: Whether to add a dummy for each period.
        transform: "fod" removes the firm effects by forward orthogonal deviations, and "fd" by
            first differences.
        collapse: Make one instrument for each lag, instead of one for each lag and period.

    Returns:
        The fit. `params` holds b and `long_run` the lasting effects, in units of y for a unit of
        each x. `hansen`, `ar1` and `ar2` test the instruments.
    """
    require_choice("transform", transform, _TRANSFORMS)
    x, exogenous = as_names(x), as_names(exogenous)
    data = as_panel(data, firm, time)
    calendar = Calendar(data, firm, time)
    levels = _levels(calendar, [y, *x], exogenous, time_effects)
    equation = _TRANSFORMS[transform](levels)
    if (n_firms := np.count_nonzero(np.bincount(equation.firms))) < 2:
        raise InputError(f"Fewer than two firms have two complete periods of {[y, *x]}.")

    # The columns are y, x, the exogenous terms and the time dummies, which are regressors too.
    # The dummies are tried first, so that a regressor which they absorb is the one dropped.
    n_x, n_exogenous = len(x), len(exogenous)
    dummies = list(range(1 + n_x + n_exogenous, equation.columns.shape[1]))
    gram = equation.columns.T @ equation.columns
    scale = np.diag(gram) + 1e-9 * np.einsum("ij,ij->j", levels.columns, levels.columns)
    used = _independent(gram, scale, [*dummies, *range(1, 1 + n_x)])
    own = _independent(gram, scale, [*dummies, *range(1 + n_x, 1 + n_x + n_exogenous)])
    names = [x[column - 1] for column in used if column <= n_x]
    lags = {y: (2, None)} if instruments is None else instruments
    z = _Instruments(
        lagged_instruments(calendar, equation, lags, collapse), equation.columns[:, own]
    )

    weight, rank = _inverse(z.gram(equation.follows() if transform == "fd" else None))
    moments = z.times(equation.columns)
    zx, zy = moments[:, used], moments[:, 0]
    bread, identified = _inverse(zx.T @ weight @ zx)
    if not names or identified < len(used):
        raise InputError(
            f"The instruments identify {identified} of the {len(used)} coefficients of {x} and any "
            "time effects. Give each regressor lags in `instruments`, or list it in `exogenous`."
        )
    projection = bread @ zx.T @ weight
    params = projection @ zy
    to_residual = np.zeros(len(gram))
    to_residual[0], to_residual[used] = 1, -params
    scores = z.by_firm(equation.columns @ to_residual, equation.firms, calendar.shape[0])
    influence = scores @ projection.T
    covariance = influence.T @ influence

    dropped = [name for name in x if name not in names]
    notes = [f"Dropped as collinear: {', '.join(dropped)}."] if dropped else []
    if len(zy) > n_firms:
        notes.append(
            f"{len(zy)} instruments outnumber the {n_firms} firms, which biases the estimates and "
            "voids Hansen's test. Limit the lags, or use collapse=True."
        )

    changes = equation if transform == "fd" else differences(levels)
    ar1, ar2 = (_serial_correlation(changes, to_residual, used, influence, n) for n in (1, 2))
    estimates = pd.Series(params[: len(names)], names)
    shown = pd.DataFrame(covariance[: len(names), : len(names)], names, names)
    long_run, long_run_errors, doubts = long_run_effects(estimates, shown, calendar, y)
    notes += doubts
    for message in notes:
        warnings.warn(message, EstimationWarning, stacklevel=2)
    return GMMFit(
        outcome=y,
        params=estimates,
        std_errors=pd.Series(np.sqrt(np.diag(shown)), names),
        covariance=shown,
        long_run=long_run,
        long_run_std_errors=long_run_errors,
        hansen=_hansen(zx, zy, scores, rank - len(used)),
        ar1=ar1,
        ar2=ar2,
        nobs=len(equation.firms),
        n_firms=int(n_firms),
        n_instruments=len(zy),
        n_incomplete=len(data) - len(levels.firms),
        dropped=dropped,
        notes=notes,
    )


@dataclass(frozen=True)
class _Instruments:
    """Z, as its sparse lagged levels and its dense exogenous columns."""

    lagged: sparse.csr_array
    own: np.ndarray

    def times(self, columns: np.ndarray) -> np.ndarray:
        return np.vstack([self.lagged.T @ columns, self.own.T @ columns])

    def gram(self, follows: np.ndarray | None) -> np.ndarray:
        """Z'Z; or for differences, whose errors are MA(1) where a row `follows` another, Z'HZ."""
        size = self.lagged.shape[1] + self.own.shape[1]
        require_memory(48.0 * size**2, f"{size:,} instruments", "Limit the lags, or collapse them.")
        lagged, own = self.lagged, self.own
        if follows is not None:
            link = -follows.astype(float)
            h = sparse.diags_array([link, np.full(len(own), 2.0), link], offsets=[-1, 0, 1])
            lagged, own = h @ lagged, h @ own
        right = self.times(own)
        top = (self.lagged.T @ lagged).toarray()
        return np.hstack([np.vstack([top, right[: len(top)].T]), right])

    def by_firm(self, residuals: np.ndarray, firms: np.ndarray, n_firms: int) -> np.ndarray:
        """Each firm's Z'u."""
        summed = members(firms, residuals)
        summed.resize(n_firms, len(firms))
        return np.hstack([(summed @ self.lagged).toarray(), summed @ self.own])


def _levels(calendar: Calendar, terms: list[str], exogenous: list[str], dummies: bool) -> Equation:
    """The complete rows of `terms` and `exogenous`, centred, and then any time dummies."""
    values = np.stack([calendar[term] for term in (*terms, *exogenous)], axis=-1)
    firms, periods = np.nonzero(np.isfinite(values).all(axis=-1))
    if not len(firms):
        raise InputError(f"No row has all of {terms}. Check the lags against the time column.")
    columns = values[firms, periods]
    columns -= columns.mean(axis=0)
    if dummies:
        columns = np.hstack([columns, periods[:, None] == np.unique(periods)[1:]])
    return Equation(firms, periods, columns)


def _independent(gram: np.ndarray, scale: np.ndarray, candidates: list[int]) -> list[int]:
    kept = independent_columns(gram[np.ix_(candidates, candidates)], scale[candidates])
    return sorted(candidates[position] for position in kept)


def _inverse(matrix: np.ndarray) -> tuple[np.ndarray, int]:
    """A generalised inverse that does not depend on the columns' units, and the rank."""
    diagonal = np.diag(matrix)
    scale = np.sqrt(np.where(diagonal > 0, diagonal, 1))
    values, vectors = np.linalg.eigh(matrix / np.outer(scale, scale))
    kept = values > 1e-13 * values.max(initial=0)
    root = vectors[:, kept] / np.sqrt(values[kept]) / scale[:, None]
    return root @ root.T, int(kept.sum())


def _hansen(zx: np.ndarray, zy: np.ndarray, scores: np.ndarray, df: int) -> Statistic:
    if df == 0:
        return Statistic(np.nan, df=0)
    weight, _ = _inverse(scores.T @ scores)
    two_step = _inverse(zx.T @ weight @ zx)[0] @ zx.T @ weight @ zy
    moments = zy - zx @ two_step
    j = moments @ weight @ moments
    return Statistic(j, chdtrc(df, j), df)


def _serial_correlation(
    changes: Equation, to_residual: np.ndarray, used: list[int], influence: np.ndarray, order: int
) -> Statistic:
    """Arellano and Bond's test that differenced residuals `order` apart are uncorrelated."""
    residuals = changes.columns @ to_residual
    by_period = np.zeros((len(influence), changes.periods.max(initial=0) + 1 + order))
    by_period[changes.firms, changes.periods + order] = residuals
    earlier = by_period[changes.firms, changes.periods]
    if not earlier.any():
        return Statistic(np.nan)
    products = np.bincount(changes.firms, residuals * earlier, len(influence))
    # Each firm's term, less its effect on the sum through the estimated coefficients.
    terms = products - influence @ (earlier @ changes.columns)[used]
    z = products.sum() / np.linalg.norm(terms)
    return Statistic(z, 2 * ndtr(-abs(z)))
