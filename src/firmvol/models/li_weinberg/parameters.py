"""The calibration of Li and Weinberg (1999). A period is a quarter."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from firmvol.errors import InputError

OldFirms = Literal["live_on", "pooled", "dropped"]

APPENDIX_AGE_LIMIT = 140
"""The appendix's upper bound on age, in quarters."""


def require(holds: bool, name: str, value: object, rule: str) -> None:
    """Refuse a setting that breaks its rule."""
    if not holds:
        raise InputError(f"Li and Weinberg: {name} is {value!r}, but it must be {rule}.")


@dataclass(frozen=True)
class Parameters:
    """Table 1, and the readings of what the paper leaves open."""

    mean_ability: float = 0.0
    """μ, the population mean of permanent log productivity θ."""
    ability_variance: float = 0.04
    """σ², the population variance of θ."""
    signal_variance: float = 0.01
    """σ_s², the variance of the noise in an entrant's signal."""
    noise_variance: float = 0.01
    """τ², the variance of the transitory shock ε."""
    death_rate: float = 0.01
    """ξ, the probability of exogenous exit."""
    exit_value: float = 150.0
    """w, paid out by a firm that chooses to exit."""
    alpha: float = 0.33
    beta: float = 0.989
    delta: float = 0.02
    paid_on_death: bool = False
    """Whether exogenous exit pays w too, as in (3.4) and (3.9). In (2.12) it does not."""
    entrants_may_exit: bool = False
    """Whether an entrant may take w on seeing its signal. In (3.12) and (3.14) it may not."""
    old_firms: OldFirms = "live_on"
    """Past the appendix's 140 quarters firms live on, count as 140, or vanish unforeseen."""

    def __post_init__(self) -> None:
        for name in ("ability_variance", "signal_variance", "noise_variance"):
            value = getattr(self, name)
            require(0 < value < math.inf, name, value, "positive and finite")
        for name in ("death_rate", "alpha", "beta"):
            value = getattr(self, name)
            require(0 < value < 1, name, value, "strictly between 0 and 1")
        require(0 <= self.delta <= 1, "delta", self.delta, "between 0 and 1")
        require(0 <= self.exit_value < math.inf, "exit_value", self.exit_value, "finite and >= 0")
        require(math.isfinite(self.mean_ability), "mean_ability", self.mean_ability, "finite")
        readings = get_args(OldFirms)
        require(self.old_firms in readings, "old_firms", self.old_firms, f"one of {readings}")

    @property
    def user_cost(self) -> float:
        """r + δ - 1, at the household's r = 1/β."""
        return 1 / self.beta + self.delta - 1

    @property
    def death_payment(self) -> float:
        """What shareholders receive on exogenous exit."""
        return self.exit_value if self.paid_on_death else 0.0


@dataclass(frozen=True)
class ContinuousShock:
    """The aggregate shock of section 2: z' ~ N(ρz, η²).

    The paper gives no values. The defaults have the moments of its two-state process.
    """

    rho: float = 0.95
    innovation_variance: float = 0.007**2 * (1 - 0.95**2)
    """η²."""

    def __post_init__(self) -> None:
        require(0 <= self.rho < 1, "rho", self.rho, "at least 0 and below 1")
        variance = self.innovation_variance
        require(0 <= variance < math.inf, "innovation_variance", variance, "finite and >= 0")


LOW, HIGH = 0, 1
"""Positions of the two aggregate states in every array."""


@dataclass(frozen=True)
class TwoStateShock:
    """The aggregate shock of section 4: z^l, z^h, p_ll and p_hh."""

    low: float = -0.007
    high: float = 0.007
    stay_low: float = 0.975
    stay_high: float = 0.975

    def __post_init__(self) -> None:
        require(math.isfinite(self.low), "low", self.low, "finite")
        require(self.low <= self.high < math.inf, "high", self.high, "finite and at least `low`")
        for name in ("stay_low", "stay_high"):
            value = getattr(self, name)
            require(0 < value < 1, name, value, "strictly between 0 and 1")

    @property
    def states(self) -> np.ndarray:
        return np.array([self.low, self.high])

    @property
    def transition(self) -> np.ndarray:
        """p_ij, from the state of the row to that of the column."""
        return np.array([[self.stay_low, 1 - self.stay_low], [1 - self.stay_high, self.stay_high]])

    @property
    def outlook(self) -> np.ndarray:
        """E[exp(z') | z] in each state."""
        return self.transition @ np.exp(self.states)

    def as_continuous(self) -> ContinuousShock:
        """The Gaussian process with the same variance and autocorrelation."""
        rho = self.stay_low + self.stay_high - 1
        share_high = (1 - self.stay_low) / (1 - rho)
        variance = share_high * (1 - share_high) * (self.high - self.low) ** 2
        return ContinuousShock(rho, variance * (1 - rho**2))
