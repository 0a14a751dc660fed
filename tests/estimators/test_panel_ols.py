import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from linearmodels import PanelOLS

from firmvol import panel_ols
from firmvol.errors import InputError
from firmvol.estimators import absorb
from firmvol.estimators.results import EstimationWarning

CASES = [
    "petersen_pooled",
    "grunfeld_twoway",
    "grunfeld_firm_trends",
    "abdata_three_effects",
    "abdata_firm_trends",
]
SPEC = {"effects": ["firm", "year"], "trend": ("firm", "year"), "cluster": ["firm", "year"]}


def unbalanced_panel(seed=0, firms=60, years=25):
    rng = np.random.default_rng(seed)
    firm, year = np.divmod(np.arange(firms * years), years)
    nuisance = rng.normal(size=(3, firms + years))
    hidden = nuisance[0, firm] + 0.2 * nuisance[1, firm] * year + nuisance[2, year]
    a, b = hidden + rng.normal(size=(2, len(firm)))
    y = 0.5 * a - b + 3 * hidden + rng.normal(size=len(firm))
    data = pd.DataFrame({"firm": firm, "year": 1990 + year, "a": a, "b": b, "y": y})
    return data.sample(frac=0.7, random_state=seed)


@pytest.mark.parametrize("directly", [True, False])
@pytest.mark.parametrize("name", CASES)
def test_each_oracle_is_matched_by_both_solvers(shared, oracles, monkeypatch, name, directly):
    monkeypatch.setattr(absorb, "MOST_LEVELS_SOLVED_DIRECTLY", 1000 if directly else 0)
    spec, expected = oracles[name]["spec"], oracles[name]["values"]
    data = pd.read_csv(shared / "oracles" / oracles[name]["data"])
    if "derived" in spec:
        data["cohort"] = data.groupby("id")["year"].transform("min")
    model = (data, spec["y"], spec["x"], spec["fixed_effects"])
    trend = spec["trends"] and (spec["trends"]["by"], spec["trends"]["time"])
    fit = panel_ols(*model, trend)
    assert fit.nobs == expected["n_obs"]
    assert fit.params.to_dict() == pytest.approx(expected["coef"], rel=1e-7)
    if directly:
        assert fit.rank == expected["rank"]
        assert fit.std_errors.to_dict() == pytest.approx(expected["se_iid"], rel=1e-7)
    for ways, errors in expected["clustered"].items():
        raw = panel_ols(*model, trend, cluster=ways.split("+"), small_sample=False)
        assert raw.std_errors.to_dict() == pytest.approx(errors["se_raw"], rel=1e-7)


@pytest.mark.parametrize("cluster", [["firm"], ["year"], ["firm", "year"]])
@pytest.mark.parametrize("effects", [["firm"], ["year"], ["firm", "year"]])
def test_estimates_and_clustered_errors_equal_those_of_linearmodels(effects, cluster):
    data = unbalanced_panel(firms=30, years=15).set_index(["firm", "year"])
    ours = panel_ols(data, "y", ["a", "b"], effects, cluster=cluster, small_sample=False)
    model = PanelOLS(
        data["y"],
        data[["a", "b"]],
        entity_effects="firm" in effects,
        time_effects="year" in effects,
    )
    ways = {"cluster_entity": "firm" in cluster, "cluster_time": "year" in cluster}
    theirs = model.fit(
        cov_type="clustered", debiased=False, auto_df=False, count_effects=False, **ways
    )
    assert ours.params.to_numpy() == pytest.approx(theirs.params, rel=1e-8)
    assert ours.covariance.to_numpy() == pytest.approx(theirs.cov.to_numpy(), rel=1e-7)


def test_fit_effects_and_exclusion_test_equal_those_of_explicit_dummies():
    data = unbalanced_panel()
    ours = panel_ols(data, "y", ["a", "b"], ["firm", "year"])
    dense = smf.ols("y ~ a + b + C(firm) + C(year)", data).fit()
    assert ours.r_squared_adjusted == pytest.approx(dense.rsquared_adj)
    assert ours.exclusion_test(["a", "b"]) == pytest.approx(dense.f_test("a = 0, b = 0").fvalue)
    assert ours.conf_int().loc["a"].to_numpy() == pytest.approx(dense.conf_int().loc["a"])
    for name, levels in (("year", (1990, 2000)), ("firm", (0, 7))):
        gap = ours.effects[name][levels[1]] - ours.effects[name][levels[0]]
        assert gap == pytest.approx(dense.params[f"C({name})[T.{levels[1]}]"])
    bare = smf.ols("y ~ C(firm) + C(year)", data).fit()
    assert ours.r_squared_within == pytest.approx(1 - dense.ssr / bare.ssr)


@pytest.mark.parametrize("longest_spell", [5, 60], ids=["sparse", "dense"])
@pytest.mark.parametrize("directly", [True, False])
def test_residuals_equal_those_of_explicit_trends_when_firms_come_and_go(
    monkeypatch, longest_spell, directly
):
    """With gaps, repeated rows, a third effect, and firm effects that dwarf everything else."""
    monkeypatch.setattr(absorb, "MOST_LEVELS_SOLVED_DIRECTLY", 1000 if directly else 0)
    monkeypatch.setattr(absorb, "_BLOCK", 7)
    rng = np.random.default_rng(longest_spell)
    firm = rng.integers(100, size=100 * longest_spell)
    year = rng.integers(250, size=100)[firm] + rng.integers(longest_spell, size=len(firm))
    groups = [pd.factorize(c)[0] for c in (firm, year, rng.integers(4, size=len(firm)))]
    dummies = [np.eye(codes.max() + 1)[codes] for codes in groups]
    design = np.hstack([*dummies, dummies[0] * year[:, None] / 100])
    noise = rng.normal(size=(len(firm), 2))
    coefficients, _, rank, _ = np.linalg.lstsq(design, noise, rcond=1e-10)
    columns = noise + 1e4 * np.sin(firm)[:, None]
    absorbed = absorb.absorb(columns, groups, year.astype(float))
    assert columns == pytest.approx(noise - design @ coefficients, abs=1e-5)
    assert absorbed.rank == rank if directly else absorbed.rank >= rank


