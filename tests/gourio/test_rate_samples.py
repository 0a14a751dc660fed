"""Rates, samples and long-run measures on panels small enough to work out by hand."""

import numpy as np
import pandas as pd
import pytest

from firmvol.errors import InputError
from firmvol.measures import trends_cycles
from firmvol.measures.ledger import Ledger
from firmvol.models.gourio.accounts import three_year_growth
from firmvol.studies.gourio import sales
from firmvol.studies.gourio.sample import Samples, select, with_rates

PERIODS = {"balanced": (2001, 2005), "unbalanced": (2000, 2005)}


@pytest.fixture
def accounts():
    """Capital doubles each year. Firm B has one outlying year, and firm C lacks 2002."""
    index = pd.MultiIndex.from_product([list("ABC"), range(2000, 2006)], names=["firm", "year"])
    capital = pd.Series(np.tile(2.0 ** np.arange(6), 3), index)
    frame = pd.DataFrame({"net_capital": capital, "investment": 0.6 * capital})
    frame["operating_income"] = 0.25 * capital
    frame.loc[("B", 2003), "operating_income"] = 100
    return frame.drop(("C", 2002)).reset_index()


@pytest.mark.parametrize(("capital", "rate"), [("opening", 1.2), ("closing", 0.6)])
def test_rates_and_growth_use_the_chosen_stock(accounts, capital, rate):
    firms = with_rates(accounts, Samples(capital=capital))
    assert firms.investment_rate.dropna().to_numpy() == pytest.approx(rate)
    assert three_year_growth(firms, 0.2).dropna().to_numpy() == pytest.approx(np.log(8))


def test_without_a_stock_growth_accumulates_the_investment_rate(accounts):
    ratios = with_rates(accounts, Samples())[["firm", "year", "investment_rate", "profit_rate"]]
    growth = three_year_growth(with_rates(ratios, Samples()), delta=0.2)
    assert growth.dropna().to_numpy() == pytest.approx([np.log(8)] * 6)


@pytest.mark.parametrize(
    ("name", "outliers", "rows"),
    [
        ("unbalanced", "firms", {"A": 5, "C": 3}),
        ("unbalanced", "years", {"A": 5, "B": 4, "C": 3}),
        ("balanced", "years", {"A": 5}),
    ],
)
def test_samples_follow_the_outlier_rule_and_count_every_row(accounts, name, outliers, rows):
    samples, ledger = Samples(**PERIODS, outliers=outliers), Ledger("Sample", len(accounts))
    sample = select(with_rates(accounts, samples), name, samples, ledger)
    assert sample.firm.value_counts().to_dict() == rows
    assert ledger.rows_left == len(sample)


def test_missing_columns_are_named(accounts):
    with pytest.raises(InputError, match="columns operating_income, or"):
        with_rates(accounts.drop(columns="operating_income"), Samples())


def test_a_random_walks_correlations_follow_its_variance_and_its_paths_name_no_firm():
    rng = np.random.default_rng(0)
    log_sales = pd.DataFrame(rng.standard_normal((6, 20_000)).cumsum(axis=0))
    assert sales.autocorrelations(log_sales)[5] == pytest.approx(6**-0.5, abs=0.02)
    paths = sales.anonymous_paths(log_sales, rng)
    assert list(paths) == ["Firm A", "Firm B", "Firm C", "Firm D"]
    assert (paths.iloc[0] == 0).all()


def test_volatility_needs_a_full_centred_window(accounts):
    firms = accounts.assign(profit_rate=accounts.year * accounts.firm.map({"A": 1, "B": 2, "C": 9}))
    medians = sales.median_volatility(firms, half_window=1).profit_rate
    assert medians.to_dict() == pytest.approx({2001: 1.5, 2002: 1.5, 2003: 1.5, 2004: 2})


def test_trends_humps_and_cycles_of_known_series():
    years = pd.Series(np.arange(11.0), index=range(1990, 2001))
    assert trends_cycles.trend_change(3 * years) == pytest.approx(30)
    assert trends_cycles.hump(-((years - 5) ** 2)) == pytest.approx(25)
    assert trends_cycles.hump(np.sqrt(years)) < 0
    gdp = np.exp(0.03 * years).set_axis(pd.period_range("1990", "2000", freq="Y"))
    assert trends_cycles.output_cycle(gdp, 100).to_numpy() == pytest.approx(0, abs=1e-9)
