"""The stationary cross-section, when there are no aggregate shocks (section 3).

Desired capital is a random walk, so sizes spread out for ever. What settles is each unit's gap
s = log(installed / desired capital), and with it every ratio.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from firmvol.errors import InputError
from firmvol.models.bertola_caballero.cross_section import stationary_density
from firmvol.models.bertola_caballero.rule import Parameters, Rule, investment_rule
from firmvol.numerics.checks import own_parameters


@dataclass(frozen=True, repr=False)
class SteadyState:
    """The policy is `rule`: a unit buys capital whenever marginal revenue reaches `trigger` P."""

    parameters: Parameters
    rule: Rule

    @property
    def investment_rate(self) -> float:
        """Gamma = Theta + delta: gross investment over capital, as a mean over units."""
        return self.parameters.desired_growth + self.parameters.delta

    @property
    def mean_gap(self) -> float:
        """Of the exponential density (19)."""
        return self.parameters.sigma**2 / (2 * self.investment_rate)

    @property
    def mean_log_capital(self) -> float:
        """The mean over units of log(installed / frictionless capital), as in footnote 3."""
        return math.log(self.rule.capital_ratio) + self.mean_gap

    @property
    def capital(self) -> float:
        """The value of all units' capital, over what it would be with resale."""
        return self.rule.capital_ratio * (1 + overhang(self.parameters))

    def density(self, gap: ArrayLike) -> np.ndarray:
        """The share of units at each gap s (19)."""
        if not self.parameters.variance:
            raise InputError("Without uncertainty every gap is zero, so there is no density.")
        gap = np.asarray(gap, dtype=float)
        at_gap = stationary_density(np.abs(gap), self.investment_rate, self.parameters.sigma)
        return np.where(gap >= 0, at_gap, 0.0)

    def __repr__(self) -> str:
        values = {"trigger": self.rule.trigger, "capital_ratio": self.rule.capital_ratio}
        names = ("investment_rate", "mean_gap", "mean_log_capital", "capital")
        values |= {name: getattr(self, name) for name in names}
        lines = [f"{name:<18}{value:.5g}" for name, value in values.items()]
        return "\n".join([f"Steady state at sigma = {self.parameters.sigma:.3g}", *lines])


def steady_state(parameters: Parameters | None = None) -> SteadyState:
    """The investment rule (11), and the exponential distribution of gaps (19) that it implies.

    Args:
        parameters: By default those of section 4, with sigma_I = 0.6.

    Returns:
        The `rule`, the `density` of gaps and its `mean_gap`, the yearly `investment_rate`, and
        `capital` relative to an economy with resale.
    """
    p = own_parameters(parameters, Parameters)
    if p.desired_growth + p.delta <= 0:
        raise InputError(
            f"Desired capital shrinks at {-p.desired_growth:.3f} a year, faster than capital "
            "depreciates, so the gaps never settle. Raise delta, theta1 or price_share."
        )
    return SteadyState(p, investment_rule(p))


def aggregate_growth(p: Parameters) -> float:
    """Of the value of all units' desired capital, in units of the mean price of capital."""
    return p.revenue_growth - p.theta2


def overhang(p: Parameters) -> float:
    """The value of all units' capital over that of their desired capital, less one.

    Weighting units by value turns the rate of (19) into 1 + 2 (growth + delta) / sigma^2.
    """
    replaced = aggregate_growth(p) + p.delta
    if replaced <= 0:
        raise InputError("Desired capital shrinks faster than it depreciates. Raise theta1.")
    return p.sigma**2 / (2 * replaced)
