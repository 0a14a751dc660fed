"""Productivity, hiring, investment and exit, year by year.

Firms that report employment behave as Olley and Pakes assume: productivity is the only hidden
reason to invest. The others have more reasons. Bond issuers invest by equation (5) of Gilchrist,
Sim and Zakrajšek, and the rest meet shocks to the cost of investing, as in Gourio.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields

import numpy as np
import pandas as pd

from firmvol.data.simulation.parameters import Parameters
from firmvol.data.simulation.population import ISSUER_TURNOVER, TYPICAL_SIZE, Population
from firmvol.data.simulation.processes import ar1

LIFE = 12
"""Years for which a machine works. Its cost is written off in a straight line."""
OUTPUT_PER_CAPITAL = 0.7
ASSETS_PER_CAPITAL = 1.8
MERGER_RATE = 0.025


@dataclass(frozen=True)
class Accounts:
    """By [firm, fiscal year], in current millions of dollars; meaningful where `alive`."""

    alive: np.ndarray
    productivity: np.ndarray
    shock: np.ndarray
    volatility: np.ndarray
    value_added: np.ndarray
    employees: np.ndarray
    operating_income: np.ndarray
    investment: np.ndarray
    opening_capital: np.ndarray
    """Net of depreciation, at the start of the year."""
    net_capital: np.ndarray
    gross_capital: np.ndarray
    assets: np.ndarray


IssuerRule = Callable[[int, Accounts], np.ndarray]
"""Gives the issuers' log investment rate in year t, less the time effect."""


def productivity_volatility(p: Parameters) -> np.ndarray:
    """σ(t) of a mature firm of typical size: a smooth rise, steepest in mid-sample."""
    rise = (1 - np.cos(np.linspace(0, np.pi, len(p.years)))) / 2
    first, last = p.productivity_volatility_first, p.productivity_volatility_last
    return first + (last - first) * rise


def run_firms(
    firms: Population,
    macro: pd.DataFrame,
    issuer_rule: IssuerRule,
    p: Parameters,
    rng: np.random.Generator,
) -> Accounts:
    """`macro` has `price`, `investment_price`, `wage` and the output `cycle` by year.

    It starts LIFE years early, when the first firms bought their oldest machines.
    """
    n, years, rho = len(firms), len(p.years), p.productivity_persistence
    arrays = {field.name: np.ones((n, years)) for field in fields(Accounts)}
    books = Accounts(**arrays | {"alive": np.zeros((n, years), dtype=bool)})
    vintages = _Vintages(firms, macro["investment_price"].to_numpy())
    macro = macro.iloc[LIFE:]
    aggregate = (macro["cycle"] - rho * macro["cycle"].shift(fill_value=0)).to_numpy()
    cost_shocks = ar1(rng.normal(0, p.investment_noise, (n, years)), 0.4)
    cost_shocks = np.where(
        firms.reports_employment[:, None], 0, cost_shocks - cost_shocks.var() / 2
    )
    omega, alive = np.zeros(n), np.zeros(n, dtype=bool)

    for t, common_sigma in enumerate(productivity_volatility(p)):
        entering = firms.entry == t
        vintages.endow(entering, t)
        k = np.log(vintages.real.sum(axis=1))
        sigma = common_sigma * _relative_volatility(firms, t - firms.entry, k)
        shock = sigma * rng.standard_normal(n)
        omega = np.where(entering, shock / np.sqrt(1 - rho**2), rho * omega + aggregate[t] + shock)
        alive = entering | (alive & _survives(firms, omega, k, rng))
        books.alive[:, t], books.productivity[:, t] = alive, omega
        books.shock[:, t] = np.where(entering, np.nan, shock)
        books.volatility[:, t] = sigma

        _produce(books, t, k, macro, p, rng)
        books.opening_capital[:, t] = vintages.net()
        books.assets[:, t] = ASSETS_PER_CAPITAL * vintages.gross() * rng.lognormal(0, 0.05, n)
        investment = vintages.prices[t] * _real_investment(omega, k) * np.exp(cost_shocks[:, t])
        rate = np.log(investment / books.opening_capital[:, t])
        issuers = firms.is_issuer
        issuer_rate = np.exp(rate[alive & firms.reports_employment].mean() + issuer_rule(t, books))
        investment[issuers] = issuer_rate * books.opening_capital[issuers, t]

        vintages.install(investment, t)
        books.investment[:, t] = investment
        books.net_capital[:, t], books.gross_capital[:, t] = vintages.net(), vintages.gross()
    return books


