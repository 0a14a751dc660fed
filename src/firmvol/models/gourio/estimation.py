"""The method-of-moments estimator of section 4.5, for the paper's three variants."""

import math
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import approx_fprime, nnls

from firmvol.errors import InputError
from firmvol.estimators.minimum_distance import (
    DistanceFit,
    Model,
    minimum_distance,
    root_of_weights,
    separable_minimum_distance,
)
from firmvol.models.gourio.covariances import as_correlations, moments_by_shock
from firmvol.models.gourio.parameters import SHOCKS, Parameters, Reading
from firmvol.models.gourio.sample import SampleMoments, simulated_moments
from firmvol.numerics.checks import require_choice, require_numbers, require_pair, require_that

ESTIMATED = ("eta", "sigma_p", "sigma_t", "rho", "sigma_m", "sigma_ac")
VARIANTS = {
    "A": ("eta", "sigma_p", "sigma_m", "sigma_ac"),  # no AR(1) shock
    "B": ("eta", "sigma_t", "rho", "sigma_m", "sigma_ac"),  # no permanent shock
    "C": ESTIMATED,
}
ABSENT = {"sigma_p": 0.0, "sigma_t": 0.0, "rho": 0.0}
Point = dict[str, float]


@dataclass(frozen=True)
class Estimator:
    """How to estimate. `fixed` supplies α, β, δ and the reading; its other values are not used."""

    fixed: Parameters = field(default_factory=Parameters)
    weights: str = "identity"
    starts: int = 6
    eta_bounds: tuple[float, float] = (0.001, 1000.0)
    rho_bounds: tuple[float, float] = (0.4, 0.9)

    def __post_init__(self) -> None:
        require_that(isinstance(self.fixed, Parameters), "fixed", self.fixed, "a gourio.Parameters")
        require_choice("weights", self.weights, ("identity", "efficient"))
        require_numbers(self, "starts", at_least=1, whole=True)
        eta_low, _ = require_pair("eta_bounds", self.eta_bounds)
        rho_low, rho_high = require_pair("rho_bounds", self.rho_bounds)
        require_that(eta_low > 0, "eta_bounds", self.eta_bounds, "positive")
        require_that(0 < rho_low < rho_high < 1, "rho_bounds", self.rho_bounds, "between 0 and 1")

    @classmethod
    def from_settings(cls, fixed: dict, reading: dict, search: dict, **changes: Any) -> "Estimator":
        """From plain dictionaries of the fields of `Parameters`, `Reading` and this class."""
        return cls(Parameters(**fixed, reading=Reading(**reading)), **search | changes)

    def parameters(self, estimates: dict[str, float]) -> Parameters:
        """The model at a variant's estimates, such as `dict(fit.params)`."""
        return replace(self.fixed, **ABSENT | estimates)  # type: ignore[arg-type]


@dataclass(frozen=True, repr=False)
class Estimates(DistanceFit):
    """A fit, with the model's `parameters` at its estimates."""

    parameters: Parameters


def estimate(
    data: SampleMoments | ArrayLike,
    variant: str = "C",
    estimator: Estimator | None = None,
    shocks: np.ndarray | None = None,
) -> Estimates:
    """Minimise the distance between the model's ten moments and the data's (section 4.5).

    Args:
        data: `sample_moments`, or ten covariances, which give no standard errors.
        variant: "A" has permanent shocks, "B" has AR(1) shocks, and "C" has both.
        estimator: The weights, the bounds, and the parameters that are not estimated.
        shocks: From `draw_shocks`, to simulate the model's moments, which are otherwise exact. The
            errors then include the simulation's noise, if its panel is as long as the data's.

    Returns:
        The fit, with `params`, `std_errors`, `on_bound` and `parameters`.
    """
    require_choice("variant", variant, VARIANTS)
    estimator, names = estimator or Estimator(), VARIANTS[variant]
    matched = partial(_matched, estimator.fixed.reading.matched)
    values, covariance = _checked(data, matched, shocks)
    root = root_of_weights(estimator.weights, getattr(data, "covariance", None), len(values))
    starts = _starts(values, root, names, estimator)
    if shocks is None and estimator.fixed.reading.matched != "correlations":
        fit = _fit_exact(matched, values, covariance, starts, estimator)
    else:
        fit = _fit_any(matched, values, covariance, starts, estimator, shocks)
    return _in_the_papers_units(fit, names, estimator)


def _fit_exact(
    matched: Model,
    values: np.ndarray,
    covariance: np.ndarray | None,
    starts: list[Point],
    estimator: Estimator,
) -> DistanceFit:
    """Exact covariances are linear in the variances, which leaves log η and ρ to search."""
    bounds = {name: ends for name, ends in _bounds(estimator).items() if name in starts[0]}
    shocks = [shock for shock in SHOCKS if shock in starts[0]]
    columns = [SHOCKS.index(shock) for shock in shocks]

    def loadings(theta: np.ndarray) -> np.ndarray:
        return matched(_loadings(estimator.fixed, *theta.tolist())[:, columns])

    points = [[start[name] for name in bounds] for start in starts]
    return separable_minimum_distance(
        loadings, matched(values), points, bounds, shocks, covariance, estimator.weights
    )