@pytest.mark.parametrize(
    ("cluster", "charged"), [("firm", 25), ("year", 60), (["firm", "year"], 1)]
)
def test_the_small_sample_factor_leaves_out_nested_effects(cluster, charged):
    data = unbalanced_panel()
    raw, scaled = (
        panel_ols(data, "y", ["a", "b"], ["firm", "year"], cluster=cluster, small_sample=small)
        for small in (False, True)
    )
    g, n = min(raw.n_clusters.values()), len(data)
    factor = g / (g - 1) * (n - 1) / (n - 2 - charged)
    assert scaled.std_errors.to_numpy() == pytest.approx(raw.std_errors * np.sqrt(factor))


def test_intervals_cover_the_truth_with_trends():
    fits = [
        panel_ols(unbalanced_panel(seed), "y", ["a", "b"], **SPEC | {"cluster": "firm"})
        for seed in range(100)
    ]
    covered = [fit.conf_int().loc["a"].sub(0.5).prod() < 0 for fit in fits]
    assert np.mean([fit.params["a"] for fit in fits]) == pytest.approx(0.5, abs=0.01)
    assert 0.89 < np.mean(covered) < 1


@pytest.mark.parametrize("ids", [str, float, "category"])
def test_row_order_and_the_type_of_the_ids_change_nothing(ids):
    data = unbalanced_panel()
    other = data.sort_values("y").astype({"firm": ids})
    other["year"] = pd.PeriodIndex(other["year"].astype(str), freq="Y")
    fit, again = (panel_ols(frame, "y", ["a", "b"], **SPEC) for frame in (data, other))
    assert again.params.to_numpy() == pytest.approx(fit.params, rel=1e-10)
    assert again.std_errors.to_numpy() == pytest.approx(fit.std_errors, rel=1e-10)


def test_singletons_and_missing_rows_are_counted_and_change_nothing():
    data = unbalanced_panel()
    extra = pd.DataFrame({"firm": [98, 99, 1], "year": 1995, "a": [1, 2, np.nan], "b": 1, "y": 5})
    fit, padded = (panel_ols(frame, "y", "a", **SPEC) for frame in (data, pd.concat([data, extra])))
    assert (padded.n_singletons, padded.n_missing) == (2, 1)
    assert "2 singletons" in repr(padded)
    assert padded.std_errors["a"] == pytest.approx(fit.std_errors["a"])


def test_collinear_regressors_are_dropped_with_a_warning():
    data = unbalanced_panel().eval("sum = a + b").eval("size = 0.1 * firm").assign(flat=0.1)
    with pytest.warns(EstimationWarning, match="size, sum, flat"):
        fit = panel_ols(data, "y", ["size", "a", "b", "sum", "flat"], **SPEC)
    assert fit.params.to_dict() == pytest.approx(
        dict(panel_ols(data, "y", ["a", "b"], **SPEC).params)
    )


def test_an_indefinite_two_way_covariance_is_repaired_with_a_warning():
    data = unbalanced_panel(firms=4, years=4)
    data = data.assign(c=data["a"] ** 2, d=data["b"] ** 2)
    with pytest.warns(EstimationWarning, match="eigenvalues"):
        fit = panel_ols(data, "y", ["a", "b", "c", "d"], cluster=["firm", "year"])
    assert np.linalg.eigvalsh(fit.covariance).min() > -1e-12
    assert (fit.std_errors > 0).all()


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"x": ["aa"]}, "Did you mean 'a'"),
        ({"x": ["text"]}, "not numeric"),
        ({"x": ["log_zero"]}, "infinite"),
        ({"cluster": "text"}, "at least two clusters"),
        ({"effects": "firm*year"}, "Nothing is left"),
        ({"trend": "firm"}, "two columns"),
        ({"y": ["y"]}, "single label"),
    ],
)
def test_bad_specifications_are_refused(changed, message):
    data = unbalanced_panel().assign(text="t", log_zero=-np.inf)
    with pytest.raises(InputError, match=message):
        panel_ols(data, **{"y": "y", "x": ["a"]} | changed)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda data: pd.concat([data, data["a"]], axis=1), "several columns named 'a'"),
        (lambda data: data.to_numpy(), "must be a pandas DataFrame"),
    ],
)
def test_a_table_of_the_wrong_shape_is_refused_with_the_remedy(spoil, message):
    with pytest.raises(InputError, match=message):
        panel_ols(spoil(unbalanced_panel()), "y", "a", "firm")


def test_names_may_be_given_as_an_index():
    data = unbalanced_panel()
    fit = panel_ols(data, "y", data.columns[2:4], data.columns[:2], cluster=data.columns[:1])
    expected = panel_ols(data, "y", ["a", "b"], ["firm", "year"], cluster="firm")
    assert fit.std_errors.equals(expected.std_errors)