def _relative_volatility(firms: Population, age: np.ndarray, k: np.ndarray) -> np.ndarray:
    """Entrants, small firms and some industries are riskier."""
    youth = np.where(firms.entry > 0, 0.25 * np.exp(-age.clip(min=0) / 8), 0)
    return firms.of_industry("volatility") * np.exp(youth - 0.07 * (k - TYPICAL_SIZE))


def _survives(
    firms: Population, omega: np.ndarray, k: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """A firm closes below a productivity threshold that falls with capital, or is bought."""
    threshold = -0.48 - 0.06 * (k - TYPICAL_SIZE)
    luck = rng.random(len(firms))
    stays = (omega > threshold) & (luck > MERGER_RATE)
    return np.where(firms.is_issuer, luck > ISSUER_TURNOVER, stays)


def _real_investment(omega: np.ndarray, k: np.ndarray) -> np.ndarray:
    """Strictly increasing in productivity given capital, and dependent on nothing else."""
    return np.exp(k + 1.7 * omega - 0.12 * (k - TYPICAL_SIZE)) / LIFE


def _produce(
    books: Accounts,
    t: int,
    k: np.ndarray,
    macro: pd.DataFrame,
    p: Parameters,
    rng: np.random.Generator,
) -> None:
    """y = β0 + βk k + βl l + ω + η, where labour responds to ω, which is what biases OLS."""
    beta_k, beta_l, omega = p.capital_elasticity, p.labor_elasticity, books.productivity[:, t]
    real_wage = np.log(macro["wage"] / macro["price"] / 1e3)  # millions per thousand employees
    typical_output = TYPICAL_SIZE + np.log(OUTPUT_PER_CAPITAL)
    typical_labor = np.log(beta_l) + typical_output - real_wage.mean()
    beta_0 = typical_output - beta_k * TYPICAL_SIZE - beta_l * typical_labor
    beta_0 += p.productivity_trend * (t - len(p.years) / 2)

    planned = (np.log(beta_l) + beta_0 + beta_k * k - real_wage.iloc[t]) / (1 - beta_l)
    labor = planned + omega + rng.normal(0, 0.25, len(k))
    y = beta_0 + beta_k * k + beta_l * labor + omega + rng.normal(0, p.output_noise, len(k))

    price = macro["price"].iloc[t]
    books.employees[:, t] = np.exp(labor)
    books.value_added[:, t] = price * np.exp(y)
    books.operating_income[:, t] = price * (np.exp(y) - np.exp(labor + real_wage.iloc[t]))


class _Vintages:
    """Machines by [firm, age], in real terms and at the prices paid for them."""

    def __init__(self, firms: Population, prices: np.ndarray) -> None:
        self.prices, self._earlier_prices = prices[LIFE:], prices
        self._at_entry = np.exp(firms.size)[:, None] / LIFE
        self.real = self._at_entry * np.ones(LIFE)
        self.cost = self.real.copy()

    def endow(self, entering: np.ndarray, t: int) -> None:
        """An entrant has bought equal amounts in each of the last years."""
        bought_in = LIFE + t - 1 - np.arange(LIFE)
        self.real[entering] = self._at_entry[entering]
        self.cost[entering] = self._at_entry[entering] * self._earlier_prices[bought_in]

    def install(self, spending: np.ndarray, t: int) -> None:
        self.real = np.column_stack([spending / self.prices[t], self.real[:, :-1]])
        self.cost = np.column_stack([spending, self.cost[:, :-1]])

    def gross(self) -> np.ndarray:
        return self.cost.sum(axis=1)

    def net(self) -> np.ndarray:
        """Gross less net capital, over a year's depreciation, is then the machines' mean age."""
        return self.cost @ (1 - np.arange(LIFE) / LIFE)