def _fit_any(
    matched: Model,
    values: np.ndarray,
    covariance: np.ndarray | None,
    starts: list[Point],
    estimator: Estimator,
    shocks: np.ndarray | None,
) -> DistanceFit:
    """Search over log η, ρ and the variances, for which zero is an ordinary bound."""
    bounds = {name: _bounds(estimator).get(name, (0, np.inf)) for name in starts[0]}

    def model(theta: np.ndarray) -> np.ndarray:
        trial = ABSENT | dict(zip(bounds, theta.tolist(), strict=True))
        if shocks is None:
            loadings = _loadings(estimator.fixed, trial["eta"], trial["rho"])
            return matched(loadings @ [trial[shock] for shock in SHOCKS])
        levels = {shock: math.sqrt(trial[shock]) for shock in SHOCKS}
        levels["eta"] = math.exp(trial["eta"])
        return matched(simulated_moments(estimator.parameters(trial | levels), shocks))

    points = [list(start.values()) for start in starts]
    return minimum_distance(model, matched(values), points, bounds, covariance, estimator.weights)


def _bounds(estimator: Estimator) -> dict[str, tuple[float, float]]:
    low, high = estimator.eta_bounds
    return {"eta": (math.log(low), math.log(high)), "rho": estimator.rho_bounds}


def _checked(
    data: SampleMoments | ArrayLike, matched: Model, shocks: np.ndarray | None
) -> tuple[np.ndarray, np.ndarray | None]:
    """The ten covariances, and the sampling covariance of what is matched."""
    if isinstance(data, SampleMoments):
        slopes = approx_fprime(data.values, matched, 1e-7 * data.values[:2].min())
        noise = 0 if shocks is None else data.firms / shocks.shape[1]
        return data.values, (1 + noise) * slopes @ data.covariance @ slopes.T
    values = np.asarray(data, dtype=float)
    if values.shape != (10,) or not np.isfinite(values).all() or (values[:2] <= 0).any():
        raise InputError(f"Needs the ten covariances of section 4.5, in order; got {values}.")
    return values, None


def _matched(form: str, covariances: np.ndarray) -> np.ndarray:
    if form == "average_growth":
        return np.concatenate([covariances[:-1], covariances[-1:] / 3])
    return as_correlations(covariances) if form == "correlations" else covariances


@lru_cache(maxsize=1024)
def _loadings(fixed: Parameters, log_eta: float, rho: float = 0.0) -> np.ndarray:
    # The bounds keep both in range, and checking every field again would double the search's time.
    trial = object.__new__(Parameters)
    vars(trial).update(vars(fixed), eta=math.exp(log_eta), rho=rho)
    return moments_by_shock(trial)


def _starts(
    values: np.ndarray, root: np.ndarray, names: tuple[str, ...], estimator: Estimator
) -> list[Point]:
    """The best points of a grid over log η and ρ, each with the variances that fit best there."""
    present = [shock for shock in SHOCKS if shock in names]
    grid, loadings = _grid(
        estimator.fixed, *map(tuple, _bounds(estimator).values()), "rho" in names
    )
    weighted, target = root @ loadings[..., [SHOCKS.index(x) for x in present]], root @ values
    fits = [nnls(at_point, target) for at_point in weighted]
    starts = []
    for best in np.argsort([gap for _, gap in fits], kind="stable")[: estimator.starts]:
        # A search that starts on a bound creeps away from it too slowly.
        variances = np.maximum(fits[best][0], 1e-3 * fits[best][0].max())
        point = dict(zip(["eta", "rho", *present], [*grid[best], *variances], strict=True))
        starts.append({name: point[name] for name in names})
    return starts


@lru_cache(maxsize=16)
def _grid(
    fixed: Parameters, log_etas: tuple[float, float], rhos: tuple[float, float], has_rho: bool
) -> tuple[list[tuple[float, float]], np.ndarray]:
    inner = np.linspace(*rhos, 7)[1::2] if has_rho else [0.0]
    grid = list(product(np.linspace(*log_etas, 15), inner))
    return grid, np.array([_loadings(fixed, *point) for point in grid])


def _in_the_papers_units(
    fit: DistanceFit, names: tuple[str, ...], estimator: Estimator
) -> Estimates:
    """η and standard deviations, with standard errors by the delta method."""
    order, index = [fit.params.index.get_loc(name) for name in names], pd.Index(names)
    params, errors, on_bound = (
        x.to_numpy()[order] for x in (fit.params, fit.std_errors, fit.on_bound)
    )
    for place, name in enumerate(names):
        if name == "eta":
            params[place] = np.clip(math.exp(params[place]), *estimator.eta_bounds)
            errors[place] *= params[place]
        elif name in SHOCKS:
            params[place] = math.sqrt(params[place])
            errors[place] /= 2 * params[place] or np.nan
    columns = {"params": params, "std_errors": errors, "on_bound": on_bound}
    fields = vars(fit) | {name: pd.Series(column, index) for name, column in columns.items()}
    model = estimator.parameters(dict(zip(names, params.tolist(), strict=True)))
    return Estimates(**fields, parameters=model)


def estimate_rows(fit: DistanceFit, **labels: object) -> list[dict[str, object]]:
    """A fit as tidy rows, one for each parameter."""
    test = fit.overidentification
    whole_fit = {
        "distance": fit.distance,
        "j_df": np.nan if test is None else test.df,
        "j_p_value": np.nan if test is None else test.p_value,
        "starts": fit.starts,
        "starts_agreeing": fit.starts_agreeing,
    }
    columns = zip(fit.params.index, fit.params, fit.std_errors, fit.on_bound, strict=True)
    keys = ("parameter", "estimate", "std_error", "on_bound")
    return [labels | dict(zip(keys, row, strict=True)) | whole_fit for row in columns]
