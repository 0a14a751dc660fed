"""Minimum distance against closed forms and outside software."""

import numpy as np
import pandas as pd
import pytest

from firmvol.errors import InputError
from firmvol.estimators.minimum_distance import minimum_distance
from firmvol.models import gourio

FREE = (-np.inf, np.inf)


@pytest.fixture
def linear():
    rng = np.random.default_rng(0)
    root = rng.standard_normal((6, 6))
    return rng.standard_normal((6, 2)), rng.standard_normal(6), root @ root.T + np.eye(6)


@pytest.mark.parametrize("weights", ["identity", "efficient"])
def test_a_linear_model_gives_weighted_least_squares(linear, weights):
    G, data, V = linear
    W = np.eye(6) if weights == "identity" else np.linalg.inv(V)
    response = np.linalg.solve(G.T @ W @ G, G.T @ W)
    gap = data - G @ response @ data
    fit = minimum_distance(lambda x: G @ x, data, [[1, 1]], {"a": FREE, "b": FREE}, V, weights)
    assert fit.params.to_numpy() == pytest.approx(response @ data, rel=1e-6)
    assert fit.std_errors.to_numpy() ** 2 == pytest.approx(np.diag(response @ V @ response.T))
    assert fit.distance == pytest.approx(gap @ W @ gap)
    assert (fit.overidentification is None) == (weights == "identity")


def test_a_parameter_on_its_bound_is_flagged_and_counts_as_fixed(linear):
    G, data, V = linear
    bounds = {"a": FREE, "b": (5, 9)}
    fit = minimum_distance(lambda x: G @ x, data, [[1, 7]], bounds, V, "efficient")
    fixed = minimum_distance(lambda x: G @ [x[0], 5], data, [[1]], {"a": FREE}, V, "efficient")
    assert (fit.params["b"], list(fit.on_bound)) == (5, [False, True])
    assert np.isnan(fit.std_errors["b"])
    assert fit.std_errors["a"] == pytest.approx(fixed.std_errors["a"])
    assert fit.overidentification.df == 5
    assert "On a bound: b" in str(fit)


def test_the_best_of_several_starts_escapes_a_local_minimum():
    def model(x):
        return np.array([x[0] ** 2, 0.1 * x[0]])

    fit = minimum_distance(model, [4, 0.2], [[-3], [3], [-1]], {"x": FREE})
    assert fit.params["x"] == pytest.approx(2)
    assert (fit.starts, fit.starts_agreeing) == (3, 1)


def test_a_slope_from_clustered_moments_has_the_oracles_standard_error(shared, oracles):
    """Petersen's regression is the ratio of two of the ten covariances."""
    panel = pd.read_csv(shared / "oracles" / "petersen.csv").pivot(index="year", columns="firm")
    x, y = panel["x"].to_numpy(), panel["y"].to_numpy()
    sample = gourio.sample_moments(gourio.Panel(x, y, y))
    pair = [0, 2]
    fit = minimum_distance(
        lambda theta: theta[0] * np.array([1, theta[1]]),
        sample.values[pair],
        [[1, 0]],
        {"variance": FREE, "x": FREE},
        sample.covariance[np.ix_(pair, pair)] * (sample.firms - 1) / sample.firms,
    )
    expected = oracles["petersen_pooled"]["values"]
    assert fit.params["x"] == pytest.approx(expected["coef"]["x"], rel=1e-6)
    assert fit.std_errors["x"] == pytest.approx(
        expected["clustered"]["firm"]["se_raw"]["x"], rel=1e-5
    )


@pytest.mark.parametrize(("covariance", "message"), [(None, "need"), (np.ones((2, 2)), "singular")])
def test_efficient_weights_need_an_invertible_covariance(covariance, message):
    with pytest.raises(InputError, match=message):
        minimum_distance(np.sin, [0, 1], [[0, 0]], {"a": FREE, "b": FREE}, covariance, "efficient")
