"""Olley-Pakes against outside software, a slow and obvious version, and known elasticities."""

import numpy as np
import pandas as pd
import pyarrow
import pytest
from scipy.optimize import minimize_scalar

from firmvol import olley_pakes, panel_ols
from firmvol.errors import InputError
from firmvol.estimators.results import EstimationWarning

CHILE = {
    "output": "Y",
    "free": ["fX1", "fX2"],
    "capital": "sX",
    "proxy": "inv",
    "firm": "idvar",
    "time": "timevar",
}


def simulate_firms(firms, years=12, seed=0, exits=True):
    """beta_l = 0.6 and beta_k = 0.3. Hiring follows productivity, and large firms exit less."""
    rng = np.random.default_rng(seed)
    omega, k = rng.normal(0, 0.4, firms), rng.normal(2, 0.7, firms)
    alive, frames = np.ones(firms, dtype=bool), []
    for year in range(years):
        labor = 0.5 * k + omega + rng.normal(0, 0.3, firms)
        y = 1 + 0.6 * labor + 0.3 * k + omega + rng.normal(0, 0.1, firms)
        i = -1.2 + 0.8 * k + 1.5 * omega
        columns = {"id": np.arange(firms), "year": 1990 + year, "y": y, "l": labor, "k": k, "i": i}
        frames.append(pd.DataFrame(columns | {"omega": omega})[alive])
        k = np.log(0.8 * np.exp(k) + np.exp(i))
        omega = 0.7 * omega + rng.normal(0, 0.3, firms)
        alive &= (omega > -0.5 - 0.25 * (k - 2)) | (not exits)
    return pd.concat(frames, ignore_index=True)


@pytest.fixture(scope="module")
def plants(shared):
    return pd.read_csv(shared / "oracles" / "chilean.csv")


@pytest.fixture(scope="module")
def small():
    return simulate_firms(300)


@pytest.mark.parametrize("survival", [True, False])
def test_it_matches_the_joint_least_squares_oracle(plants, oracles, survival):
    expected = oracles["op_joint_nls"]["values"]
    fit = olley_pakes(plants, **CHILE, degrees=(3, 2, 2), survival=survival)
    capital = expected["with_survival" if survival else "without_survival"]["sX"]
    assert fit.params[["fX1", "fX2"]].to_dict() == pytest.approx(expected["free"], rel=1e-8)
    assert fit.params["sX"] == pytest.approx(capital, abs=1e-5)
    assert (fit.nobs, fit.n_pairs) == (expected["n_stage1"], expected["n_stage2"])
    assert fit.n_exits == expected["n_probit"] - expected["n_survive"]


def test_the_first_stage_and_its_errors_match_the_published_ones(plants, oracles):
    case = oracles["op_prodest"]
    fit = olley_pakes(plants, **CHILE, draws=100)
    for name in CHILE["free"]:
        assert fit.params[name] == pytest.approx(case["values"]["free"][name], rel=1e-8)
        published = case["published"]["bootstrap_se"][name]
        assert fit.std_errors[name] == pytest.approx(published, rel=0.2)


def test_capital_may_be_the_only_input():
    firms = simulate_firms(1500, exits=False).assign(y=lambda d: d["y"] - 0.6 * d["l"])
    fit = olley_pakes(firms, free=[], survival=False, draws=3, trim=0.001)
    assert fit.params.to_dict() == pytest.approx({"k": 0.3}, abs=0.03)
    assert "k" in str(fit)


def test_the_default_is_equation_41_fitted_the_slow_way(small):
    from statsmodels.formula.api import ols, probit

    quadratic = "k + i + I(k**2) + I(i**2) + k:i"
    first = ols(f"y ~ l + {quadratic}", small).fit()
    beta_l = first.params["l"]
    rows = small.assign(phi=first.fittedvalues - beta_l * small["l"])
    later = small.assign(year=small["year"] - 1)
    rows = rows.merge(later, on=["id", "year"], how="left", suffixes=("", "_next"))
    rows = rows.assign(stays=rows["y_next"].notna() * 1).query("year < year.max()")
    rows = rows.assign(chance=probit(f"stays ~ {quadratic}", rows).fit(disp=0).predict()).dropna()

    def ssr(b):
        left = rows["y_next"] - beta_l * rows["l_next"] - b * rows["k_next"]
        right = np.column_stack([rows["stays"], rows["phi"] - b * rows["k"], rows["chance"]])
        return np.linalg.lstsq(right, left)[1][0]

    start = min(np.arange(-1, 2, 0.05), key=ssr)
    slow = minimize_scalar(ssr, bounds=(start - 0.05, start + 0.05), options={"xatol": 1e-8}).x
    assert olley_pakes(small).params.tolist() == pytest.approx([beta_l, slow], abs=1e-6)


