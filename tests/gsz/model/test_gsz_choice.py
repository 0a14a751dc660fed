"""The fast maximiser against trying every pair (k', b')."""

import numpy as np
import pytest
from scipy.special import logsumexp, softmax

from firmvol.models.gsz.choice import allocate, maximise
from firmvol.models.gsz.menu import ISSUING, rank_bonds


def enumerate_payoffs(proceeds, continuation, cash, cost, phi):
    """Balances and payoffs over [i, k, n, k', b']."""
    balance = (cash[:, :, None] - cost[:, None, :])[..., None] + proceeds[:, None, None]
    return balance, np.minimum(balance, (1 + phi) * balance) + continuation[:, None, None]


def random_problem(seed):
    rng = np.random.default_rng(seed)
    proceeds = rng.normal(size=(2, 9, 7)).round(1)  # with ties
    continuation = -1.05 * proceeds + rng.normal(scale=0.1, size=proceeds.shape)
    cash = np.sort(rng.normal(size=(9, 6)), axis=1)
    return proceeds, continuation, cash, rng.uniform(0, 0.3, size=(9, 9))


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("tau", [1e-12, 1e-3, 0.05])
@pytest.mark.parametrize("phi", [0.0, 0.12])
def test_values_equal_enumeration_on_random_problems(seed, tau, phi):
    proceeds, continuation, cash, cost = random_problem(seed)
    _, payoffs = enumerate_payoffs(proceeds, continuation, cash, cost, phi)
    expected = tau * logsumexp(payoffs / tau, axis=(3, 4))
    value = maximise(rank_bonds(proceeds, continuation, phi, tau), cash, cost)
    np.testing.assert_allclose(value, expected, rtol=0, atol=1e-5 * tau + 1e-14)


@pytest.mark.parametrize("seed", range(8))
def test_firms_spread_over_choices_by_the_logit_formula(seed):
    proceeds, continuation, cash, cost = random_problem(seed)
    mass = np.random.default_rng(seed).dirichlet(np.ones(108)).reshape(2, 9, 6)
    balance, payoffs = enumerate_payoffs(proceeds, continuation, cash, cost, phi=0.12)
    firms = mass[..., None, None] * softmax(payoffs / 0.02, axis=(3, 4))

    found = allocate(rank_bonds(proceeds, continuation, 0.12, 0.02), cash, cost, mass)
    issuers = firms * (balance < 0)
    np.testing.assert_allclose(found.chosen.sum(axis=0), firms.sum(axis=(1, 2)), atol=1e-6)
    np.testing.assert_allclose(found.chosen[ISSUING], issuers.sum(axis=(1, 2)), atol=1e-6)
    np.testing.assert_allclose(found.moves, firms.sum(axis=(0, 2, 4)), atol=1e-6)
    raised = found.cash[ISSUING] + np.vdot(found.chosen[ISSUING], proceeds)
    assert raised == pytest.approx(np.vdot(issuers, balance), abs=1e-6)


def test_values_equal_enumeration_on_the_solved_model(gsz_coarse):
    economy, plan = gsz_coarse.economy, gsz_coarse.quarter.plan
    cash, cost = economy.liquid_assets(0.5) - 0.064, economy.adjustment_cost(0.5)
    _, payoffs = enumerate_payoffs(plan.bonds.proceeds, plan.bonds.continuation, cash, cost, 0.12)
    expected = economy.smoothing * logsumexp(payoffs / economy.smoothing, axis=(3, 4))
    np.testing.assert_allclose(maximise(plan.menu, cash, cost), expected, rtol=0, atol=1e-9)
