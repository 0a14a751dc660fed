import numpy as np
import pandas as pd
import pytest

from firmvol import dynamic_gmm
from firmvol.errors import InputError
from firmvol.estimators.results import EstimationWarning

CASES = [
    "fod_xtabond2",
    "fod_xtabond2_gaps",
    "fod_time_dummies",
    "fod_collapsed",
    "diff_arellano_bond_table4_a1",
]
SPEC = {"y": "n", "x": ["L1.n", "w"], "instruments": {"n": (2, 3)}, "exogenous": ["w"]}


def panel_with_gaps(firms, seed=0):
    """n = 0.5 L1.n - 0.4 w + firm and year effects + noise, with a tenth of the rows gone."""
    rng = np.random.default_rng(seed)
    effect = rng.normal(size=firms)
    w = effect + rng.normal(size=(30, firms))
    n = -0.4 * w + effect + rng.normal(size=(30, 1)) + rng.normal(size=w.shape)
    for t in range(1, 30):
        n[t] += 0.5 * n[t - 1]
    year, firm = np.divmod(np.arange(10 * firms), firms)
    data = pd.DataFrame({"id": firm, "year": year, "n": n[20:].ravel(), "w": w[20:].ravel()})
    return data.sample(frac=0.9, random_state=seed)


@pytest.mark.parametrize("name", CASES)
def test_each_oracle_is_matched(shared, oracles, name):
    case = oracles[name]
    spec, expected = case["spec"], case["values"]
    data = pd.read_csv(shared / "oracles" / case["data"])
    fit = dynamic_gmm(
        data if case["rows"] == "all" else data.query(case["rows"]),
        spec["y"],
        spec["x"],
        instruments={z["var"]: (z["min_lag"], z["max_lag"]) for z in spec["gmm_instruments"]},
        exogenous=spec["iv_instruments"],
        time_effects=spec["time_dummies"],
        transform=spec["transform"],
        collapse=spec["gmm_instruments"][0]["collapse"],
    )
    ours = {
        "n_obs": fit.nobs,
        "n_instruments": fit.n_instruments,
        "coef": fit.params.to_dict(),
        "se": fit.std_errors.to_dict(),
        "hansen": fit.hansen,
        "hansen_df": fit.hansen.df,
        "hansen_p": fit.hansen.p_value,
        "ar1_z": fit.ar1,
        "ar2_z": fit.ar2,
        "ar2_p": fit.ar2.p_value,
    }
    for statistic in set(expected) - {"long_run", "j_one_step_residuals"}:
        assert ours[statistic] == pytest.approx(expected[statistic], rel=1e-6), statistic
    for variable, effect in expected.get("long_run", {}).items():
        assert fit.long_run[variable] == pytest.approx(effect["value"], rel=1e-6)
        assert fit.long_run_std_errors[variable] == pytest.approx(effect["se"], rel=1e-6)


@pytest.mark.parametrize("transform", ["fod", "fd"])
def test_known_coefficients_are_recovered_on_a_panel_with_gaps(transform):
    fit = dynamic_gmm(panel_with_gaps(5000), **SPEC, time_effects=True, transform=transform)
    assert (abs(fit.params - [0.5, -0.4]) < 3 * fit.std_errors).all()
    assert fit.std_errors.max() < 0.025
    assert abs(fit.long_run["w"] + 0.8) < 3 * fit.long_run_std_errors["w"]
    assert fit.ar1.p_value < 1e-6 < 0.01 < min(fit.ar2.p_value, fit.hansen.p_value)


def test_hansen_rejects_invalid_instruments():
    invalid = SPEC | {"instruments": {"n": (1, 3)}}
    assert dynamic_gmm(panel_with_gaps(1000), **invalid, time_effects=True).hansen.p_value < 1e-6


def test_row_order_and_the_type_of_the_ids_change_nothing():
    data = panel_with_gaps(100)
    other = data.sort_values("n").astype({"id": str})
    other["year"] = pd.Period("1990Q1") + other["year"].to_numpy()
    fit, again = (dynamic_gmm(frame, **SPEC, time_effects=True) for frame in (data, other))
    assert [*again.params, *again.std_errors, again.hansen, again.ar2] == pytest.approx(
        [*fit.params, *fit.std_errors, fit.hansen, fit.ar2], rel=1e-8
    )


def test_more_instruments_than_firms_draws_a_warning():
    with pytest.warns(EstimationWarning, match="outnumber the 12 firms"):
        fit = dynamic_gmm(panel_with_gaps(12), **SPEC)
    assert "outnumber" in repr(fit)


def test_a_regressor_fixed_within_firms_is_dropped_with_a_warning():
    data = panel_with_gaps(100).eval("size = 0.1 * id")
    with pytest.warns(EstimationWarning, match="collinear: size"):
        fit = dynamic_gmm(data, **SPEC | {"x": ["size", "L1.n", "w"], "exogenous": ["size", "w"]})
    assert fit.params.to_dict() == pytest.approx(dict(dynamic_gmm(data, **SPEC).params))


@pytest.mark.parametrize(
    ("spoil", "changed", "message"),
    [
        (lambda data: pd.concat([data, data.head(1)]), {}, "more than one row"),
        (lambda data: data, {"instruments": {}}, "identify 1 of the 2"),
        (lambda data: data, {"instruments": ["n"]}, "a first and a last lag"),
        (lambda data: data, {"instruments": {"n": 2}}, "a first and a last lag"),
        (lambda data: data, {"instruments": {"n": (3, 2)}}, "last lag .* at least 3"),
        (lambda data: data, {"x": ["L1.m"]}, "no column 'm'"),
        (lambda data: data.query("year % 2 == 0"), {}, "No row has all"),
    ],
)
def test_bad_panels_and_specifications_are_refused(spoil, changed, message):
    with pytest.raises(InputError, match=message):
        dynamic_gmm(spoil(panel_with_gaps(50)), **SPEC | changed)
