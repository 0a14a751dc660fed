"""What a lasting rise in volatility does, in the form that all five models share."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from firmvol.models.li_weinberg.beliefs import Belief, belief_variance
from firmvol.models.li_weinberg.equilibrium import stationary
from firmvol.models.li_weinberg.grid import Grid, spread, step_kernel
from firmvol.models.li_weinberg.industry import Industry
from firmvol.models.li_weinberg.investment import capital, expected_productivity
from firmvol.models.li_weinberg.parameters import APPENDIX_AGE_LIMIT, Parameters
from firmvol.numerics.checks import own_parameters, require_number
from firmvol.numerics.responses import VolatilityResponse

VOLATILITY = (
    "Volatility is τ, the standard deviation of the quarterly noise in a firm's productivity. "
    "The noise does not last, so it matters only because firms learn their ability more slowly."
)
NO_EQUILIBRIUM = (
    "No price can restore free entry: the interest rate returns to 1/β, and there is no wage."
)


def volatility_response(
    parameters: Parameters | None = None,
    factor: float = 1.1,
    *,
    equilibrium: bool = False,
    hold_mean: bool = True,
) -> VolatilityResponse:
    """The effects of multiplying τ by `factor`, unforeseen and for good.

    The interest rate and the number of entrants stay as they were. Investment is purchases of
    capital less what shrinking and exiting firms give back.

    Args:
        parameters: The industry before the change; by default that of table 1.
        factor: The new τ over the old.
        equilibrium: The model has no answer for this, and the result says why.
        hold_mean: Lower the mean of the noise ε so that E exp(ε) stays.

    Returns:
        The changes in long-run capital and in the first year's investment, as fractions.
    """
    require_number("factor", factor, above=0)
    if equilibrium:
        return VolatilityResponse(math.nan, math.nan, NO_EQUILIBRIUM)
    return _response(own_parameters(parameters, Parameters), factor, hold_mean)


def volatility_channels(
    parameters: Parameters | None = None, factor: float = 1.1
) -> dict[str, VolatilityResponse]:
    """Split `volatility_response`, with E exp(ε) held, into two parts that sum to it.

    Args:
        parameters: The industry before the change; by default that of table 1.
        factor: The new τ over the old.

    Returns:
        "convexity": the response if no firm exits by choice. Capital is convex in expected
        productivity, and slower learning spreads that less. "selection": what exit adds.
    """
    p = own_parameters(parameters, Parameters)
    convexity = volatility_response(replace(p, exit_value=0.0), factor)
    return {"convexity": convexity, "selection": volatility_response(p, factor) - convexity}


@lru_cache(maxsize=16)
def _response(p: Parameters, factor: float, hold_mean: bool) -> VolatilityResponse:
    before, noise = _before(p), factor**2 * p.noise_variance
    # Lower productivity shrinks capital and profit alike, as if goods came in smaller units.
    units = math.exp(-hold_mean * (noise - p.noise_variance) / 2 / (1 - p.alpha))
    noisier = replace(p, noise_variance=noise, exit_value=p.exit_value / units)
    # Learning stops at the same belief variance as before, which now takes longer to reach.
    frozen_age = max(round(factor**2 * (len(before.mass) - 1)), APPENDIX_AGE_LIMIT + 1)
    after = stationary(noisier, Grid(frozen_age=frozen_age))
    entering = [industry.entry_rate + industry.quits[0] for industry in (before, after)]
    growth = entering[0] / entering[1]
    stocks = np.append(before.capital, units * _first_year(before, after, growth))
    investment = (stocks[1:] - (1 - p.delta) * stocks[:-1]).mean() / (
        p.delta * before.capital or np.nan
    )
    long_run = units * growth * after.capital / before.capital
    return VolatilityResponse(float(long_run - 1), float(investment - 1))


_before = lru_cache(maxsize=2)(stationary)


def _first_year(before: Industry, after: Industry, growth: float) -> np.ndarray:
    """The capital chosen in each of the first four quarters, in the units of `after`.

    All that a firm's age tells is the variance of its belief, so an incumbent follows the new
    exit threshold of the age that has its variance.
    """
    p, beliefs, last = after.parameters, before.beliefs, len(before.mass) - 1
    spacing = beliefs[1] - beliefs[0]
    size = capital(p, expected_productivity(p, Belief(beliefs, 0.0)))
    variances = np.asarray(belief_variance(p, np.arange(1, len(after.mass))))[::-1]
    thresholds = after.thresholds[:0:-1].clip(beliefs[0] - 1, beliefs[-1] + 1)
    # Those who enter from now on live wholly under the new rules.
    stocks = growth * np.cumsum((after.mass[:4] * after.size[:4]).sum(axis=1))
    for age, mass in enumerate(before.mass):
        variance = belief_variance(before.parameters, age)
        for quarter in range(4):
            if p.old_firms == "dropped" and age + quarter >= APPENDIX_AGE_LIMIT:
                break
            if age + quarter < last:
                learnt = variance**2 / (variance + p.noise_variance)
                mass, variance = spread(mass, step_kernel(learnt / spacing**2)), variance - learnt
                threshold = np.interp(variance, variances, thresholds)
                mass = mass * np.clip((beliefs - threshold) / spacing + 0.5, 0, 1)
            mass = (1 - p.death_rate) * mass
            stocks[quarter] += mass @ size * math.exp(variance / 2 / (1 - p.alpha))
    return stocks
