import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.api import VAR

from firmvol import svar
from firmvol.errors import InputError
from firmvol.estimators.results import EstimationWarning
from firmvol.estimators.var import _percentile_band

SLOPES = np.array([[0.5, 0.1], [0.3, 0.4]])
IMPACT = np.array([[1.0, 0.0], [0.5, 0.8]])


def simulate(periods, rng):
    y = rng.standard_normal((periods + 50, 2)) @ IMPACT.T
    for t in range(1, len(y)):
        y[t] += SLOPES @ y[t - 1]
    return pd.DataFrame(y[50:] + np.array([3, -1]), columns=["a", "b"])


def test_responses_and_variance_shares_match_the_oracle(shared, oracles):
    case = oracles["svar_8x4"]
    rows = pd.read_csv(shared / "oracles" / case["data"]).query(case["rows"])
    data = pd.DataFrame({n: rows.eval(formula) for n, formula in case["spec"]["variables"].items()})
    fit, expected = svar(data, lags=4, horizon=20, draws=0), case["values"]
    assert fit.nobs == expected["n_obs"]
    np.testing.assert_allclose(np.diag(fit.covariance), expected["sigma_diag"], rtol=1e-6)
    for shock, by_horizon in expected["irf"].items():
        for horizon, responses in by_horizon.items():
            ours = fit.irf[int(horizon), :, fit.names.index(shock)]
            np.testing.assert_allclose(ours, responses, **case["tolerance"])
    for shock, shares in expected["fevd_12"].items():
        np.testing.assert_allclose(fit.fevd[11, :, fit.names.index(shock)], shares, rtol=1e-6)


def test_batched_bootstrap_equals_a_loop_of_statsmodels_fits():
    data, draws = simulate(80, np.random.default_rng(0)), 30
    fit = VAR(data.to_numpy()).fit(2)
    shocks = fit.resid * np.sqrt(fit.nobs / fit.df_resid)
    responses = []
    for picks in np.random.default_rng(5).integers(fit.nobs, size=(draws, fit.nobs)):
        y = list(data.to_numpy()[:2])
        for shock in shocks[picks]:
            y.append(fit.intercept + fit.coefs[0] @ y[-1] + fit.coefs[1] @ y[-2] + shock)
        responses.append(VAR(np.array(y)).fit(2).orth_ma_rep(6))
    ours = svar(data, lags=2, horizon=6, draws=draws, seed=5)
    expected = np.quantile(responses, [0.025, 0.975], axis=0)
    np.testing.assert_allclose([ours.lower, ours.upper], expected, atol=1e-10)


@pytest.mark.parametrize("coverage", [0.1, 0.68, 0.95, 0.999])
@pytest.mark.parametrize("draws", [1, 2, 41, 251, 1000])
def test_keeping_only_the_tails_of_each_batch_gives_the_exact_percentiles(draws, coverage):
    shuffled = np.random.default_rng(draws).normal(size=draws)
    drawn = np.array([shuffled, np.sort(shuffled), shuffled.round()])
    batches = np.split(drawn.copy(), range(250, draws, 250), axis=1)
    expected = np.quantile(drawn, [(1 - coverage) / 2, (1 + coverage) / 2], axis=1)
    np.testing.assert_allclose(_percentile_band(batches, draws, coverage), expected, atol=1e-12)


def test_bands_cover_the_true_responses_about_95_times_in_100():
    rng = np.random.default_rng(1)
    truth = np.array([np.linalg.matrix_power(SLOPES, h) @ IMPACT for h in range(5)])
    fits = [svar(simulate(300, rng), lags=1, horizon=4, draws=250, seed=rng) for _ in range(200)]
    covered = np.mean([(fit.lower <= truth) & (truth <= fit.upper) for fit in fits], axis=0)
    assert 0.92 < covered[truth != 0].mean() < 0.97
    assert covered.min() > 0.87


def test_the_seed_alone_decides_the_bands():
    data = simulate(60, np.random.default_rng(2))
    first, again, other = (svar(data, lags=1, draws=50, seed=seed) for seed in (1, 1, 2))
    assert np.array_equal(first.lower, again.lower)
    assert not np.array_equal(first.lower, other.lower)
    assert "59 observations" in repr(first)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda data: data.head(12), "need at least 19 periods"),
        (lambda data: data.assign(b=data["b"].mask(data.index == 7)), "b is missing .* at 7"),
        (lambda data: data.assign(c=2 * data["a"]), "combination of others"),
        (lambda data: data.assign(c=1.0), "constant"),
        (lambda data: data.assign(c="x"), "c is not numeric"),
        (lambda data: data[[]], "at least one column"),
    ],
)
def test_unusable_data_is_refused_with_the_cause(spoil, message):
    with pytest.raises(InputError, match=message):
        svar(spoil(simulate(60, np.random.default_rng(3))))


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda data: data.drop(data.index[5]), "1991Q3 follows 1991Q1"),
        (lambda data: data[::-1], "2004Q3 follows 2004Q4"),
        (lambda data: data.to_timestamp()[::-1], "2004-07-01.* follows"),
    ],
)
def test_dated_rows_that_are_not_consecutive_draw_a_warning(spoil, message):
    quarters = pd.period_range("1990Q1", periods=60, freq="Q")
    data = simulate(60, np.random.default_rng(3)).set_index(quarters)
    with pytest.warns(EstimationWarning, match=message):
        svar(spoil(data), draws=0)
