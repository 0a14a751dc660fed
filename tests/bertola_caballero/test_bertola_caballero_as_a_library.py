"""The steady state, simulated accounts and the response to volatility, against each other."""

import math
from dataclasses import replace

import numpy as np
import pytest

from firmvol.errors import InputError
from firmvol.models import bertola_caballero as model
from firmvol.models import liu

CALM = model.Parameters(variance=0.04)


@pytest.fixture(scope="module")
def accounts():
    return model.simulate_accounts(CALM, firms=6000, years=6, seed=1)


def test_simulated_units_have_the_steady_states_gaps_and_growth(accounts):
    p, steady = CALM, model.steady_state(CALM)
    desired = (accounts["log_productivity"] + np.log(p.alpha / steady.rule.trigger)) / (1 - p.alpha)
    gaps = np.log(accounts["net_capital"]) - desired
    assert gaps.min() > -1e-9
    assert gaps[accounts["year"] == 2006].mean() == pytest.approx(steady.mean_gap, rel=0.04)
    growth = np.log(accounts["net_capital"]).groupby(accounts["firm"]).diff().mean()
    assert growth + p.delta == pytest.approx(steady.investment_rate, abs=0.004)
    s = np.linspace(0, 3, 3001)
    assert np.trapezoid(s * steady.density(s), s) == pytest.approx(steady.mean_gap, rel=1e-3)


def test_simulated_firms_never_sell_capital(accounts):
    assert accounts["investment"].min() == 0


def test_the_long_run_response_is_that_of_lius_closed_form():
    theirs = liu.Parameters(sigma=0.2, process="geometric")
    share = 1 - theirs.alpha
    ours = model.Parameters(
        alpha=theirs.alpha,
        r=theirs.rho,
        delta=theirs.delta,
        theta1=-share * theirs.alpha * theirs.sigma**2 / 2,
        theta2=0.0,
        variance=(share * theirs.sigma) ** 2,
    )
    before, after = liu.closed_form(theirs), liu.closed_form(replace(theirs, sigma=0.3))
    channels = model.volatility_channels(ours, 1.5)
    assert channels["hurdle"].capital == pytest.approx(after.threshold / before.threshold - 1)
    whole = model.volatility_response(ours, 1.5).capital
    assert whole == pytest.approx(after.capital / before.capital - 1)
    assert sum(part.capital for part in channels.values()) == pytest.approx(whole)


@pytest.mark.parametrize("factor", [0.6, 1.5])
def test_the_first_years_investment_is_that_of_simulated_units(factor):
    p, rng, units, dt = replace(CALM, price_share=0), np.random.default_rng(0), 60_000, 1 / 20
    growth = p.desired_growth + p.sigma**2 / 2
    # Among units of equal value, gaps decay faster than (19) by two.
    start = rng.exponential(1 / (2 * (p.desired_growth + p.delta) / p.sigma**2 + 2), units)
    normal, exponential = rng.standard_normal((20, units)), rng.exponential(size=(20, units))

    def investment(factor):
        theta1 = p.theta1 - (factor**2 - 1) * p.alpha * p.variance / (2 * (1 - p.alpha))
        new = replace(p, variance=factor**2 * p.variance, theta1=theta1)
        lowered = model.investment_rule(new).capital_ratio / model.investment_rule(p).capital_ratio
        capital = np.maximum(np.exp(start), lowered)
        bought, desired, sd = capital - np.exp(start), np.log(lowered), new.sigma * dt**0.5
        for shock, depth in zip(normal, exponential, strict=True):
            rise = (growth + p.delta) * dt - sd**2 / 2 + sd * shock
            peak = np.exp(desired + (rise + np.sqrt(rise**2 + 2 * sd**2 * depth)) / 2)
            bought += (peak - capital).clip(min=0) * np.exp(-p.delta * dt / 2)
            capital = np.maximum(capital, peak) * np.exp(-p.delta * dt)
            desired = desired + rise - p.delta * dt
        return bought.mean()

    simulated = investment(factor) / investment(1) - 1
    assert model.volatility_response(p, factor).investment == pytest.approx(simulated, abs=0.01)


def test_what_the_model_cannot_answer_is_missing_with_a_reason():
    assert model.volatility_response(factor=1).investment == pytest.approx(0, abs=1e-12)
    general, drifting = (
        model.volatility_response(**{k: v})
        for k, v in [("equilibrium", True), ("hold_mean", False)]
    )
    assert math.isnan(general.investment)
    assert "given" in general.note
    assert math.isnan(drifting.capital)
    assert drifting.investment > model.volatility_response().investment
    with pytest.raises(InputError, match="never settle"):
        model.steady_state(model.Parameters(price_share=0))
