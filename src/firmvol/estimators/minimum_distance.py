"""Minimum distance: the parameters whose moments lie nearest to the data's."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult, least_squares
from scipy.special import chdtrc

from firmvol.errors import InputError, SolverError
from firmvol.estimators.results import Inference, Statistic, coefficient_table

Model = Callable[[np.ndarray], np.ndarray]
_SEARCH = {"x_scale": "jac", "xtol": 1e-10, "ftol": 1e-11, "gtol": 1e-13}
_RESTARTS = 10


@dataclass(frozen=True)
class DistanceFit(Inference):
    """`distance` is g′Wg, with g the gap between the `fitted` and the `data` moments."""

    params: pd.Series
    std_errors: pd.Series
    on_bound: pd.Series
    data: np.ndarray
    fitted: np.ndarray
    distance: float
    overidentification: Statistic | None
    starts: int
    starts_agreeing: int

    def __str__(self) -> str:
        estimates = self.params.to_frame("estimate").to_string(float_format="{:.4g}".format)
        has_errors = self.std_errors.notna().any()
        lines = [
            coefficient_table(self.params, self.std_errors) if has_errors else estimates,
            f"Distance {self.distance:.4g}, from {self.starts_agreeing} of {self.starts} starts.",
        ]
        if self.on_bound.any():
            lines.append(f"On a bound: {', '.join(self.on_bound.index[self.on_bound])}.")
        if self.overidentification is not None:
            lines.append(f"Over-identification: J = {self.overidentification.describe()}.")
        return "\n".join(lines)

    __repr__ = __str__


def minimum_distance(
    model: Model,
    data: ArrayLike,
    starts: Iterable[ArrayLike],
    bounds: Mapping[str, tuple[float, float]],
    covariance: np.ndarray | None = None,
    weights: str = "identity",
) -> DistanceFit:
    """Minimise g′Wg, g = model(θ) − data, from each of `starts`, and keep the best.

    `bounds` names the elements of θ, in order. `covariance` is that of the data moments; without
    it there are no standard errors. W is the identity, or for "efficient" `weights` the inverse of
    `covariance`, and then the distance is Hansen's J. A parameter that ends on a bound has no
    standard error, and counts as fixed in the others' errors and in J's degrees of freedom.
    """
    data = np.asarray(data, dtype=float)
    if len(data) < len(bounds) or not np.isfinite(data).all():
        raise InputError(f"Needs at least {len(bounds)} moments, all finite; got {data}.")
    root = root_of_weights(weights, covariance, len(data))
    # One constant makes the optimiser's tolerances independent of the moments' units.
    scale = np.linalg.norm(root @ data) or 1.0
    root = root / scale
    low, high = np.array(list(bounds.values()), dtype=float).T

    def gaps(theta: np.ndarray) -> np.ndarray:
        return root @ (model(theta) - data)

    searches = [
        least_squares(gaps, np.clip(start, low, high), bounds=(low, high), **_SEARCH)
        for start in starts
    ]
    converged = [search for search in searches if search.success]
    if not converged:
        raise SolverError(f"None of {len(searches)} searches converged. Try other starts.")
    lowest, *others = sorted(converged, key=lambda search: search.cost)
    best = _refined(gaps, lowest, low, high)
    theta = _settle_on_bounds(gaps, best.x, low, high)

    free = (low < theta) & (theta < high)
    errors = np.full(len(bounds), np.nan)
    if covariance is not None:
        response = np.linalg.pinv(best.jac[:, free]) @ root  # (G′WG)⁻¹G′W
        errors[free] = np.sqrt(np.diag(response @ covariance @ response.T))
    distance, df = 2 * best.cost * scale**2, len(data) - int(free.sum())
    is_testable = weights == "efficient" and df > 0
    return DistanceFit(
        params=pd.Series(theta, index=list(bounds)),
        std_errors=pd.Series(errors, index=list(bounds)),
        on_bound=pd.Series(~free, index=list(bounds)),
        data=data,
        fitted=model(theta),
        distance=distance,
        overidentification=Statistic(distance, chdtrc(df, distance), df) if is_testable else None,
        starts=len(searches),
        starts_agreeing=1 + sum(search.cost <= best.cost * 1.0001 + 1e-16 for search in others),
    )


def _refined(
    gaps: Model, found: OptimizeResult, low: np.ndarray, high: np.ndarray
) -> OptimizeResult:
    """Restart a search until it gains nothing more.

    scipy's finite differences never step by less than 1e-8, so it stalls, and reports success, near
    a parameter that is itself tiny. Each restart measures parameters by their effect on the gaps.
    """
    for _ in range(_RESTARTS):
        # Powers of two rescale exactly, so no bound is crossed by rounding.
        units = np.exp2(-np.log2(np.linalg.norm(found.jac, axis=0).clip(min=1)).round())
        before = found.cost
        found = least_squares(
            lambda scaled, units=units: gaps(units * scaled),
            found.x / units,
            bounds=(low / units, high / units),
            **_SEARCH,
        )
        found.update(x=found.x * units, jac=found.jac / units)
        if found.cost > before * (1 - 1e-9) - 1e-24:
            break
    return found


def _settle_on_bounds(
    gaps: Model, theta: np.ndarray, low: np.ndarray, high: np.ndarray
) -> np.ndarray:
    """The search stays strictly inside, so move each parameter to a bound that fits no worse."""
    worst = np.linalg.norm(gaps(theta)) * (1 + 1e-9) + 1e-13
    for index, bound in enumerate(np.where(theta - low < high - theta, low, high)):
        moved = np.where(np.arange(len(theta)) == index, bound, theta)
        if np.isfinite(bound) and np.linalg.norm(gaps(moved)) <= worst:
            theta = moved
    return theta


def root_of_weights(weights: str, covariance: np.ndarray | None, moments: int) -> np.ndarray:
    """The R with R′R = W."""
    if weights == "identity":
        return np.eye(moments)
    if weights != "efficient":
        raise InputError(f'weights must be "identity" or "efficient"; got {weights!r}.')
    if covariance is None:
        raise InputError("Efficient weights need the moments' covariance. Use identity weights.")
    spread = np.sqrt(np.diag(covariance))
    if not spread.all() or np.linalg.cond(covariance / np.outer(spread, spread)) > 1e12:
        raise InputError(
            "The moments' covariance is singular, as with fewer clusters than moments. "
            "Use identity weights or more data."
        )
    return np.linalg.inv(np.linalg.cholesky(covariance))