def test_it_recovers_the_elasticities_and_productivity_that_ols_misses():
    firms = simulate_firms(12_000)
    fit = olley_pakes(firms, degrees=(2, 3, 3))
    assert fit.params.tolist() == pytest.approx([0.6, 0.3], abs=0.015)
    assert panel_ols(firms, "y", ["l", "k"]).params["l"] > 1
    truth = firms.set_index(["id", "year"])["omega"]
    assert (fit.productivity - truth).std() == pytest.approx(0.1, abs=0.003)
    uncorrected = olley_pakes(firms, degrees=(2, 3, 3), survival=False)
    assert uncorrected.params["k"] < 0.27


def test_a_draw_is_a_whole_new_fit_on_resampled_firms(small):
    drawn = np.random.default_rng(5).integers(300, size=300)
    copies = [small[small["id"] == firm].assign(id=copy) for copy, firm in enumerate(drawn)]
    by_hand = olley_pakes(pd.concat(copies)).params
    first_draw = olley_pakes(small, draws=2, seed=5).bootstrap.iloc[0]
    assert first_draw.tolist() == pytest.approx(by_hand.tolist(), abs=1e-6)


@pytest.mark.parametrize("seed", range(3))
def test_order_labels_and_units_do_not_matter(small, seed):
    shifts = np.random.default_rng(seed).normal(0, 10, 4)
    changed = small.sample(frac=1, random_state=seed).assign(id=lambda d: "F" + d["id"].astype(str))
    changed[["y", "l", "k", "i"]] += shifts
    fit = olley_pakes(changed)
    assert fit.params.tolist() == pytest.approx(olley_pakes(small).params.tolist(), abs=1e-6)
    assert fit.productivity.index.tolist() == list(zip(changed["id"], changed["year"], strict=True))


def test_a_missing_value_is_counted_and_is_no_exit(small):
    holed = small.copy()
    stayers = holed.index[holed["id"].isin(holed.query("year == 2001")["id"])]
    holed.loc[stayers[::10], "i"] = np.nan
    fit = olley_pakes(holed)
    assert fit.n_missing == len(stayers[::10])
    assert fit.n_exits == olley_pakes(small).n_exits
    assert fit.productivity.notna().all()
    assert "left out" in repr(fit)


@pytest.mark.parametrize("controls", ["trend", "effects"])
def test_time_controls_remove_the_bias_from_growing_productivity(controls):
    firms = simulate_firms(4000, exits=False)
    growth = 0.05 * (firms["year"] - 1990)
    growing = firms.assign(y=firms["y"] + growth, l=firms["l"] + growth)
    plain = olley_pakes(growing, survival=False)
    fit, flat = (olley_pakes(d, survival=False, time_controls=controls) for d in (growing, firms))
    assert plain.params["l"] > 0.65
    assert fit.params.tolist() == pytest.approx(flat.params.tolist(), abs=1e-6)
    # Across seeds, the elasticity of capital has a standard deviation of 0.008.
    assert fit.params.tolist() == pytest.approx([0.6, 0.3], abs=0.03)


def test_period_effects_make_any_common_shift_in_output_irrelevant(small):
    shifts = dict(zip(range(1990, 2002), np.random.default_rng(0).normal(size=12), strict=True))
    shifted = small.assign(y=small["y"] + small["year"].map(shifts))
    one, other = (
        olley_pakes(d, degrees=(2, 2, 2), time_controls="effects") for d in (small, shifted)
    )
    assert other.params.tolist() == pytest.approx(one.params.tolist(), abs=1e-6)


