"""One unit's investment rule (section 2 and appendix A).

Revenue is K^alpha Z. Business conditions Z and the price of capital P are geometric Brownian
motions with drifts theta1 and theta2, and Sigma^2 is the variance of the growth of Z/P.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from firmvol.errors import InputError
from firmvol.numerics.checks import require_choice, require_numbers


@dataclass(frozen=True)
class Parameters:
    """All rates are yearly. `allow_infinite_value` admits values that break condition (9).

    `variance` is Sigma^2, and `price_share` the part of it that comes from P, whose shocks are
    independent of Z's. The rule does not depend on that share, but a unit's growth does: at one
    half, desired capital grows at the paper's 4%.
    """

    alpha: float = 0.10
    r: float = 0.08
    delta: float = 0.12
    theta1: float = 0.026
    theta2: float = -0.01
    variance: float = 0.2916
    allow_infinite_value: bool = False
    price_share: float = 0.5

    def __post_init__(self) -> None:
        require_numbers(self, "r theta1 theta2")
        require_numbers(self, "alpha", above=0, below=1)
        require_numbers(self, "delta variance", at_least=0)
        require_numbers(self, "price_share", at_least=0, at_most=1)
        require_choice("allow_infinite_value", self.allow_infinite_value, (True, False))
        if self.user_cost <= 0:
            raise InputError("The user cost r + delta - theta2 must be positive: lower theta2.")
        if not (self.has_finite_value or self.allow_infinite_value):
            raise InputError(
                f"Condition (9) fails: revenue is expected to grow at {self.revenue_growth:.4f}, "
                f"so at r = {self.r} the firm's value is infinite. Raise r, or lower theta1 or "
                "the variance."
            )

    @property
    def user_cost(self) -> float:
        """Jorgenson's, per dollar of capital (6)."""
        return self.r + self.delta - self.theta2

    @property
    def revenue_growth(self) -> float:
        """The right side of (9), whose variance term is misprinted with a minus sign."""
        drift = (self.theta1 - self.alpha * self.theta2) / (1 - self.alpha)
        return drift + self.alpha * self.variance / (2 * (1 - self.alpha) ** 2)

    @property
    def sigma(self) -> float:
        """Of the yearly shocks to a unit's log desired capital (14)."""
        return math.sqrt(self.variance) / (1 - self.alpha)

    @property
    def desired_growth(self) -> float:
        """Theta of (14): the mean yearly growth of a unit's log desired capital."""
        jensen = (1 - 2 * self.price_share) * self.variance / 2
        return (self.theta1 - self.theta2 - jensen) / (1 - self.alpha)

    @property
    def has_finite_value(self) -> bool:
        return self.r > self.revenue_growth


class Rule(NamedTuple):
    """When a unit invests, as `investment_rule` gives it. Rates are yearly."""

    root: float
    """A, the positive root of (A6)."""
    trigger: float
    """c of (11): the unit invests when marginal revenue reaches c P."""
    excess_return: float
    """c less the user cost."""
    capital_ratio: float
    """Desired over frictionless capital, (12) over (7)."""


def investment_rule(p: Parameters) -> Rule:
    """Solve Sigma^2 A (A - 1) / 2 + g A = u, with g the drift of marginal revenue over P.

    Args:
        p: The unit's technology, discount rate and shocks. Its user cost is u.

    Returns:
        The root A, the `trigger` c = u + Sigma^2 A / 2 and its `excess_return` over u, as yearly
        rates, and the `capital_ratio` (u / c)^(1 / (1 - alpha)).
    """
    u = p.user_cost
    g = p.theta1 + (1 - p.alpha) * p.delta - p.theta2
    b = g - p.variance / 2
    radical = math.sqrt(b**2 + 2 * p.variance * u)
    # These forms of A and of Sigma^2 A / 2 also hold without uncertainty.
    root = 2 * u / (radical + b) if radical + b > 0 else math.inf
    excess = (radical - b) / 2
    return Rule(root, u + excess, excess, (u / (u + excess)) ** (1 / (1 - p.alpha)))


def drifts(
    z_growth: float, price_growth: float, variance: float, beta: float, correlation: float
) -> tuple[float, float]:
    """theta1 and theta2 for figure 4, from the growth of log Z and log P.

    Sigma^2 is split so that P is `beta` times as volatile as Z, with the given correlation.
    """
    z_variance = variance / (1 + beta**2 - 2 * beta * correlation)
    return z_growth + z_variance / 2, price_growth + beta**2 * z_variance / 2
