import numpy as np
import pandas as pd
import pytest

from firmvol.estimators.dols import dynamic_ols


def test_dynamic_ols_matches_the_oracle(shared, oracles):
    expected = oracles["dols_consumption"]["values"]
    data = np.log(pd.read_csv(shared / "oracles" / "macrodata.csv")[["realcons", "realdpi"]])
    fit = dynamic_ols(data["realcons"], data[["realdpi"]], leads=2, lags=2, bandwidth=4)
    assert fit.nobs == expected["n_obs"]
    assert fit.params["realdpi"] == pytest.approx(expected["coef"]["log(realdpi)"])
    assert fit.std_errors["realdpi"] == pytest.approx(
        expected["se_long_run_variance"]["log(realdpi)"]
    )


def test_the_true_coefficient_is_recovered_and_a_false_one_rejected():
    rng = np.random.default_rng(0)
    steps = rng.standard_normal(400)
    x = pd.DataFrame({"x": steps.cumsum()})
    y = 2 * x["x"] + steps + 0.3 * rng.standard_normal(400)
    fit = dynamic_ols(y, x, leads=1, lags=1, bandwidth=3)
    assert fit.p_value({"x": 2.0}) > 0.05
    assert fit.p_value({"x": 2.05}) < 1e-6
