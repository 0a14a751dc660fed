"""The static choice of capital (2.13-2.15). The paper calls next quarter's capital investment."""

import numpy as np

from firmvol.models.li_weinberg.beliefs import (
    Belief,
    InterimBelief,
    Numbers,
    TwoStateBelief,
    belief_variance,
)
from firmvol.models.li_weinberg.parameters import ContinuousShock, Parameters, TwoStateShock


def expected_productivity(p: Parameters, ability: Belief) -> np.ndarray:
    """E exp(θ + ε), which is E exp(m') without an aggregate shock.

    `ability` is the mean and variance of the firm's belief about its log productivity θ.
    """
    return np.exp(ability.mean + (ability.variance + p.noise_variance) / 2)


def interim_productivity(p: Parameters, shock: ContinuousShock, belief: InterimBelief) -> Numbers:
    """E exp(m') in (2.14), with the covariance of θ and z that the paper omits.

    `belief` is from `interim_update`, and `shock` is the AR(1) for the aggregate z.
    """
    rho, z = shock.rho, belief.aggregate
    variance = rho**2 * z.variance + 2 * rho * belief.covariance + shock.innovation_variance
    return expected_productivity(p, belief.ability) * np.exp(rho * z.mean + variance / 2)


def two_state_productivity(
    p: Parameters, shock: TwoStateShock, belief: TwoStateBelief
) -> np.ndarray:
    """E exp(m') under two aggregate states.

    `belief` is from `two_state_update`, and `shock` has the two states and their persistence.
    """
    by_state = expected_productivity(p, belief.ability) * shock.outlook
    return (belief.probability * by_state).sum(axis=-1)


def capital(p: Parameters, productivity: Numbers) -> np.ndarray:
    """The k that solves E exp(m') α k^(α-1) = r + δ - 1 (2.13).

    `productivity` is E exp(m'), next quarter's expected level. The result is next quarter's
    capital.
    """
    return np.power(p.alpha * productivity / p.user_cost, 1 / (1 - p.alpha))


def profit(p: Parameters, productivity: Numbers) -> np.ndarray:
    """Expected profit at the best capital: the share 1 - α of expected output."""
    return (1 - p.alpha) / p.alpha * p.user_cost * capital(p, productivity)


def impact_response(p: Parameters, shock: ContinuousShock, age: Numbers) -> Numbers:
    """d log k' / dz in the quarter of a shock, for a firm that stays (2.15).

    `age` is in quarters, and `shock` is the AR(1) for the aggregate z. The result is an elasticity.
    """
    variance, eta2 = belief_variance(p, age), shock.innovation_variance
    return (variance + shock.rho * eta2) / (variance + p.noise_variance + eta2) / (1 - p.alpha)


def informed_response(p: Parameters, shock: ContinuousShock, quarter: Numbers = 0) -> Numbers:
    """d log k' / dz for a firm that sees z, `quarter` quarters after the shock.

    From the first quarter after a shock this is the response of learning firms too, at any age.
    """
    return shock.rho ** (quarter + 1) / (1 - p.alpha)


def equal_investment_surprise(p: Parameters, shock: ContinuousShock) -> float:
    """The surprise in m at which firms with one prior mean invest alike at every age (2.15)."""
    return -(p.noise_variance + (1 - shock.rho) * shock.innovation_variance) / 2


def break_even_belief(p: Parameters, variance: Numbers = 0.0) -> Numbers:
    """The exit threshold of a firm that will learn no more, the limit of the thresholds by age.

    Its profit just pays for putting off exit: βπ = w - β((1 - ξ)w + ξ × the payment on death).
    """
    later = (1 - p.death_rate) * p.exit_value + p.death_rate * p.death_payment
    required = p.exit_value / p.beta - later
    profit_at_zero = profit(p, expected_productivity(p, Belief(0.0, variance)))
    with np.errstate(divide="ignore"):
        return (1 - p.alpha) * np.log(required / profit_at_zero)
