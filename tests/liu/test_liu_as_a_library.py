"""Simulated accounts, the response to volatility, and the paper's own scheme."""

from dataclasses import replace

import numpy as np
import pytest

from firmvol.models import liu
from firmvol.models.liu import finite_differences
from firmvol.models.liu.finite_differences import Scheme

P = liu.Parameters()


@pytest.fixture(scope="module")
def accounts():
    return liu.simulate_accounts(P, firms=3000, years=10, seed=1)


def test_simulated_accounts_have_the_solvers_aggregates(accounts):
    steady = liu.steady_state(P, liu.Grid(dt=0.05))
    means = accounts[["net_capital", "sales", "investment"]].mean().tolist()
    assert means == pytest.approx([steady.capital, steady.output, steady.investment], rel=0.01)
    z = np.exp(accounts["log_productivity"] / (1 - P.alpha))
    assert z.std() == pytest.approx(P.sigma / np.sqrt(2 * P.theta), rel=0.03)


def test_simulated_firms_never_sell_capital(accounts):
    assert accounts["investment"].min() == 0


def test_the_channels_are_the_threshold_and_the_overhang_of_two_steady_states():
    before, after = (liu.steady_state(replace(P, sigma=s), liu.Grid(dt=0.04)) for s in (0.1, 0.13))
    channels, whole = liu.volatility_channels(P, 1.3), liu.volatility_response(P, 1.3)
    assert whole.capital == pytest.approx(after.capital / before.capital - 1, abs=2e-5)
    lowered = (after.mean_threshold - before.mean_threshold) / before.capital
    assert channels["hurdle"].capital == pytest.approx(lowered, rel=0.05)
    # If every firm reached the lower threshold at once; those far above it take longer.
    at_once = lowered * (1 / P.delta + 1)
    assert at_once < channels["hurdle"].investment < 0.75 * at_once
    assert sum(part.investment for part in channels.values()) == pytest.approx(whole.investment)


def test_holding_the_mean_removes_what_jensens_inequality_adds():
    logs = replace(P, process="logs")
    held, free = (liu.volatility_response(logs, 1.2, hold_mean=hold) for hold in (True, False))
    added_variance = (1.2**2 - 1) * P.sigma**2 / (2 * P.theta)
    assert free.capital - held.capital == pytest.approx(np.expm1(added_variance / 2), rel=0.01)


def test_the_papers_scheme_agrees_with_our_solver_unless_value_leaks():
    p = replace(P, sigma=0.2, bounds=(0.5, 1.5))
    right, leaking = (finite_differences.solve(p, Scheme(c)) for c in ("reflecting", "omitted"))
    assert right.capital == pytest.approx(liu.steady_state(p, liu.Grid(dt=0.1)).capital, rel=0.01)
    assert right.value.is_monotonic_increasing
    assert leaking.capital < 0.7 * right.capital
    assert leaking.value.iloc[-1] < leaking.value.median()


def test_without_the_constraint_the_scheme_values_a_firm_that_never_invests():
    solved = finite_differences.solve(replace(P, sigma=0.05), Scheme(constrained=False))
    never = (P.alpha / (P.rho + P.alpha * P.delta)) ** (1 / (1 - P.alpha))
    assert solved.threshold.median() == pytest.approx(never, rel=0.06)


def test_equilibrium_keeps_the_long_run_and_undoes_most_of_the_first_years_fall():
    fixed, general = (liu.volatility_response(P, 1.3, equilibrium=flag) for flag in (False, True))
    assert general.capital == fixed.capital
    assert 0.2 * fixed.investment < general.investment < 0
