import numpy as np
import pytest

from firmvol.errors import InputError
from firmvol.numerics.markov import stationary_distribution, tauchen


def test_a_fine_tauchen_chain_has_the_moments_of_its_ar1():
    nodes, transition = tauchen(201, rho=0.8, sigma=0.15, width=6)
    weights = stationary_distribution(transition)
    variance = weights @ nodes**2
    assert variance == pytest.approx(0.15**2 / (1 - 0.8**2), rel=1e-3)
    assert (weights * nodes) @ transition @ nodes / variance == pytest.approx(0.8, rel=1e-3)


def test_far_tails_keep_their_digits_on_both_sides():
    _, transition = tauchen(5, rho=0.98, sigma=0.1)
    assert transition.min() >= 0
    assert 0 < transition[0, 2] < 1e-20
    np.testing.assert_allclose(transition, transition[::-1, ::-1], rtol=1e-9)


@pytest.mark.parametrize("seed", range(5))
def test_the_stationary_distribution_is_invariant(seed):
    transition = np.random.default_rng(seed).dirichlet(np.ones(7), size=7)
    weights = stationary_distribution(transition)
    assert weights.sum() == pytest.approx(1)
    np.testing.assert_allclose(weights @ transition, weights, rtol=1e-12)


def test_an_almost_absorbing_chain_matches_its_closed_form():
    transition = np.array([[1, 1e-20], [3e-20, 1]])
    np.testing.assert_allclose(stationary_distribution(transition), [0.75, 0.25])


@pytest.mark.parametrize("matrix", [np.eye(2), np.ones((2, 2)), np.ones((2, 3)) / 3])
def test_matrices_without_one_stationary_distribution_are_refused(matrix):
    with pytest.raises(InputError):
        stationary_distribution(matrix)


def test_a_unit_root_is_refused():
    with pytest.raises(InputError, match="rho"):
        tauchen(5, rho=1.0, sigma=0.1)
