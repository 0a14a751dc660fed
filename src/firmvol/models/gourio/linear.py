"""The linear solution of section 4.3, and its impulse responses (figure 5).

k is the log deviation of K(t) / z_P(t−1)^{1/(1−α)}. To first order, with x = I/K − δ,

    k′ = k − ε_p/(1−α) + x                       accumulation
    q̂ = ψ(x − ε_ac)                              (7)
    q̂ = d E q̂′ + βr [ρ log z_T − (1−α) k′]       (8) with d = β, or (9) with d = β(1−δ)

The state is s = (k, ε_p, log z_T, ε_ac, ε_m), and every variable is a row of loadings on it.
"""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from firmvol.models.gourio.parameters import SHOCKS, Parameters

K, PERMANENT, TRANSITORY, COST_SHOCK, IID = np.eye(5)


class Policy(NamedTuple):
    """k′ = a0 k + a1 log z_T + a2 ε_ac + a3 ε_p."""

    a0: float
    a1: float
    a2: float
    a3: float

    @property
    def half_life(self) -> float:
        """Years until half of a gap between capital and its target is closed."""
        return math.log(0.5) / math.log(self.a0)


class StateSpace(NamedTuple):
    """s′ = `transition` s + (0, the four innovations); the rest are loadings on s."""

    transition: np.ndarray
    investment_rate: np.ndarray
    profit_rate: np.ndarray
    capital_growth: np.ndarray


def policy(p: Parameters) -> Policy:
    """a0 is the stable root of d a² − [1 + d + βr(1−α)/ψ] a + 1 = 0.

    The result holds the coefficients a0 to a3 of the firm's log-linear rule for next year's
    capital.
    """
    d = p.beta if p.reading.euler == "equation_8" else p.beta * (1 - p.delta)
    speed = p.beta * p.user_cost / p.psi
    b = 1 + d + speed * (1 - p.alpha)
    a0 = 2 / (b + math.sqrt(b**2 - 4 * d))
    a1 = speed * p.rho * a0 / (1 - d * p.rho * a0)
    return Policy(a0, a1, a2=a0, a3=-a0 / (1 - p.alpha))


def state_space(p: Parameters) -> StateSpace:
    a0, a1, a2, a3 = policy(p)
    transition = np.zeros((5, 5))
    transition[0], transition[2, 2] = (a0, a3, a1, a2, 0), p.rho
    growth = transition[0] - K + PERMANENT / (1 - p.alpha)
    log_profit_rate = TRANSITORY + IID - (1 - p.alpha) * K
    if p.reading.permanent_shock == "current":
        log_profit_rate += PERMANENT
    if p.reading.rates == "logs":
        return StateSpace(transition, growth / p.delta, log_profit_rate, growth)
    return StateSpace(transition, growth, log_profit_rate * p.user_cost / p.alpha, growth)


def state_variances(p: Parameters) -> np.ndarray:
    """The stationary variance of s that each shock gives when its σ is 1: [shock, s, s]."""
    a0, a1, a2, a3 = policy(p)
    var_z = 1 / (1 - p.rho**2)
    cov_kz = p.rho * a1 * var_z / (1 - a0 * p.rho)
    news_in_k = (a3**2, a1**2 * var_z + 2 * a0 * a1 * cov_kz, a2**2, 0)
    variances = np.zeros((4, 5, 5))
    for shock, own in enumerate((1, var_z, 1, 1)):
        variances[shock, 0, 0] = news_in_k[shock] / (1 - a0**2)
        variances[shock, shock + 1, shock + 1] = own
    variances[1, 0, 2] = variances[1, 2, 0] = cov_kz
    return variances


def impulse_responses(p: Parameters, years: int = 30, date: int = 5) -> pd.DataFrame:
    """Responses to a unit innovation at `date`, by shock and year.

    Capital, investment, profit and q are in logs, the trend included; the two rates are in levels.
    The table has `years` rows for each shock.
    """
    system = state_space(p)
    profit_per_log = 1 if p.reading.rates == "logs" else p.user_cost / p.alpha
    responses = {}
    for shock, impulse in zip(SHOCKS, np.eye(5)[1:], strict=True):
        states = np.zeros((years, 5))
        for year in range(date, years):
            states[year] = impulse if year == date else system.transition @ states[year - 1]
        growth = states @ system.capital_growth
        capital = np.cumsum(growth) - growth
        log_profit_rate = states @ system.profit_rate / profit_per_log
        responses[shock] = pd.DataFrame(
            {
                "capital": capital,
                "investment": capital + growth / p.delta,
                "profit": capital + log_profit_rate,
                "q": p.psi * (growth - states @ COST_SHOCK),
                "investment_rate": growth,
                "profit_rate": log_profit_rate * p.user_cost / p.alpha,
            }
        )
    return pd.concat(responses, names=["shock", "year"])
