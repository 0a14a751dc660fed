"""The studies on the real files of tests/open-data.yaml."""

import pandas as pd
import pytest
from builds import ROOT, firmvol, planned_rules, scorecard

pytestmark = [pytest.mark.workflow, pytest.mark.xdist_group("open_data")]

CONFIG = ["--configfile", ROOT / "tests" / "open-data.yaml"]
PANELS = [
    "results/gsz/figures/uncertainty_stand_in.csv",
    "results/liu/production_function.parquet",
    "results/gourio/tables/table_2.csv",
]


@pytest.fixture(scope="module")
def results(shared, tmp_path_factory):
    folder = tmp_path_factory.mktemp("open_data")
    firmvol("run", "svar", "bertola_caballero", *PANELS, *CONFIG, "-d", folder)
    return folder / "results"


@pytest.mark.parametrize(
    ("claim", "expected", "margin"),
    [
        ("gsz.figure_2.investment_trough", -1.5, 0.1),
        ("gsz.figure_2.investment_trough_quarter", 6, 0),
        ("gsz.figure_3.trough_ratio", 1, 0.1),
        ("bertola_caballero.fitted_sd", 0.017, 0.001),
        ("bertola_caballero.r_squared", 0.36, 0.02),
    ],
)
def test_the_headline_numbers_agree_with_a_separate_calculation(results, claim, expected, margin):
    rows = scorecard(results / "gsz/scorecard_svar.csv")
    rows |= scorecard(results / "bertola_caballero/scorecard.csv")
    assert float(rows[claim]["value"]) == pytest.approx(expected, abs=margin)
    assert rows[claim]["data"] == "stand-in"


def test_the_var_has_all_eight_variables_and_the_fit_all_33_years(results):
    assert pd.read_csv(results / "gsz/figures/figure_2.csv")["response"].nunique() == 8
    years = pd.read_csv(results / "bertola_caballero/figures/figure_3.csv")["year"]
    assert list(years) == list(range(1954, 1987))


def test_a_few_real_stocks_track_the_dispersion_of_all_returns(results):
    series = pd.read_csv(results.parent / PANELS[0])
    assert series["cumulated"].corr(series["macro_uncertainty"]) > 0.8


def test_the_real_firm_panels_are_estimated(results):
    elasticities = pd.read_parquet(results.parent / PANELS[1]).loc["all"]
    assert 0.9 < elasticities["beta_k"] + elasticities["beta_l"] < 1.1
    assert "Hall and Hall" in (results / "gourio/tables/table_2.tex").read_text()
    assert "not built" not in (results.parent / PANELS[2]).read_text()


def test_real_stocks_take_over_from_the_stand_in_for_uncertainty(results):
    real = "gsz_firms={inputs: {stocks: nyse, factors: french_factors}}"
    plan = firmvol("run", "svar", *CONFIG, "-d", results.parent, "-n", "--config", real).stdout
    assert {"gsz_stock_volatility", "svar_estimate"} <= planned_rules(plan)
    assert "results/gsz/firms/uncertainty.parquet" in plan
