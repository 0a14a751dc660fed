"""Production functions by Olley and Pakes (1996), in the form of Liu (2018), (35) to (42)."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from firmvol.errors import InputError
from firmvol.estimators.olley_pakes_stages import (
    LastStage,
    exponents,
    first_stage,
    polynomial,
    standardised,
    survival_probability,
)
from firmvol.estimators.results import (
    EstimationWarning,
    as_names,
    coefficient_table,
    numbers,
    require_columns,
)
from firmvol.numerics.checks import require_number
from firmvol.numerics.panel_time import period_numbers, rows_at


@dataclass(frozen=True, repr=False)
class ProductionFit:
    """`nobs` counts the first stage's rows and `n_pairs` the last stage's pairs of years."""

    outcome: str
    params: pd.Series
    std_errors: pd.Series
    """From the bootstrap; missing without draws."""
    productivity: pd.Series
    """The log of (42) by firm and time, in the data's order. It includes beta_0 and the noise."""
    bootstrap: pd.DataFrame
    """The elasticities in each draw."""
    nobs: int
    n_firms: int
    n_pairs: int
    n_exits: int
    n_missing: int
    survival: bool
    """Whether the survival correction was made."""

    def __repr__(self) -> str:
        correction = "with" if self.survival else "without"
        draws = len(self.bootstrap)
        lines = [
            f"Olley-Pakes for {self.outcome}: {self.nobs:,} observations of {self.n_firms:,} firms",
            f"Last stage: {self.n_pairs:,} pairs of periods, {correction} the survival "
            f"correction ({self.n_exits:,} exits).",
            coefficient_table(self.params, self.std_errors),
            f"Returns to scale {self.params.sum():.3f}",
            f"Standard errors from {draws:,} draws of firms."
            if draws
            else "Set `draws` for standard errors.",
        ]
        left_out = [f"{self.n_missing:,} rows with missing values left out."]
        return "\n".join(lines + left_out * bool(self.n_missing))


@dataclass(frozen=True)
class _Sample:
    """The complete rows. `now` and `then` are the places of a firm's consecutive periods."""

    firm: np.ndarray
    output: np.ndarray
    free: np.ndarray
    capital: np.ndarray
    proxy: np.ndarray
    at_risk: np.ndarray
    survives: np.ndarray
    now: np.ndarray
    then: np.ndarray


def olley_pakes(
    data: pd.DataFrame,
    output: str = "y",
    free: str | Sequence[str] = ("l",),
    capital: str = "k",
    proxy: str = "i",
    firm: str = "id",
    time: str = "year",
    degrees: tuple[int, int, int] = (2, 2, 1),
    survival: bool = True,
    draws: int = 0,
    seed: int | np.random.Generator = 0,
) -> ProductionFit:
    """Estimate y = beta_0 + beta_l l + beta_k k + omega + eta (35); all variables are in logs.

    `degrees` are those of the polynomials in the first stage, the probit and the last stage. A
    firm exits when it has no row in the next period, unless the data end there. Rows with a
    missing value are left out and counted, but are no exits. Each of the `draws` resamples whole
    firms and refits all three stages.
    """
    inputs = [*as_names(free), capital]
    _check_settings([output, *inputs, proxy], degrees, draws)
    require_columns(data, [output, *inputs, proxy, firm, time])
    columns = np.array([numbers(data, name) for name in (output, *inputs, proxy)])
    sample = _complete_rows(data, columns, firm, time)
    _check_size(sample, degrees)
    n_firms, n_exits = sample.firm.max() + 1, (sample.at_risk & ~sample.survives).sum()
    if survival and not n_exits:
        message = "No firm exits, so the survival correction is left out."
        warnings.warn(message, EstimationWarning, stacklevel=2)
        survival = False

    params = _elasticities(sample, degrees, survival, np.ones(len(sample.firm)))
    rng = np.random.default_rng(seed)
    redrawn = np.empty((draws, len(inputs)))
    for draw in range(draws):
        times_drawn = np.bincount(rng.integers(n_firms, size=n_firms), minlength=n_firms)
        weights = times_drawn[sample.firm].astype(float)
        redrawn[draw] = _elasticities(sample, degrees, survival, weights)
    bootstrap = pd.DataFrame(redrawn, columns=inputs)

    residual = columns[0] - params @ columns[1:-1]
    keys = pd.MultiIndex.from_frame(data[[firm, time]])
    return ProductionFit(
        outcome=output,
        params=pd.Series(params, inputs),
        std_errors=bootstrap.std(),
        productivity=pd.Series(residual, keys, name="productivity"),
        bootstrap=bootstrap,
        nobs=len(sample.firm),
        n_firms=int(n_firms),
        n_pairs=len(sample.now),
        n_exits=int(n_exits),
        n_missing=len(data) - len(sample.firm),
        survival=survival,
    )


