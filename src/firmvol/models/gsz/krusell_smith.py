"""The outer loop of appendix B.3: solve, simulate and re-estimate until the rules hold.

The dividend floor can be calibrated in the same loop, since the paper's target, 15% of firms
issuing equity on average, is a moment of the economy with aggregate shocks.
"""

import logging
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from firmvol.errors import InputError, SolverError
from firmvol.models.gsz import forecasting
from firmvol.models.gsz.beliefs import Beliefs, steady_beliefs
from firmvol.models.gsz.economy import typical_profit
from firmvol.models.gsz.forecasting import Rules
from firmvol.models.gsz.simulation import simulate
from firmvol.models.gsz.stationary import SteadyState, steady_state

logger = logging.getLogger(__name__)

MAX_ROUNDS = 30
# The first rounds use part of the sample and loose tolerances, until the rules are near.
WARM_UP_SHARE, ROUGH_VALUES, ROUGH_RULES = 0.2, 3e-4, 2e-3
# A rough slope of the log share of issuers in d̄, and the most that d̄ moves in a round.
ISSUER_ELASTICITY, LARGEST_STEP = 12.0, 0.05


@dataclass(frozen=True)
class Equilibrium:
    beliefs: Beliefs
    history: pd.DataFrame  # the last simulation, after its burn-in
    rounds: pd.DataFrame  # the way there


def solve_equilibrium(
    steady: SteadyState,
    shocks: np.ndarray,
    burn_in: int = 100,
    tolerance: float = 2e-4,
    issuer_share: float | None = None,
) -> Equilibrium:
    """Krusell and Smith's equilibrium on the path `shocks[quarter, shock]`.

    It is reached when re-estimation would move no rule's forecasts by more than `tolerance`
    (root mean square, in logs). If `issuer_share` is given, d̄ moves until the mean share of
    issuers is within ten times `tolerance` of it.
    """
    _check(steady, len(shocks) - burn_in)
    beliefs = steady_beliefs(steady, forecasting.first_guess(steady))
    quarters = min(len(shocks), burn_in + max(100, int(WARM_UP_SHARE * len(shocks))))
    rounds: list[dict[str, float]] = []
    for _ in range(MAX_ROUNDS):
        complete = quarters == len(shocks)
        beliefs = beliefs.solved(tolerance / 10 if complete else max(tolerance, ROUGH_VALUES))
        history = simulate(beliefs, shocks[:quarters]).iloc[burn_in:]
        estimated, change = _reestimate(beliefs, history)
        rounds.append(_record(beliefs, history, quarters, change))
        logger.info("Round %d: %s", len(rounds), rounds[-1])

        miss = abs(rounds[-1]["issuer_share"] - issuer_share) if issuer_share else 0.0
        error = max(change, miss / 10)
        if complete and error < tolerance:
            return Equilibrium(beliefs, history, pd.DataFrame(rounds))
        if error < max(tolerance, ROUGH_RULES):
            quarters = len(shocks)
        if issuer_share and miss / 10 > tolerance / 2:
            floor = _next_dividend_floor(steady, rounds, issuer_share)
            parameters = replace(steady.parameters, dividend_floor=floor)
            steady = steady_state(parameters, steady.economy.grid, start=steady)
        beliefs = beliefs.revised(steady, _learn(beliefs.rules, estimated, rounds))
    raise SolverError(
        f"The forecasting rules or the dividend floor are still off by {error:.1e} after "
        f"{MAX_ROUNDS} rounds. Raise the tolerance, the number of quarters or the smoothing."
    )


def _check(steady: SteadyState, sample: int) -> None:
    if sample < 50:
        raise InputError(f"The rules need at least 50 quarters after the burn-in; got {sample}.")
    if not steady.parameters.innovation_sd.all():
        raise InputError(
            "The rules cannot be estimated on a shock that never moves. "
            "Give omega_a, omega_sigma and omega_p small positive values instead of zero."
        )


def _reestimate(beliefs: Beliefs, history: pd.DataFrame) -> tuple[Rules, float]:
    """The rules that fit `history`, and how far their forecasts are from those believed."""
    regressors, outcomes = forecasting.regression_data(beliefs.steady, history)
    used = forecasting.relevant_regressors(beliefs.steady)
    estimated = forecasting.estimate(regressors, outcomes, used)
    revisions = regressors @ (estimated.coefficients - beliefs.rules.coefficients).T
    return estimated, float(np.sqrt(np.mean(revisions**2, axis=0)).max())


def _learn(believed: Rules, estimated: Rules, rounds: list[dict[str, float]]) -> Rules:
    """Move to the new regression, by a smaller step for each round that has made things worse."""
    log = pd.DataFrame(rounds)
    setbacks = (log.groupby("quarters")["change_in_rules"].diff() > 0).sum()
    weight = max(0.3, 0.7**setbacks)
    learned = weight * estimated.coefficients + (1 - weight) * believed.coefficients
    return replace(estimated, coefficients=learned)


def _record(
    beliefs: Beliefs, history: pd.DataFrame, quarters: int, change: float
) -> dict[str, float]:
    return {
        "quarters": quarters,
        "change_in_rules": change,
        "dividend_floor": float(beliefs.steady.parameters.dividend_floor),
        "issuer_share": float(history["issuer_share"].mean()),
    }


def _next_dividend_floor(
    steady: SteadyState, rounds: list[dict[str, float]], target: float
) -> float:
    """Search on the log share of issuers, with d̄ in units of typical profit.

    Interpolate once rounds on the present sample lie on both sides of the target. Until then
    take steps of bounded size, since the share has flat stretches that would mislead a secant.
    """
    profit = typical_profit(steady.parameters)
    log = pd.DataFrame(rounds)
    log = log[log["quarters"] == log["quarters"].iloc[-1]]
    floor = log["dividend_floor"].to_numpy() / profit
    miss = np.log(log["issuer_share"].clip(lower=1e-3).to_numpy() / target)
    step = -miss[-1] / ISSUER_ELASTICITY
    if (across := np.flatnonzero((miss * miss[-1] < 0) & ((floor - floor[-1]) * step > 0))).size:
        other = across[-1]
        step = (floor[other] - floor[-1]) * miss[-1] / (miss[-1] - miss[other])
    return max(0.0, float(profit * (floor[-1] + np.clip(step, -LARGEST_STEP, LARGEST_STEP))))
