"""Idiosyncratic volatility, stock returns and leverage.

Volatility follows equation (6) of Gilchrist, Sim and Zakrajšek, and returns their equation (1).
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from firmvol.data.simulation.parameters import Parameters
from firmvol.data.simulation.population import TYPICAL_SIZE, Population
from firmvol.data.simulation.processes import ar1

FACTORS = ["market", "smb", "hml", "momentum"]
TRADING_DAYS = 252
TYPICAL_VOLATILITY = 0.32


@dataclass(frozen=True)
class Equity:
    """By [firm, fiscal quarter], except the factor loadings."""

    volatility: np.ndarray
    """σ, annualised."""
    log_return: np.ndarray
    valuation: np.ndarray
    """Log of market value over fundamental value."""
    log_leverage: np.ndarray
    """Log of debt over market value."""
    loadings: np.ndarray


def common_volatility(stress: np.ndarray, p: Parameters, rng: np.random.Generator) -> np.ndarray:
    """v(t), high when credit markets are stressed. It has no mean or trend: firms carry those."""
    path = stress / stress.std() + ar1(rng.normal(0, 0.6, len(stress)), 0.5)
    time = np.arange(len(path))
    path -= np.polyval(np.polyfit(time, path, 1), time)
    return p.common_volatility * path / path.std()


def draw_equity(
    firms: Population,
    v: np.ndarray,
    factors: pd.DataFrame,
    p: Parameters,
    rng: np.random.Generator,
) -> Equity:
    shape = firms.calendar.shape
    n, rho = len(firms), p.volatility_persistence

    # log σ(i,t) = γ(i) + δ(i) t + ρ log σ(i,t-1) + v(t) + ε(i,t)
    level = np.log(TYPICAL_VOLATILITY) - 0.08 * (firms.size - TYPICAL_SIZE) + rng.normal(0, 0.2, n)
    age = np.arange(shape[1]) - 4 * firms.entry[:, None]
    trend = rng.normal(0, 0.0015, (n, 1)) * age
    shocks = v[firms.calendar] + rng.normal(0, 0.22, shape)
    volatility = np.exp(level[:, None] + trend + ar1(shocks, rho))

    loadings = rng.normal([1.0, 0.4, 0.2, 0.0], [0.25, 0.3, 0.3, 0.15], (n, len(FACTORS)))
    sums = factors.groupby(factors["date"].dt.to_period("Q"))[[*FACTORS, "rf"]].sum()
    sums = sums.reindex(firms.quarters).to_numpy()
    expected = np.take_along_axis(loadings @ sums[:, :-1].T + sums[:, -1], firms.calendar, axis=1)
    log_return = expected + volatility / 2 * rng.standard_normal(shape) - volatility**2 / 8

    # Share issues and payouts pull market value back to fundamentals; debt follows only slowly.
    valuation = ar1(log_return - log_return.mean(), 0.85)
    debt = rng.normal(np.log(0.4), 0.5, (n, 1)) + ar1(rng.normal(0, 0.08, shape), 0.95)
    return Equity(volatility, log_return, valuation, debt - valuation, loadings)


def daily_returns(
    firms: Population,
    traded: np.ndarray,
    equity: Equity,
    factors: pd.DataFrame,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """Days within each `traded` [firm, fiscal quarter].

    A quarter's idiosyncratic returns have a standard deviation of exactly σ, so volatility is
    measured without sampling error, and its returns compound to the quarter's return.
    """
    firm, quarter = np.nonzero(traded)
    starts = factors["date"].searchsorted(firms.quarters.start_time)
    lengths = np.diff(starts, append=len(factors))
    first, days = (of[firms.calendar[firm, quarter]] for of in (starts, lengths))
    spell = np.arange(len(firm)).repeat(days)
    day = first[spell] + np.arange(len(spell)) - (days.cumsum() - days)[spell]

    def mean(values: np.ndarray) -> np.ndarray:
        return (np.bincount(spell, values) / days)[spell]

    noise = rng.standard_t(8, len(spell))
    noise -= mean(noise)
    sigma = equity.volatility[firm, quarter][spell] / np.sqrt(TRADING_DAYS)
    returns = factors["rf"].to_numpy()[day] + sigma * noise / np.sqrt(mean(noise**2))
    for loading, name in zip(equity.loadings.T, FACTORS, strict=True):
        returns += loading[firm][spell] * factors[name].to_numpy()[day]
    returns = returns.clip(min=-0.9)
    target = (equity.log_return[firm, quarter] / days)[spell]
    for _ in range(2):
        returns += target - mean(np.log1p(returns))

    cumulated = np.log1p(returns).cumsum()
    return pd.DataFrame(
        {
            "firm": firm[spell],
            "quarter": quarter[spell],
            "date": factors["date"].to_numpy()[day],
            "ret": returns,
            "price_over_quarter_end": np.exp(cumulated - cumulated[days.cumsum() - 1][spell]),
        }
    )
