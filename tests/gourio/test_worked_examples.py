"""The examples of sections 2.1 and 4.1 against quadrature and simulation."""

import numpy as np
import pytest

from firmvol.errors import InputError
from firmvol.models import gourio


@pytest.mark.parametrize("rho", [0.0, 0.4, 0.9])
def test_output_and_the_solow_residual_match_quadrature(rho):
    economy = gourio.TimeToBuild(rho, sigma=0.15)
    nodes, weights = np.polynomial.hermite_e.hermegauss(40)
    weights = weights / weights.sum()
    last_year = nodes * 0.15 / np.sqrt(1 - rho**2)
    capital = economy.capital(last_year)
    output = weights @ np.exp(rho * last_year + 0.15 * nodes[:, None]) @ (weights * capital**0.57)
    assert economy.log_output == pytest.approx(np.log(output))
    assert economy.log_tfp == pytest.approx(np.log(output / (weights @ capital) ** 0.57))


@pytest.mark.parametrize("rho", [0.0, 0.5, 0.9])
def test_irreversibility_would_bind_as_often_as_simulated_firms_disinvest(rho):
    economy = gourio.TimeToBuild(rho, sigma=0.2)
    first, innovation = 0.2 * np.random.default_rng(0).standard_normal((2, 200_000))
    first /= np.sqrt(1 - rho**2)
    investment = economy.capital(rho * first + innovation) - 0.8 * economy.capital(first)
    assert economy.disinvesting_share == pytest.approx((investment < 0).mean(), abs=0.003)
    assert (economy.disinvesting_share > 0) == (rho > 0)


def test_three_simulated_moments_identify_the_constant_returns_example():
    z, noise = np.random.default_rng(0).standard_normal((2, 400_000)) * [[0.2], [0.1]]
    q = z * sum(0.93**k * 0.8 ** (k - 1) * 0.6**k for k in range(1, 100))
    (var_profit, covariance), (_, var_investment) = np.cov(z + noise, 2 * q)
    moments, truth = (var_profit, var_investment, covariance), gourio.HayashiShocks(0.6, 0.2, 0.1)
    assert gourio.hayashi_moments(truth, eta=2) == pytest.approx(moments, rel=0.01)
    assert gourio.hayashi_shocks(moments, eta=2) == pytest.approx(truth, rel=0.01)


def test_moments_that_no_shocks_could_give_are_refused():
    with pytest.raises(InputError, match="correlation"):
        gourio.hayashi_shocks((1.0, 1.0, -0.5), eta=2)
