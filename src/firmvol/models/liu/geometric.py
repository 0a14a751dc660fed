"""The closed forms under geometric Brownian motion (sections 8 and 9)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from firmvol.errors import InputError
from firmvol.models.liu.parameters import Parameters


@dataclass(frozen=True)
class ClosedForm:
    """Proposition 3 and (50). Aggregates are per unit of mean productivity."""

    parameters: Parameters
    eta: float
    root: float
    """R, the negative root."""
    threshold: float
    """b*: the firm invests to keep K / Z from falling below it."""
    zeta: float
    """The gap s = log(K / (b* Z)) is exponential with this rate, if it is positive."""

    def value(self, ratio: ArrayLike) -> np.ndarray:
        """v(K / Z). Below b* the firm pays for the capital it lacks; (48) has the wrong sign."""
        alpha, b, root = self.parameters.alpha, self.threshold, self.root
        option_at_b = (b - alpha * b**alpha / self.eta) / root
        held = np.maximum(ratio, b)
        return held**alpha / self.eta + option_at_b * (held / b) ** root - (held - ratio)

    def density(self, gap: ArrayLike) -> np.ndarray:
        """The share of firms at each gap s (50)."""
        if self.zeta <= 0:
            raise InputError(
                "The gap has a stationary density only if sigma^2 < 2 (delta + drift). Lower sigma."
            )
        gap = np.asarray(gap)
        return np.where(gap >= 0, self.zeta * np.exp(-self.zeta * np.abs(gap)), 0.0)

    @property
    def capital(self) -> float:
        return self._weighted_moment(1.0)

    @property
    def output(self) -> float:
        return self._weighted_moment(self.parameters.alpha)

    @property
    def investment(self) -> float:
        return (self.parameters.delta + self.parameters.drift) * self.capital

    @property
    def investment_rate(self) -> float:
        """A firm's mean I / K, which keeps up with depreciation and the growth of log Z."""
        p = self.parameters
        return max(p.delta + p.drift - p.sigma**2 / 2, 0.0)

    def _weighted_moment(self, power: float) -> float:
        """E[Z (K / Z)^power] / E[Z]. Weighting firms by Z raises the rate of (50) by two."""
        rate = self.zeta + 2
        return self.threshold**power * rate / (rate - power)


def closed_form(p: Parameters) -> ClosedForm:
    """Solve (49) at r = rho, for unbounded dZ / Z = drift dt + sigma dW.

    Args:
        p: An economy with process="geometric".

    Returns:
        The `threshold` of K / Z, the `value`, the `density` of gaps, and aggregates over E[Z].
    """
    if p.process != "geometric" or p.sigma == 0:
        raise InputError('The closed form needs process="geometric" and a positive sigma.')
    alpha, mu, variance = p.alpha, p.drift, p.sigma**2
    eta = p.rho - mu + alpha * (p.delta + mu) + alpha * (1 - alpha) * variance / 2
    m = p.delta + mu + variance / 2  # Proposition 3 prints sigma for delta
    d = math.sqrt(m**2 + 2 * variance * (p.rho - mu))
    root = -2 * (p.rho - mu) / (m + d)  # (m - D) / sigma^2, without the cancellation
    a = eta / alpha * (1 - root) / (alpha - root)
    zeta = 2 * (p.delta + mu) / variance - 1
    return ClosedForm(p, eta, root, threshold=a ** (1 / (alpha - 1)), zeta=zeta)
