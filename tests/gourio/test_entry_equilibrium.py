"""Section 6 against closed forms, brute force, simulation and accounting identities."""

from dataclasses import replace

import numpy as np
import pytest

from firmvol.errors import InputError, SolverError
from firmvol.models import gourio
from firmvol.models.gourio.appendix_grid import solve_on_appendix_grid
from firmvol.models.gourio.bellman import adjustment_cost

TABLE_5 = gourio.Economy()
AR1 = gourio.misfitted(TABLE_5, gourio.FittedProcess(0.7, 0.75))
CALM = gourio.Economy(sigma_p=0.02, sigma_t=0.05, exit_rate=0.1).without_mean_growth()


def random_economy(seed):
    rng = np.random.default_rng(seed)
    return gourio.Economy(
        psi=10 ** rng.uniform(-2, 1),
        sigma_p=rng.uniform(0, 0.07),
        sigma_t=rng.uniform(0.02, 0.25),
        drift=rng.uniform(-0.03, -0.012),
        rho=rng.uniform(0, 0.7),
        nu=rng.uniform(0.5, 0.65),
        cost_centre=("depreciation", "zero")[seed % 2],
        entrants=("uniform", "stationary")[seed // 2 % 2],
        entrants_buy_capital=seed % 3 == 0,
    )


@pytest.mark.parametrize("e", [TABLE_5, AR1, *map(random_economy, range(6))])
@pytest.mark.parametrize("psi", [0, 1e-7])
def test_without_adjustment_costs_the_wage_is_the_closed_form(e, psi):
    assert gourio.wage(replace(e, psi=psi)) == pytest.approx(gourio.frictionless_wage(e), rel=5e-5)


def test_without_shocks_the_wage_is_that_of_a_firm_that_stays_in_its_steady_state():
    e = gourio.Economy(psi=0, sigma_p=0, sigma_t=0, sigma_m=0, entry_cost=2)
    w, b, scrap = gourio.wage(e), e.beta * (1 - e.exit_rate), e.beta * e.exit_rate
    capital_per_output = e.alpha / (1 / b - 1 + e.delta - scrap)
    output = (capital_per_output**e.alpha * (e.nu / w) ** e.nu) ** (1 / (1 - e.alpha - e.nu))
    payout = output * (1 - e.nu + (scrap - e.delta) * capital_per_output)
    assert payout / (1 - b) == pytest.approx(2, rel=1e-6)


@pytest.mark.parametrize("e", [TABLE_5, AR1, replace(TABLE_5, psi=15)])
def test_a_finer_and_wider_grid_leaves_the_wage_alone(e):
    assert gourio.wage(e) == pytest.approx(
        gourio.wage(e, gourio.Grid(0.06, 0.4, 7.5, 21)), rel=2e-5
    )


def test_a_search_over_fine_discrete_choices_finds_the_same_firm():
    brute = solve_on_appendix_grid(CALM, gourio.AppendixGrid(8, 2, 400, 300))
    smooth = gourio.solve_firm(CALM, gourio.Grid(tauchen_points=6))
    k = CALM.steady_capital
    assert brute.entry_value(k) == pytest.approx(smooth.entry_value(k), rel=2e-4)


@pytest.fixture(scope="module")
def lives():
    """Simulated lives in goods, with the static choices worked out from the production function."""
    e, solved = CALM, gourio.equilibrium(CALM)
    history = gourio.simulate_firms(gourio.solve_firm(e), 12_000, 80, np.random.default_rng(0))
    scale = solved.entrant_capital / e.steady_capital
    capital, profit = scale * np.exp(history.log_capital), scale * np.exp(history.log_profit)
    z = (profit / scale / (capital / scale) ** e.theta) ** (1 - e.nu)
    labor = (z * capital**e.alpha * e.nu / solved.wage) ** (1 / (1 - e.nu))
    output = z * capital**e.alpha * labor**e.nu
    rate = capital[1:] / capital[:-1] - 1 + e.delta
    spending = (rate + adjustment_cost(e, rate)) * capital[:-1]
    payout = (output - solved.wage * labor + e.beta * e.exit_rate * capital)[:-1] - spending
    return solved, {"capital": capital, "labor": labor, "output": output, "payout": payout}


def test_simulated_entrants_earn_back_the_cost_of_entry(lives):
    payout = lives[1]["payout"].mean(axis=1)
    assert payout @ CALM.discount ** np.arange(79) == pytest.approx(CALM.entry_cost, rel=0.01)


@pytest.mark.parametrize("name", ["capital", "labor", "output"])
def test_simulated_cohorts_add_up_to_the_aggregates(lives, name):
    solved, paths = lives
    total = solved.entrants * paths[name].mean(axis=1) @ (1 - CALM.exit_rate) ** np.arange(80)
    assert total == pytest.approx(getattr(solved, name), rel=0.015)


@pytest.mark.parametrize("e", [TABLE_5.without_mean_growth(), *map(random_economy, range(4))])
def test_households_earn_wages_and_the_interest_on_the_firms_they_own(e):
    """Walras's law ties the distribution to the value function, which was solved without it."""
    solved = gourio.equilibrium(e)
    entry_cost = e.entry_cost + e.entrants_buy_capital * solved.entrant_capital
    interest = (1 - e.beta) * (solved.firm_value - solved.entrants * entry_cost)
    assert solved.household_income == pytest.approx(solved.wage + interest, rel=1e-3)


def test_at_zero_drift_there_is_a_wage_but_no_aggregates():
    assert gourio.wage(TABLE_5) > 0
    with pytest.raises(InputError, match=r"infinite.*below -0\.0086"):
        gourio.equilibrium(TABLE_5)


def test_an_economy_whose_firms_have_infinite_value_is_refused():
    with pytest.raises(InputError, match="sigma_p"):
        gourio.Economy(sigma_p=0.1)


def test_a_grid_that_cuts_off_the_firms_choice_raises():
    with pytest.raises(SolverError, match="grid"):
        gourio.wage(gourio.Economy(sigma_p=0, drift=-0.6, psi=0))


def test_the_wage_gain_does_not_depend_on_the_cost_of_entry():
    costly = replace(TABLE_5, entry_cost=7)
    assert gourio.wage_gain(costly) == pytest.approx(gourio.wage_gain(TABLE_5))


def test_fixing_entrants_capital_at_its_equilibrium_level_leaves_the_wage_alone():
    solved = gourio.equilibrium(CALM)
    same, less = (replace(CALM, entrant_capital=x * solved.entrant_capital) for x in (1, 0.5))
    assert gourio.wage(less) < gourio.wage(same) == pytest.approx(solved.wage)


def test_the_economist_recovers_a_true_ar1_up_to_nickells_bias():
    e, years = replace(AR1, sigma_t=0.1, entrants="stationary"), 200
    history = gourio.simulate_firms(gourio.solve_firm(e), 500, years, np.random.default_rng(0))
    seen = gourio.misfitted(e, gourio.fit_ar1(history, e.theta))
    assert seen.rho == pytest.approx(e.rho - (1 + e.rho) / years, abs=0.007)
    assert seen.sigma_t == pytest.approx(e.sigma_t, rel=0.01)
