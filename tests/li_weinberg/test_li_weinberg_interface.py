"""The functions that all five models share."""

from dataclasses import replace

import numpy as np
import pytest

from firmvol.models import li_weinberg as lw
from firmvol.numerics.panel_time import lag

P = lw.Parameters()


@pytest.fixture(scope="module")
def industry():
    return lw.steady_state(P)


def test_simulated_firms_stay_in_the_solved_distribution_and_obey_the_identity(industry):
    accounts = lw.simulate_accounts(P, firms=20_000, years=12, seed=2)
    last, mass = accounts[accounts.year == accounts.year.max()], industry.mass[1:]
    assert len(last) == 20_000
    solved = np.vdot(mass, industry.size[1:]) / mass.sum()
    assert last.net_capital.mean() == pytest.approx(solved, rel=0.005)
    assert (last.age <= 6).mean() == pytest.approx(mass[:24].sum() / mass.sum(), abs=0.01)
    sales_per_capital = last.sales.sum() / (last.depreciation.sum() / P.delta)
    assert sales_per_capital == pytest.approx(industry.output / industry.capital, rel=0.005)
    opening = lag(accounts, "net_capital").mask(accounts.age <= 1, 0.0)
    implied = (opening + accounts.investment - accounts.depreciation).dropna()
    np.testing.assert_allclose(implied, accounts.net_capital[implied.index])


def test_equation_3_9_is_the_exit_of_firms_that_have_produced_before(industry):
    """By age, exits are the fall from one age to the next, so those from age 1 on telescope."""
    assert industry.printed_exit_rate == pytest.approx(industry.mass[1].sum())
    assert "(3.9)" in str(industry)


def test_without_exit_the_response_is_the_closed_form():
    def capital(variance):
        """Beliefs are N(μ, σ² − variance) across firms."""
        return np.exp(variance / 2 / (1 - P.alpha) + (0.04 - variance) / 2 / (1 - P.alpha) ** 2)

    ages = np.arange(3000)
    shares, old = 0.01 * 0.99**ages, lw.belief_variance(P, ages)

    def stock(quarters):
        noisy = np.minimum(ages, quarters)
        return shares @ capital(lw.belief_variance(P, ages - noisy + noisy / 4))

    stocks = np.array([stock(quarter) for quarter in range(5)]) / (shares @ capital(old))
    found = lw.volatility_channels(P, 2)["convexity"]
    assert found.capital == pytest.approx(stock(3000) / stock(0) - 1, rel=0.1)
    investment = (stocks[1:] - (1 - P.delta) * stocks[:-1]).mean() / P.delta - 1
    assert found.investment == pytest.approx(investment, rel=0.02)


def test_the_response_is_that_of_firms_simulated_through_the_change(industry):
    """With twice the noise variance, a firm aged a knows as much as a new firm aged 2a."""
    rng, count = np.random.default_rng(0), 400_000
    noisier = replace(P, noise_variance=0.02)
    after = lw.stationary(noisier, lw.Grid(frozen_age=2 * (len(industry.mass) - 1)))
    cells = rng.choice(industry.mass.size, count, p=industry.mass.ravel())
    age, node = np.unravel_index(cells, industry.mass.shape)
    news = rng.standard_normal((4, count))

    def investment(solved, age):
        p, belief, weight = solved.parameters, industry.beliefs[node], np.ones(count)
        entrants = (solved.mass * solved.size).sum(axis=1)[:4].cumsum() / solved.entry_rate
        stocks = [industry.size.ravel()[cells].mean()]
        for quarter in range(4):
            before, now = (lw.belief_variance(p, age + quarter + n) for n in (0, 1))
            learning = age + quarter < len(solved.mass) - 1
            belief = belief + learning * np.sqrt(before - now) * news[quarter]
            stays = ~learning | (belief >= solved.thresholds.take(age + quarter + 1, mode="clip"))
            weight = 0.99 * weight * stays
            size = lw.capital(p, lw.expected_productivity(p, lw.Belief(belief, now)))
            stocks.append((weight * size).mean() + industry.entry_rate * entrants[quarter])
        return (np.array(stocks[1:]) - 0.98 * np.array(stocks[:-1])).mean()

    simulated = (investment(after, 2 * age) - investment(industry, age)) / (0.02 * industry.capital)
    found = lw.volatility_response(P, 2**0.5, hold_mean=False)
    assert found.investment == pytest.approx(simulated, abs=0.01)
    lifetimes = [solved.capital / solved.entry_rate for solved in (industry, after)]
    assert found.capital == pytest.approx(lifetimes[1] / lifetimes[0] - 1)
