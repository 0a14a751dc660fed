"""The appendix's variables, the measures of volatility and the real rate, by hand and by truth."""

import numpy as np
import pandas as pd
import pytest

from firmvol.errors import InputError
from firmvol.measures.ledger import Ledger
from firmvol.numerics.panel_time import lag
from firmvol.studies.liu import needs, real_rates, regressions, volatility
from firmvol.studies.liu.sample import production_sample
from firmvol.studies.liu.sectors import sector

YEARS = pd.period_range("1990", "2003", freq="Y")
PRICES = {
    "gdp_deflator": pd.Series(125.0, YEARS),
    "investment_deflator": pd.Series(100 * 1.1 ** (YEARS.year.to_numpy() - 2000), YEARS),
    "wage_index": pd.Series(40_000.0, YEARS),
}
ACCOUNTS = {
    "sales": 500.0,
    "operating_income": 20.0,
    "employees": 2.0,
    "gross_capital": 300.0,
    "depreciation": 10.0,
    "accumulated_depreciation": 25.0,
    "investment": 33.0,
    "sic": 3560.0,
}


def accounts(firm, years=(2000, 2001), **changes):
    return pd.DataFrame({"firm": firm, "year": years, **ACCOUNTS, **changes})


def sample_of(annual, first=None, prices=PRICES):
    ledger = Ledger("test", len(annual))
    sample = production_sample(annual, prices, first, None, ledger)
    assert ledger.rows_left == len(sample)
    return sample, ledger.table().set_index("step")["dropped"]


def shock_panel(sigmas, firms, seed=0):
    """A balanced panel with one true volatility a year, and lasting differences in value."""
    rng, years = np.random.default_rng(seed), len(sigmas)
    return pd.DataFrame(
        {
            "firm": np.repeat(np.arange(firms), years),
            "year": np.tile(1970 + np.arange(years), firms),
            "shock": rng.normal(0, sigmas, (firms, years)).ravel(),
            "market_value": np.repeat(rng.uniform(1, 3, firms), years),
        }
    )


def test_a_market_value_of_zero_is_unknown_and_not_small():
    sample, _ = sample_of(accounts("A", market_value=0.0))
    assert sample["market_value"].isna().tolist() == [True]


def test_the_variables_are_the_appendixs():
    sample, _ = sample_of(accounts("A"), first=2001)
    expected = {"y": (20 + 80) / 1.25, "l": 2, "k": 300 * 1.1**2.5, "i": 33 / 1.1}
    assert np.exp(sample[list(expected)]).iloc[0].to_dict() == pytest.approx(expected)
    assert sample["age"].tolist() == [1]


def test_capital_older_than_the_index_takes_its_first_price():
    sample, _ = sample_of(accounts("A", accumulated_depreciation=900.0))
    assert np.exp(sample["k"]).tolist() == pytest.approx([300 * 1.1**10])


def test_every_filter_counts_what_it_drops():
    firms = [
        accounts("kept"),
        accounts("bank", sic=6020.0),
        accounts("utility", sic=4911.0),
        accounts("idle", investment=0.0),
        accounts("loss", operating_income=-90.0),
        accounts("gap", years=(2000, 2002)),
        accounts("late", years=(2004, 2005)),
    ]
    sample, dropped = sample_of(pd.concat(firms, ignore_index=True))
    assert sample["firm"].tolist() == ["kept"]
    assert dropped[dropped > 0].to_dict() == {
        "Financial firms (SIC 6000-6999)": 2,
        "Utilities (SIC 4900-4999)": 2,
        "Investment missing or not positive": 2,
        "Year not covered by gdp_deflator": 2,
        "Value added missing or not positive": 2,
        "No capital at the start of the year": 3,
    }


