"""The linear model and its moments, against the nonlinear equations and simulation."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.linalg import solve_discrete_lyapunov

from firmvol.errors import InputError
from firmvol.models import gourio
from firmvol.models.gourio.industry import sales_autocorrelations, simulate_log_sales
from firmvol.models.gourio.linear import state_space, state_variances
from firmvol.models.gourio.sensitivity import READINGS


def random_parameters(seed, reading=READINGS["Default"]):
    rng = np.random.default_rng(seed)
    sigma_p, sigma_t, sigma_m, sigma_ac = rng.uniform(0.05, 0.3, 4)
    eta, rho, alpha = rng.uniform([0.2, 0.1, 0.3], [5, 0.9, 0.8])
    return gourio.Parameters(eta, sigma_p, sigma_t, rho, sigma_m, sigma_ac, alpha, reading=reading)


def euler_residual(p, size):
    """Equation (8) in levels, after all three shocks and with none to follow."""
    a0, a1, a2, a3 = gourio.policy(p)
    permanent, transitory, cost_shock = size * np.array([1.0, -0.4, 0.3])
    k1 = a1 * transitory + a2 * cost_shock + a3 * permanent
    k2 = a0 * k1 + a1 * p.rho * transitory
    steady = (p.alpha / p.user_cost) ** (1 / (1 - p.alpha))
    capital = steady * np.exp([0, *(np.array([k1, k2]) + permanent / (1 - p.alpha))])
    now, later = capital[1:] / capital[:-1] - 1 + p.delta
    q_now, q_later = 1 + p.psi * (now - p.delta - cost_shock), 1 + p.psi * (later - p.delta)
    marginal = p.alpha * np.exp(permanent + p.rho * transitory) * capital[1] ** (p.alpha - 1)
    saved_costs = later * (q_later - 1) - p.psi / 2 * (later - p.delta) ** 2
    return q_now - p.beta * ((1 - p.delta) * q_later + marginal + saved_costs)


@pytest.mark.parametrize("seed", range(5))
def test_the_literal_policy_solves_equation_8_to_first_order(seed):
    p = random_parameters(seed, gourio.LITERAL)
    assert euler_residual(p, 1e-3) / euler_residual(p, 1e-4) == pytest.approx(100, rel=0.05)


@pytest.mark.parametrize("seed", range(5))
def test_the_default_q_is_the_present_value_of_equation_9(seed):
    p = random_parameters(seed)
    paths = gourio.impulse_responses(p, years=200, date=0)
    weights = p.beta * (p.beta * (1 - p.delta)) ** np.arange(199)
    for shock in ("sigma_p", "sigma_t", "sigma_ac"):
        path = paths.loc[shock]
        assert path.q[0] == pytest.approx(p.alpha * weights @ path.profit_rate[1:])


@pytest.mark.parametrize("seed", range(5))
def test_the_closed_form_variance_solves_the_lyapunov_equation(seed):
    p = random_parameters(seed)
    expected = solve_discrete_lyapunov(state_space(p).transition, np.diag([0, *p.sigmas**2]))
    assert np.tensordot(p.sigmas**2, state_variances(p), 1) == pytest.approx(expected, abs=1e-10)


@pytest.mark.parametrize("name", ["Default", "The text, literally", "Delayed permanent shock"])
def test_simulated_moments_agree_with_exact_ones_within_sampling_error(name):
    p = random_parameters(7, READINGS[name])
    shocks = gourio.draw_shocks(30_000, 8, np.random.default_rng(1))
    sample = gourio.sample_moments(gourio.simulate_panel(p, shocks))
    errors = np.sqrt(np.diag(sample.covariance))
    assert (np.abs(sample.values - gourio.moments(p)) < 4 * errors).all()
    assert errors[1] < 0.01 * sample.values[1]


def test_only_a_permanent_shock_moves_capital_in_the_long_run():
    p = gourio.Parameters(eta=1, reading=gourio.LITERAL)
    final = gourio.impulse_responses(p, years=300).xs(299, level="year").capital
    assert list(final) == pytest.approx([1 / (1 - p.alpha), 0, 0, 0], abs=1e-9)


def test_the_iid_shock_moves_only_the_variance_of_profit():
    p = gourio.Parameters(sigma_m=0)
    change = gourio.moments(replace(p, sigma_m=0.3)) - gourio.moments(p)
    assert change == pytest.approx(np.eye(10)[1] * (0.3 * p.user_cost / p.alpha) ** 2)


def test_investment_ignores_a_shock_without_persistence():
    assert gourio.policy(gourio.Parameters(rho=0)).a1 == 0


def test_the_printed_estimates_imply_the_printed_profit_moments():
    """Table 3's last row gives table 2's profit columns, under the default reading only."""
    p = gourio.Parameters(5.114, 0.117, 0.451, 0.63, 0, 0.112)
    default, literal = (
        gourio.as_correlations(gourio.moments(each))[[1, 6, 7, 8]]
        for each in (p, replace(p, reading=gourio.LITERAL))
    )
    assert default == pytest.approx([0.44, 0.84, 0.73, 0.66], abs=0.015)
    assert literal[1] < 0.5


def test_table_2s_form_loses_nothing():
    covariances = gourio.moments(random_parameters(3))
    assert gourio.as_covariances(gourio.as_correlations(covariances)) == pytest.approx(covariances)


def test_industry_autocorrelations_match_simulation_and_tend_to_the_fixed_share():
    p = gourio.Parameters(eta=1, sigma_p=0, rho=0.72, reading=gourio.LITERAL)
    sales = simulate_log_sales(p, gourio.draw_shocks(40_000, 7, np.random.default_rng(0)))
    exact = sales_autocorrelations(p, 6).to_numpy()
    assert np.corrcoef(sales)[0, 1:] == pytest.approx(exact, abs=0.015)
    limit = sales_autocorrelations(p, 100, total_sd=1.0).iloc[-1]
    assert limit == pytest.approx(1 - sales.var(), abs=0.003)


@pytest.mark.parametrize("bad", [{"eta": 0}, {"rho": 1}, {"sigma_p": -0.1}, {"alpha": np.nan}])
def test_parameters_without_a_solution_are_refused_by_name(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        gourio.Parameters(**bad)
