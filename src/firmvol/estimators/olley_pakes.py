"""Production functions by Olley and Pakes (1996), in the form of Liu (2018), (35) to (42)."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import log_ndtr, ndtr

from firmvol.errors import InputError
from firmvol.estimators.frames import as_panel, panel_periods
from firmvol.estimators.olley_pakes_stages import (
    CANDIDATES,
    LastStage,
    exponents,
    first_stage,
    polynomial,
    standardised,
    survival_index,
    time_terms,
)
from firmvol.estimators.results import (
    EstimationWarning,
    Inference,
    as_names,
    coefficient_table,
    numbers,
    require_columns,
)
from firmvol.numerics.checks import require_choice, require_number
from firmvol.numerics.panel_time import rows_at

TIME_CONTROLS = (None, "trend", "effects")


@dataclass(frozen=True, repr=False)
class ProductionFit(Inference):
    """`nobs` counts the first stage's rows and `n_pairs` the last stage's pairs of years."""

    outcome: str
    params: pd.Series
    std_errors: pd.Series
    """From the bootstrap; missing without draws."""
    productivity: pd.Series
    """The log of (42) by firm and time, in the data's order. It includes beta_0, any trend and
    the noise, and is missing for trimmed rows."""
    bootstrap: pd.DataFrame
    """The elasticities in each draw."""
    nobs: int
    n_firms: int
    n_pairs: int
    n_exits: int
    n_missing: int
    survival: bool
    """Whether the survival correction was made."""
    n_trimmed: int
    stages: pd.DataFrame
    """Each stage's `nobs`, `r_squared` (McFadden's for the probit) and residuals' `sd`.

    The row "next capital" regresses it on the first stage's terms. Little of its own variation
    means that capital's elasticity leans on the functional forms.
    """
    criterion: pd.Series
    """The last stage's sum of squares by capital's elasticity; it may have several minima."""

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
        trimmed = [f"{self.n_trimmed:,} rows trimmed."]
        return "\n".join(lines + left_out * bool(self.n_missing) + trimmed * bool(self.n_trimmed))


@dataclass(frozen=True)
class _Sample:
    """The complete rows. `now` and `then` are the places of a firm's consecutive periods."""

    firm: np.ndarray
    output: np.ndarray
    free: np.ndarray
    capital: np.ndarray
    proxy: np.ndarray
    time: np.ndarray
    at_risk: np.ndarray
    survives: np.ndarray
    now: np.ndarray
    then: np.ndarray


@dataclass(frozen=True)
class _Estimate:
    """`params` are the free inputs' elasticities, then capital's; `index` is the probit's."""

    params: np.ndarray
    noise: np.ndarray
    index: np.ndarray
    last: LastStage