def test_ready_made_variables_need_no_prices_and_lacking_ones_are_named():
    real = {"real_output": 5.0, "real_capital": 7.0, "real_investment": 1.0, "employees": 2.0}
    annual = pd.DataFrame({"firm": "A", "year": [1982], **real})
    sample, _ = sample_of(annual, prices={})
    assert np.exp(sample[["y", "k", "i", "l"]]).iloc[0].tolist() == pytest.approx([5, 7, 1, 2])
    with pytest.raises(InputError, match="employees"):
        sample_of(annual.drop(columns="employees"))


REGISTER = pd.DataFrame(
    {
        "firm": "A",
        "year": [2000, 2001, 2002],
        "net_capital": [100.0, 121.0, 150.0],
        "investment": 33.0,
    }
)


@pytest.mark.parametrize(
    ("columns", "output", "labour"),
    [
        ({"value_added": 100.0, "employees": 2.0}, 80, 2),
        ({"value_added": 100.0, "wage_bill": 60.0}, 80, 1.5),
        ({"operating_income": -10.0, "wage_bill": 60.0, "employees": 2.0}, 40, 2),
    ],
)
def test_value_added_or_a_wage_bill_will_do(columns, output, labour):
    sample, _ = sample_of(REGISTER.assign(**columns))
    assert np.exp(sample[["y", "l"]]).iloc[0].tolist() == pytest.approx([output, labour])


@pytest.mark.parametrize(
    ("capital", "expected"), [("auto", [100, 0.9 * 100 + 30]), ("deflated", [100, 110])]
)
def test_net_capital_alone_gives_a_stock(capital, expected):
    annual = REGISTER.assign(value_added=100.0, employees=2.0)
    sample = production_sample(annual, PRICES, None, None, Ledger("test", 3), capital)
    assert np.exp(sample["k"]).tolist() == pytest.approx(expected)


def test_the_perpetual_inventory_starts_again_after_a_gap():
    annual = pd.concat([REGISTER, REGISTER.assign(year=[1995, 1996, 1997])])
    sample, _ = sample_of(annual.assign(value_added=100.0, employees=2.0))
    assert np.exp(sample.set_index("year")["k"][2001]) == pytest.approx(100)


def test_investment_is_implied_by_net_capital_and_depreciation():
    annual = REGISTER.drop(columns="investment").assign(value_added=9, employees=2, depreciation=12)
    sample, _ = sample_of(annual)
    assert np.exp(sample["i"].iloc[0]) == pytest.approx((21 + 12) / 1.1)


def test_the_needs_name_every_alternative_and_the_remedy_for_no_employees():
    with pytest.raises(InputError, match=r"labour \(employees, or wage_bill\).*`join`"):
        needs.choose_recipes(["value_added", "net_capital", "investment"])
    chosen = needs.choose_recipes(["value_added", "employees", "net_capital", "investment"])
    assert needs.series_needed(chosen) == ["gdp_deflator", "investment_deflator"]
    assert "perpetual inventory" in needs.in_words(chosen)
    assert needs.in_words(needs.choose_recipes(ACCOUNTS)) == ""
    with pytest.raises(InputError, match="gross_capital"):
        needs.choose_recipes(["value_added", "employees", "net_capital", "investment"], "gross")


def test_the_correction_gives_short_lived_firms_their_true_volatility():
    panel = shock_panel([0.2] * 24, firms=3000).rename(columns={"shock": "productivity"})
    panel = panel[(panel["firm"] < 1500) | (panel["year"] < 1974)].drop(columns="market_value")
    for corrected, expected in ((False, 0.2 * np.sqrt(2 / 3)), (True, 0.2)):
        found = volatility.productivity_volatility(panel, short_lived_correction=corrected)
        assert found.firms.query("firm >= 1500")["shock"].std() == pytest.approx(expected, rel=0.03)
    assert found.series["rolling_vw"].isna().all()
    assert "dispersion" in repr(found)


def test_sectors_follow_sic_and_technology_follows_naics():
    codes = [
        (5411, 445110, "consumer"),
        (2911, 324110, "manufacturing"),
        (2834, 325412, "health"),
        (3845, 334510, "technology"),
        (7372, np.nan, "technology"),
        (np.nan, 5415, "technology"),
        (7372, 513210, "technology"),
        (4841, 513210, "none"),
        (np.nan, np.nan, "none"),
    ]
    table = pd.DataFrame(codes, columns=["sic", "naics", "expected"])
    assert sector(table["sic"], table["naics"]).fillna("none").tolist() == list(table["expected"])


