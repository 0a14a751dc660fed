"""Quarterly capital and sales, by equations (A-1) and (A-2) of Gilchrist, Sim and Zakrajšek."""

import numpy as np
import pandas as pd

from firmvol.data.simulation.parameters import Parameters
from firmvol.data.simulation.population import INDUSTRIES, Population
from firmvol.data.simulation.processes import ar1, by_quarter, by_year, previous
from firmvol.data.simulation.production import Accounts

CAPITAL_SHARE = 0.3
"""α, which turns returns to scale χ into the curvature γ = αχ / (1 - (1 - α)χ)."""
SALES_PER_VALUE_ADDED = 2.8


def quarterly_capital(books: Accounts) -> np.ndarray:
    """Net capital at each quarter's end, moving evenly through the year."""
    change = books.net_capital - books.opening_capital
    path = books.opening_capital[..., None] + change[..., None] * np.arange(1, 5) / 4
    return path.reshape(len(path), -1)


def sales_volatility(v: np.ndarray, p: Parameters) -> np.ndarray:
    """The standard deviation of sales shocks moves with the common part of stock volatility."""
    return p.sales_volatility * np.exp(ar1(v, p.volatility_persistence))


def draw_sales(
    firms: Population,
    books: Accounts,
    macro: pd.DataFrame,
    p: Parameters,
    rng: np.random.Generator,
) -> np.ndarray:
    """log Y(i,t) = c(i, season) + γ log K(i,t-1) + λ(industry, t) + b(i) cycle(t) + u(i,t).

    The shock u moves materials along with sales and leaves value added alone, so capital is
    exogenous to it. `macro` has a row per quarter: `price`, `cycle` and `sales_volatility`.
    """
    shape = firms.calendar.shape
    price, cycle, sigma = (
        macro[name].to_numpy()[firms.calendar] for name in ("price", "cycle", "sales_volatility")
    )
    chi = (p.returns_to_scale + firms.of_industry("scale_gap"))[:, None]
    gamma = CAPITAL_SHARE * chi / (1 - (1 - CAPITAL_SHARE) * chi)
    opening = previous(quarterly_capital(books))
    by_year(opening)[..., 0] = books.opening_capital

    industry = ar1(rng.normal(0, 0.006, (len(INDUSTRIES), len(macro))), 0.9)
    season = rng.normal(0, 0.04, (len(firms), 4))
    log_sales = (
        np.tile(season, shape[1] // 4)
        + gamma * np.log(opening)
        + (1 - gamma) * np.log(price)
        + industry[firms.industry[:, None], firms.calendar]
        + ar1(sigma * rng.standard_normal(shape), p.sales_persistence)
    )
    alive = by_quarter(books.alive)
    usual = np.log(SALES_PER_VALUE_ADDED * by_quarter(books.value_added) / 4)
    log_sales += (usual - log_sales).mean(axis=1, where=alive, keepdims=True)

    small = _is_small(np.exp(log_sales) / price, alive)[:, None]
    cyclicality = np.where(small, p.small_firm_cyclicality, p.large_firm_cyclicality)
    return np.exp(log_sales + cyclicality * cycle)


def _is_small(real_sales: np.ndarray, alive: np.ndarray) -> np.ndarray:
    """The smallest firms, by lifetime average, that together make a third of all sales."""
    order = real_sales.mean(axis=1, where=alive).argsort()
    cumulated = real_sales.sum(axis=1, where=alive)[order].cumsum()
    return (cumulated <= cumulated[-1] / 3)[order.argsort()]