def _elasticities(
    s: _Sample, degrees: tuple[int, int, int], survival: bool, weights: np.ndarray
) -> np.ndarray:
    """Those of the free inputs, then that of capital."""
    first, probit, last = degrees
    state = [standardised(s.capital), standardised(s.proxy)]
    beta_l, phi = first_stage(s.output, s.free, polynomial(state, first), weights)

    drawn = weights > 0
    now, then = s.now[drawn[s.now]], s.then[drawn[s.now]]
    chance, rows = None, s.at_risk & drawn
    if survival and not s.survives[rows].all():
        terms = polynomial([variable[rows] for variable in state], probit)
        by_row = np.empty(len(rows))
        by_row[rows] = survival_probability(s.survives[rows], terms, weights[rows])
        chance = by_row[now]

    net_output = s.output - beta_l @ s.free
    stage = LastStage(
        net_output[then], s.capital[then], phi[now], s.capital[now], chance, last, weights[now]
    )
    return np.append(beta_l, stage.minimiser())


def _complete_rows(data: pd.DataFrame, columns: np.ndarray, firm: str, time: str) -> _Sample:
    complete = ~np.isnan(columns).any(axis=0)
    if not complete.any():
        raise InputError("No row has output, every input and the proxy. Check for missing values.")
    periods = period_numbers(data[time])
    following = rows_at(data, [1], firm=firm, time=time)[complete, 0]
    paired = (following >= 0) & complete[following]
    place_in_sample = complete.cumsum() - 1
    kept = np.compress(complete, columns, axis=1)
    return _Sample(
        firm=pd.factorize(data[firm][complete], sort=True)[0],
        output=kept[0],
        free=kept[1:-2],
        capital=kept[-2],
        proxy=kept[-1],
        at_risk=periods[complete] < periods.max(),
        survives=following >= 0,
        now=np.flatnonzero(paired),
        then=place_in_sample[following[paired]],
    )


def _check_settings(names: list[str], degrees: tuple[int, int, int], draws: int) -> None:
    if len(set(names)) < len(names):
        raise InputError(f"Output, the inputs and the proxy must be different columns: {names}.")
    if np.shape(degrees) != (3,) or not all(
        isinstance(d, int | np.integer) and d > 0 for d in degrees
    ):
        raise InputError(f"`degrees` takes three positive whole numbers, not {degrees}.")
    require_number("draws", draws, at_least=0, whole=True)
    if draws == 1:
        raise InputError("`draws` is 1: use 0 for no standard errors, or at least 2.")


def _check_size(sample: _Sample, degrees: tuple[int, int, int]) -> None:
    needed = len(exponents(2, max(degrees))) + len(sample.free) + 1
    if len(sample.now) < needed:
        raise InputError(
            f"Only {len(sample.now)} complete rows are followed by the same firm's next period, "
            f"and {needed} are needed. Periods must be numbered consecutively."
        )
    if np.ptp(sample.capital[sample.now]) == 0 or np.ptp(sample.proxy) == 0:
        raise InputError("Capital and the proxy must vary. Check that they name the right columns.")