def test_the_measures_match_a_calculation_by_hand():
    panel = shock_panel([0.2] * 12, firms=3)
    panel["market_value"] *= np.random.default_rng(1).uniform(1, 2, len(panel))
    e, w = (panel[name].to_numpy().reshape(3, 12) for name in ("shock", "market_value"))
    found = volatility.volatility_measures(panel.sample(frac=1, random_state=0), fewest=3)
    changes = np.average(np.diff(e**2), axis=0, weights=w[:, :-1])
    expected = {
        "dispersion": e[:, -1].std(ddof=1),
        "cumulated_ew": (e[:, -1] ** 2 - e[:, 0] ** 2).mean(),
        "cumulated_vw": changes.sum(),
        "cumulated_vw_prior": np.average(np.diff(e**2)[:, 1:], axis=0, weights=w[:, :-2]).sum(),
        "rolling_ew": e[:, 2:].std(axis=1).mean(),
        "rolling_vw": np.average(e[:, 2:].std(axis=1), weights=w[:, -1]),
    }
    assert found.iloc[-1].to_dict() == pytest.approx(expected)
    assert found["rolling_ew"].first_valid_index() == 1979
    assert volatility.volatility_measures(panel, fewest=4).isna().all(axis=None)


def test_a_missing_year_breaks_windows_and_ends_the_cumulated_sum():
    panel = shock_panel([0.2] * 14, firms=3).query("year != 1975")
    found = volatility.volatility_measures(panel, fewest=2)
    assert found["rolling_ew"].isna().all()
    assert found["cumulated_ew"].last_valid_index() == 1974


def test_equation_1_and_the_measures_recover_a_rising_volatility():
    sigmas = np.linspace(0.1, 0.3, 40)
    panel = shock_panel(sigmas, firms=2000)
    omega = panel["shock"].to_numpy().reshape(2000, 40).copy()
    effects = np.random.default_rng(2).normal(0, 0.1, 2040)
    for t in range(1, 40):
        omega[:, t] += 0.7 * omega[:, t - 1] + effects[:2000] + effects[2000 + t]
    panel["productivity"] = omega.ravel()
    fit = volatility.autoregression(panel.assign(previous=lag(panel, "productivity")))
    found = volatility.volatility_measures(panel.assign(shock=fit.residuals), fewest=20)
    assert found["dispersion"].to_numpy()[1:] == pytest.approx(sigmas[1:], rel=0.1)
    rise = sigmas[-1] ** 2 - sigmas[1] ** 2
    assert found.iloc[-1].filter(like="cumulated").tolist() == pytest.approx([rise] * 3, rel=0.15)
    assert found["rolling_ew"].iloc[-1] == pytest.approx(sigmas[-10:].mean(), rel=0.1)


def test_weights_that_respond_to_shocks_drag_the_papers_sum_down():
    sigma, response, years = 0.2, 2.0, 21
    panel = shock_panel([sigma] * years, firms=5000)
    panel["market_value"] = np.exp(response * panel["shock"])
    last = volatility.volatility_measures(panel, fewest=20).iloc[-1]
    yearly_bias = (response * sigma**2) ** 2
    assert last["cumulated_vw"] == pytest.approx(-yearly_bias * (years - 1), rel=0.1)
    assert last["cumulated_vw_prior"] == pytest.approx(0, abs=0.01)


def test_composition_moves_dispersion_and_the_rolling_window_but_not_the_changes():
    panel = shock_panel([0.2] * 40, firms=1200)
    entry = 1955 + panel["firm"] % 55
    panel = panel[(panel["year"] - entry).between(0, 15)]
    found = volatility.composition_alone(panel, (0.1, 0.3), fewest=20, draws=10, seed=0)
    rise = found.iloc[-1] - found.bfill().iloc[0]
    assert min(rise["dispersion"], rise["rolling_ew"]) > 0.1
    assert abs(rise["cumulated_ew"]) < 0.01


