"""The method-of-moments estimator of section 4.5, for the paper's three variants."""

from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import approx_fprime, nnls

from firmvol.errors import InputError
from firmvol.estimators.minimum_distance import (
    DistanceFit,
    Model,
    minimum_distance,
    root_of_weights,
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


def estimate(
    data: SampleMoments | ArrayLike,
    variant: str = "C",
    estimator: Estimator | None = None,
    shocks: np.ndarray | None = None,
) -> DistanceFit:
    """Fit a variant to `sample_moments`, or to ten covariances, which give no standard errors.

    The model's moments are exact, or simulated from `shocks`. The errors then include the
    simulation's noise, supposing that its panel is as long as the data's.
    """
    require_choice("variant", variant, VARIANTS)
    estimator, names = estimator or Estimator(), VARIANTS[variant]
    matched = partial(_matched, estimator.fixed.reading.matched)
    values, covariance = _checked(data, matched, shocks)

    # The search is over variances: the moments are linear in them, and zero is an ordinary bound.
    def model(theta: np.ndarray) -> np.ndarray:
        trial = ABSENT | dict(zip(names, theta, strict=True))
        if shocks is None:
            loadings = _loadings(estimator.fixed, trial["eta"], trial["rho"])
            return matched(loadings @ [trial[shock] for shock in SHOCKS])
        sigmas = {shock: np.sqrt(trial[shock]) for shock in SHOCKS}
        return matched(simulated_moments(estimator.parameters(trial | sigmas), shocks))

    limits = {"eta": estimator.eta_bounds, "rho": estimator.rho_bounds}
    bounds = {name: limits.get(name, (0, np.inf)) for name in names}
    root = root_of_weights(estimator.weights, getattr(data, "covariance", None), len(values))
    starts = _starts(values, root, names, estimator)
    fit = minimum_distance(model, matched(values), starts, bounds, covariance, estimator.weights)
    return _in_standard_deviations(fit)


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
        return np.append(covariances[:-1], covariances[-1] / 3)
    return as_correlations(covariances) if form == "correlations" else covariances


@lru_cache(maxsize=256)
def _loadings(fixed: Parameters, eta: float, rho: float) -> np.ndarray:
    return moments_by_shock(replace(fixed, eta=eta, rho=rho))


def _starts(
    values: np.ndarray, root: np.ndarray, names: tuple[str, ...], estimator: Estimator
) -> list[list[float]]:
    """The best points of a grid over η and ρ, each with the variances that fit best there."""
    present = [shock for shock in SHOCKS if shock in names]
    columns = [SHOCKS.index(shock) for shock in present]
    rhos = np.linspace(*estimator.rho_bounds, 7)[1::2] if "rho" in names else [0.0]
    ranked = []
    for eta, rho in product(np.geomspace(*estimator.eta_bounds, 15), rhos):
        loadings = _loadings(estimator.fixed, eta, rho)[:, columns]
        variances, gap = nnls(root @ loadings, root @ values)
        # A search that starts on a bound creeps away from it too slowly.
        variances = np.maximum(variances, 1e-3 * variances.max())
        point = {"eta": eta, "rho": rho, **dict(zip(present, variances, strict=True))}
        ranked.append((gap, [point[name] for name in names]))
    return [start for _, start in sorted(ranked)[: estimator.starts]]


def _in_standard_deviations(fit: DistanceFit) -> DistanceFit:
    """Roots of the variances, with standard errors by the delta method."""
    params, errors = fit.params.copy(), fit.std_errors.copy()
    for shock in set(SHOCKS) & set(params.index):
        params[shock] = np.sqrt(params[shock])
        errors[shock] = errors[shock] / (2 * params[shock]) if params[shock] else np.nan
    return replace(fit, params=params, std_errors=errors)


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