def olley_pakes(
    data: Any,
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
    time_controls: str | None = None,
    trim: float = 0.0,
) -> ProductionFit:
    """Estimate y = beta_0 + beta_l l + beta_k k + omega + eta (35); all variables are in logs.

    The proxy reveals productivity omega, given capital. The first stage finds beta_l, a probit
    gives each firm's chance of survival, and the last stage finds beta_k. It warns if an
    elasticity is outside (0, 1).

    Args:
        data: A pandas, polars or Arrow table, with firm and time as columns or as its index. Rows
            with a missing value are left out and counted, but are no exits.
        output: The column of log value added.
        free: The columns of inputs that are chosen after productivity is seen, such as labour.
            It is empty if capital is the only input.
        capital: The column of log capital at the start of the period.
        proxy: The column of log investment.
        firm: The column that names the firm.
        time: The column of periods. A firm exits when it has no row in the next one, unless the
            data end there.
        degrees: Of the polynomials in the first stage, the probit and the last stage.
        survival: Whether to correct for exit.
        draws: Bootstrap draws of whole firms, each refitting all stages; 0 for no standard errors.
        seed: Of the draws.
        time_controls: "trend" or "effects" adds a linear trend or period effects to every stage.
            Without them, growth in productivity is credited to the inputs.
        trim: The share of rows dropped first at each end of output and capital over the first
            free input, and of the proxy over capital. It removes cells in the wrong unit.

    Returns:
        The elasticities as `params`, with `std_errors`, `p_values` and `conf_int`; log
        `productivity`; and the diagnostics `stages` and `criterion`.
    """
    if not isinstance(capital, str) and np.ndim(capital):
        raise InputError("`capital` takes one column: the method allows a single state variable.")
    inputs = [*as_names(free), capital]
    _check_settings([output, *inputs, proxy], degrees, draws)
    require_choice("time_controls", time_controls, TIME_CONTROLS)
    require_number("trim", trim, at_least=0, below=0.5)
    data = as_panel(data, firm, time)
    require_columns(data, [output, *inputs, proxy])
    columns = np.array([numbers(data, name) for name in (output, *inputs, proxy)])
    complete = ~np.isnan(columns).any(axis=0)
    if not complete.any():
        raise InputError("No row has output, every input and the proxy. Check for missing values.")
    trimmed = _in_tails(columns, complete, trim)
    keys = pd.DataFrame({"firm": data[firm].array, "year": panel_periods(data, firm, time)})
    if (twice := keys.duplicated().to_numpy()).any():
        raise InputError(
            f"The panel has more than one row for {firm} {data[firm][twice].iloc[0]} in {time} "
            f"{data[time][twice].iloc[0]}. Keep one row per firm and period."
        )
    sample = _usable_rows(keys, columns, complete & ~trimmed, time_controls)
    _check_size(sample, degrees)
    n_firms, n_exits = sample.firm.max() + 1, (sample.at_risk & ~sample.survives).sum()
    if survival and not n_exits:
        message = "No firm exits, so the survival correction is left out."
        warnings.warn(message, EstimationWarning, stacklevel=2)
        survival = False

    state = [standardised(sample.capital), standardised(sample.proxy)]
    terms = polynomial(state, degrees[0])
    probit = np.vstack([polynomial(state, degrees[1]), sample.time]) if survival else None
    ones = np.ones(len(sample.firm))
    best = _estimate(sample, terms, probit, degrees[2], ones, start=0 * ones)
    rng, redrawn = np.random.default_rng(seed), np.empty((draws, len(inputs)))
    for draw in range(draws):
        times_drawn = np.bincount(rng.integers(n_firms, size=n_firms), minlength=n_firms)
        weights = times_drawn[sample.firm].astype(float)
        redrawn[draw] = _estimate(sample, terms, probit, degrees[2], weights, best.index).params
    params, bootstrap = pd.Series(best.params, inputs), pd.DataFrame(redrawn, columns=inputs)
    if doubt := implausible(params):
        warnings.warn(doubt, EstimationWarning, stacklevel=2)

    residual = np.where(trimmed, np.nan, columns[0] - best.params @ columns[1:-1])
    index = pd.MultiIndex.from_frame(data[[firm, time]])
    return ProductionFit(
        outcome=output,
        params=params,
        std_errors=bootstrap.std(),
        productivity=pd.Series(residual, index, name="productivity"),
        bootstrap=bootstrap,
        nobs=len(sample.firm),
        n_firms=int(n_firms),
        n_pairs=len(sample.now),
        n_exits=int(n_exits),
        n_missing=int((~complete).sum()),
        survival=survival,
        n_trimmed=int(trimmed.sum()),
        stages=_diagnostics(sample, best, terms, survival),
        criterion=pd.Series(best.last.squared_residuals(CANDIDATES), CANDIDATES),
    )