def test_groups_are_each_years_thirds_and_founders_count_as_old():
    panel = shock_panel([0.1, 0.1], firms=900).assign(sic=2834.0, naics=np.nan)
    panel["shock"] *= panel["market_value"]
    panel["age"] = panel["year"] - 1970
    found = volatility.dispersion_by_group(panel, fewest=20).iloc[0]
    assert found[list(volatility.SIZES)].tolist() == pytest.approx([0.133, 0.2, 0.267], rel=0.12)
    assert found["old"] == found["health"] == volatility.dispersion(panel, 20).iloc[0]
    assert found[["young", "technology"]].isna().all()


def test_trimming_cuts_both_tails_of_each_year():
    panel = shock_panel([0.1, 5.0], firms=200).rename(columns={"shock": "productivity"})
    assert volatility.within_tails(panel, 0.05).groupby(panel["year"]).sum().tolist() == [180, 180]
    assert volatility.within_tails(panel, 0.0).all()


def test_expected_inflation_is_the_forecast_of_next_year_made_this_year():
    shocks = np.random.default_rng(0).normal(0, 0.01, 401)
    forecast, inflation = np.full(401, 0.03), np.full(401, 0.03)
    for t in range(1, 401):
        inflation[t] = forecast[t - 1] + shocks[t]
        forecast[t] = 0.03 + 0.7 * (inflation[t] - 0.03) + 0.3 * shocks[t]
    cpi = pd.Series(np.exp(inflation.cumsum()), pd.period_range("1700", periods=401, freq="Y"))
    expected = real_rates.expected_inflation(cpi, None, None)
    assert expected.index[[0, -1]].tolist() == [1701, 2100]
    assert (expected - forecast[1:]).std() < 0.0015
    with pytest.raises(InputError, match="10 years"):
        real_rates.expected_inflation(cpi, 2095, None)


def test_a_years_rate_is_decembers_or_the_mean_and_a_part_year_has_none():
    months = pd.Series(np.arange(1.0, 19), pd.period_range("2000-01", periods=18, freq="M"))
    assert real_rates.log_rate(months, "december").to_dict() == {2000: np.log1p(0.12)}
    assert real_rates.log_rate(months, "mean").to_dict() == {2000: np.log1p(0.065)}


def test_the_regressions_of_tables_1_and_3_are_least_squares():
    from scipy.stats import linregress

    rng = np.random.default_rng(0)
    sigma, rate = (pd.Series(rng.normal(size=30).cumsum(), range(1970, 2000)) for _ in range(2))
    table_1 = regressions.persistence(sigma)
    table_3 = regressions.rate_regressions(sigma, rate.to_frame("bill"))
    change = np.diff(sigma)
    for row, check in [
        (table_1.loc["level"], linregress(sigma.iloc[:-1], sigma.iloc[1:])),
        (table_1.loc["change"], linregress(change[:-1], change[1:])),
        (table_3.loc["bill"], linregress(change, np.diff(rate))),
    ]:
        assert (row["estimate"], row["std_error"]) == pytest.approx((check.slope, check.stderr))
    assert table_3.loc["reversed", "t"] == pytest.approx(table_3.loc["bill", "t"])
    assert np.isnan(regressions.trend(sigma.head(3))).all()


def test_a_trends_error_is_newey_and_wests():
    import statsmodels.api as sm

    series = pd.Series(np.random.default_rng(0).normal(size=40).cumsum(), range(1970, 2010))
    options = {"maxlags": regressions.TREND_LAGS}
    fit = sm.OLS(series, sm.add_constant(series.index / 10)).fit(cov_type="HAC", cov_kwds=options)
    assert regressions.trend(series) == pytest.approx((fit.params.iloc[1], fit.bse.iloc[1]))
