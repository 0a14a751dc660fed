"""The steady state away from the paper's calibration, and at its corners."""

import numpy as np
import pytest

from firmvol.errors import InputError
from firmvol.models import gsz


@pytest.fixture
def solve(gsz_coarse_grid):
    return lambda **changes: gsz.steady_state(gsz.Parameters(**changes), gsz_coarse_grid)


@pytest.mark.parametrize(
    ("name", "values"),
    [("xi", [0, 0.05, 0.3]), ("phi", [0, 0.05, 0.2]), ("dividend_floor", [0, 0.1, 0.5])],
)
def test_a_tighter_friction_lowers_the_value_of_every_firm(solve, name, values):
    steps = np.diff([solve(**{name: value}).value for value in values], axis=0)
    assert steps.max() < 0


def test_free_equity_makes_the_dividend_floor_irrelevant(solve):
    none, high = solve(phi=0, dividend_floor=0), solve(phi=0, dividend_floor=0.15)
    assert high.issuer_share > none.issuer_share + 0.3
    assert (high.capital, high.spread_bp) == pytest.approx((none.capital, none.spread_bp), rel=1e-4)


def test_firms_that_always_issue_invest_as_if_equity_were_free(solve):
    """Every dollar is then worth 1 + φ, today and tomorrow."""
    issuing = solve(dividend_floor=3)
    assert issuing.issuer_share == pytest.approx(1)
    assert issuing.capital == pytest.approx(solve(phi=0).capital, rel=0.002)


@pytest.mark.parametrize("resale_price", [0.5, 1])
def test_with_free_default_and_equity_firms_pledge_their_whole_payoff(resale_price):
    """Lenders then discount profit and resale value, by β; owners keep the rest, at βη.

    That is the user cost only if no firm ever wants to sell at a loss, so z is made short-lived.
    """
    p = gsz.Parameters(xi=0, phi=0, adjustment_cost=0, resale_price=resale_price, rho_z=0)
    steady = gsz.steady_state(p, gsz.Grid(capital_density=2, worth_step=0.25, smoothing=1e-6))
    resold = (resale_price + p.eta * (1 - resale_price)) * (1 - p.delta)
    user_cost = 1 / p.beta - resold + p.operating_cost
    target = (p.gamma * p.psi(1.0) / user_cost) ** (1 / (1 - p.gamma))
    assert steady.capital == pytest.approx(target, rel=0.01)


def test_with_reversible_capital_and_frictions_firms_both_buy_and_sell(solve):
    steady = solve(resale_price=1, adjustment_cost=0)
    assert min(steady.investor_share, steady.seller_share) > 0.2
    assert steady.investment == pytest.approx(steady.parameters.delta * steady.capital, rel=1e-4)


def test_a_floor_on_net_worth_that_default_cannot_restore_is_refused(solve, gsz_coarse):
    """A low floor only withholds that much debt."""
    assert solve(net_worth_floor=0.1).debt == pytest.approx(gsz_coarse.debt - 0.1, abs=0.005)
    with pytest.raises(InputError, match="Lower net_worth_floor"):
        solve(net_worth_floor=0.3)