def implausible(elasticities: pd.Series) -> str:
    """A sentence on the elasticities outside (0, 1), with the usual causes; empty if none is."""
    odd = elasticities[(elasticities <= 0) | (elasticities >= 1)]
    if odd.empty:
        return ""
    named = " and ".join(f"{name} is {value:.2f}" for name, value in odd.items())
    return (
        f"The elasticity of {named}, outside (0, 1). Common causes are cells in the wrong unit "
        "(try `trim`), a trend in productivity (try `time_controls`) and noise in capital."
    )


def _estimate(
    s: _Sample,
    terms: np.ndarray,
    probit: np.ndarray | None,
    degree: int,
    weights: np.ndarray,
    start: np.ndarray,
) -> _Estimate:
    """All three stages, given the terms of the first two and a `start` for the probit's index."""
    beta_l, phi, noise = first_stage(s.output, s.free, terms, s.time, weights)

    drawn = weights > 0
    now, then = s.now[drawn[s.now]], s.then[drawn[s.now]]
    chance, rows, index = None, s.at_risk & drawn, start.copy()
    if probit is not None and not s.survives[rows].all():
        index[rows] = survival_index(s.survives[rows], probit[:, rows], weights[rows], start[rows])
        chance = ndtr(index[now])

    net_output = s.output - beta_l @ s.free
    later, earlier = (net_output[then], s.capital[then]), (phi[now], s.capital[now])
    last = LastStage(*later, *earlier, chance, degree, s.time[:, now], weights[now])
    return _Estimate(np.append(beta_l, last.minimiser()), noise, index, last)


def _diagnostics(s: _Sample, best: _Estimate, terms: np.ndarray, survival: bool) -> pd.DataFrame:
    def regression(outcome: np.ndarray, squares: float) -> list[float]:
        variance = max(squares, 0) / len(outcome)
        return [len(outcome), 1 - variance / (outcome.var() or np.nan), np.sqrt(variance)]

    rows = {"first": regression(s.output, best.noise @ best.noise)}
    if survival:
        stays, index = s.survives[s.at_risk], best.index[s.at_risk]
        shares = np.array([stays.mean(), 1 - stays.mean()])
        likelihood = log_ndtr(np.where(stays, index, -index)).mean()
        rows["survival"] = [len(stays), 1 - likelihood / (shares @ np.log(shares)), np.nan]
    net_output = (s.output - best.params[:-1] @ s.free - best.params[-1] * s.capital)[s.then]
    rows["last"] = regression(net_output, best.last.squared_residuals(best.params[-1:])[0])
    known, next_capital = terms[:, s.now].T, s.capital[s.then]
    own = next_capital - known @ np.linalg.lstsq(known, next_capital)[0]
    rows["next capital"] = regression(next_capital, own @ own)
    return pd.DataFrame(rows, ["nobs", "r_squared", "sd"]).T.astype({"nobs": int})


def _in_tails(columns: np.ndarray, complete: np.ndarray, trim: float) -> np.ndarray:
    output, labor, capital, proxy = columns[[0, 1, -2, -1]]
    ratios = np.array([output - labor, capital - labor, proxy - capital])
    low, high = np.quantile(ratios[:, complete], [trim, 1 - trim], axis=1, keepdims=True)
    return complete & ((ratios < low) | (ratios > high)).any(axis=0)


def _usable_rows(
    keys: pd.DataFrame, columns: np.ndarray, usable: np.ndarray, time_controls: str | None
) -> _Sample:
    periods = keys["year"].to_numpy()
    following = rows_at(keys, [1])[usable, 0]
    paired = (following >= 0) & usable[following]
    place_in_sample = usable.cumsum() - 1
    kept = np.compress(usable, columns, axis=1)
    return _Sample(
        firm=pd.factorize(keys["firm"][usable], sort=True)[0],
        output=kept[0],
        free=kept[1:-2],
        capital=kept[-2],
        proxy=kept[-1],
        time=time_terms(periods[usable], time_controls),
        # Where no firm at all is seen next period, none is known to have left.
        at_risk=np.isin(periods[usable] + 1, periods),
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