def test_trimming_removes_cells_in_the_wrong_unit_and_makes_no_exits(small):
    wrong = small.copy()
    for offset, column in enumerate("ylki"):
        wrong.loc[wrong.index[offset::400], column] += np.log(1000)
    clean, fit = olley_pakes(small), olley_pakes(wrong, trim=0.01)
    assert (olley_pakes(wrong).params - clean.params).abs().max() > 0.1
    assert fit.params.tolist() == pytest.approx(clean.params.tolist(), abs=0.04)
    assert fit.productivity.isna().sum() == fit.n_trimmed == len(small) - fit.nobs
    assert fit.n_exits <= clean.n_exits


def test_an_elasticity_outside_zero_and_one_warns(small):
    with pytest.warns(EstimationWarning, match=r"k is -0\.\d+, outside"):
        olley_pakes(small.assign(y=small["y"] - 0.8 * small["k"]))


def test_the_diagnostics_and_intervals_are_those_of_statsmodels(small):
    from statsmodels.formula.api import ols, probit

    fit, quadratic = olley_pakes(small, draws=3), "k + i + I(k**2) + I(i**2) + k:i"
    stays = small.groupby("id")["year"].transform("max") > small["year"]
    exits = probit(f"stays ~ {quadratic}", small.assign(stays=1 * stays).query("year < 2001"))
    expected = [ols(f"y ~ l + {quadratic}", small).fit().rsquared, exits.fit(disp=0).prsquared]
    assert fit.stages["r_squared"].iloc[:2].tolist() == pytest.approx(expected)
    assert fit.stages.loc["last", "sd"] ** 2 * fit.n_pairs == pytest.approx(
        fit.criterion.min(), 1e-3
    )
    upper = fit.params + 1.959964 * fit.std_errors
    assert fit.conf_int()["upper"].tolist() == pytest.approx(upper.tolist())
    assert (fit.p_values < 0.05).all()


@pytest.mark.parametrize(
    "reshape",
    [
        lambda d: d.set_index(["id", "year"]),
        lambda d: d.convert_dtypes(dtype_backend="pyarrow"),
        pyarrow.table,
        lambda d: d.assign(year=20001 + 10 * ((d["year"] - 1990) // 4) + (d["year"] - 1990) % 4),
    ],
    ids=["indexed", "arrow types", "arrow table", "coded quarters"],
)
def test_any_kind_of_frame_gives_the_same_fit(small, reshape):
    holed = small.assign(l=small["l"].where(small.index % 50 > 0))
    fit, expected = olley_pakes(reshape(holed)), olley_pakes(holed)
    assert fit.params.tolist() == pytest.approx(expected.params.tolist())
    assert (fit.n_exits, fit.n_pairs) == (expected.n_exits, expected.n_pairs)


def test_a_balanced_panel_warns_and_drops_the_correction():
    balanced = simulate_firms(200, exits=False)
    with pytest.warns(EstimationWarning, match="No firm exits"):
        fit = olley_pakes(balanced)
    assert fit.params.equals(olley_pakes(balanced, survival=False).params)


@pytest.mark.parametrize(
    ("change", "settings", "message"),
    [
        (lambda d: d, {"proxy": "invest"}, "no column 'invest'"),
        (lambda d: d, {"proxy": "k"}, "different columns"),
        (lambda d: d, {"degrees": (2, 2)}, "three positive"),
        (lambda d: d, {"capital": ["k", "i"]}, "one column"),
        (lambda d: d, {"time_controls": True}, "time_controls must be"),
        (lambda d: d, {"trim": 5}, "trim must be"),
        (lambda d: d, {"draws": 1}, "at least 2"),
        (lambda d: pd.concat([d, d.head(1)]), {}, "more than one row"),
        (lambda d: d.assign(i=-np.inf), {}, "infinite"),
        (lambda d: d.assign(i=np.nan), {}, "No row"),
        (lambda d: d.assign(year=5 * d["year"]), {}, "consecutively"),
        (lambda d: d.assign(l=d["k"] + d["i"]), {}, "collinear"),
        (lambda d: d.assign(k=1.0), {}, "must vary"),
    ],
)
def test_bad_input_is_explained(small, change, settings, message):
    with pytest.raises(InputError, match=message):
        olley_pakes(change(small), **settings)
