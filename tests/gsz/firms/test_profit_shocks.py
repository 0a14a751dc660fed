import numpy as np
import pandas as pd
import pytest

from firmvol import panel_ols
from firmvol.estimators.two_way_bootstrap import firm_weights, within_cross_products
from firmvol.measures.industries import sector, three_digits
from firmvol.measures.ledger import Ledger
from firmvol.studies.gsz.profit_shocks import fit_sectors, profit_uncertainty, sales_sample
from firmvol.studies.gsz.regressions import effect_of_rise

QUARTERS = pd.period_range("1980Q1", periods=80, freq="Q", name="quarter")
VOLATILITY = pd.Series(0.08 * np.exp(0.3 * np.sin(np.arange(80) / 6)), QUARTERS)


def fitted(n, seed):
    """Returns to scale 0.85, persistence 0.8, and larger shocks each fourth quarter."""
    rng = np.random.default_rng(seed)
    scale = VOLATILITY.to_numpy() * np.where(QUARTERS.quarter == 4, 1.5, 1)
    u = scale[:, None] * rng.standard_normal((80, n))
    for t in range(1, 80):
        u[t] += 0.8 * u[t - 1]
    capital = rng.normal(0, 0.05, (80, n)).cumsum(axis=0)
    gamma, naics = 0.3 * 0.85 / (1 - 0.7 * 0.85), rng.choice([333900, 334413, 445110], n)
    seasons = rng.normal(0, 0.05, (4, n))[QUARTERS.quarter - 1]
    sales = gamma * np.roll(capital, 1, axis=0) + seasons + u + rng.normal(0, 0.05, (80, 1))
    index = pd.MultiIndex.from_product([QUARTERS, range(n)], names=["quarter", "firm"])
    columns = {"sales": sales, "net_capital": capital}
    accounts = pd.DataFrame({name: np.exp(x).ravel() for name, x in columns.items()}, index)
    accounts = accounts.assign(naics=np.tile(naics, 80)).reset_index()
    table, shocks = fit_sectors(sales_sample(accounts, Ledger("", 80 * n)), 0.3, 200, rng)
    return table.set_index("sector"), shocks


def test_intervals_cover_the_returns_to_scale_and_the_persistence():
    tables = pd.concat(fitted(150, seed)[0] for seed in range(25))
    truths = {"Durables": 0.85, "Retail": 0.85, "Average": 0.85, "Persistence without bias": 0.8}
    truth = tables.index.map(truths)
    covered = (tables["lower"] < truth) & (truth < tables["upper"])
    assert covered[list(truths)].mean() > 0.88
    means = tables["estimate"].groupby("sector").mean()
    assert means[list(truths)].to_dict() == pytest.approx(truths, abs=0.015)
    assert means["Persistence"] < 0.785


def test_profit_uncertainty_follows_the_true_volatility_without_its_seasons():
    series = profit_uncertainty(fitted(1500, seed=0)[1])
    assert series.corr(VOLATILITY) > 0.95
    by_season = (series / VOLATILITY).dropna().groupby(lambda quarter: quarter.quarter).mean()
    assert by_season.max() / by_season.min() < 1.03


def test_the_fast_bootstrap_equals_refitting_each_resample():
    rng = np.random.default_rng(0)
    firm, period = np.divmod(rng.choice(12 * 9, 60, replace=False), 9)
    data = pd.DataFrame(rng.normal(size=(60, 2)), columns=["x", "y"]).assign(firm=firm, t=period)
    weights = firm_weights(12, 5, rng)
    products = within_cross_products(data[["x", "y"]].to_numpy(), firm, period, weights)
    for counts, product in zip(weights.astype(int), products, strict=True):
        drawn = np.repeat(np.arange(12), counts)
        resample = pd.concat(data[firm == old].assign(firm=new) for new, old in enumerate(drawn))
        slope = panel_ols(resample, "y", "x", ["firm", "t"]).params["x"]
        assert product[0, 1] / product[0, 0] == pytest.approx(slope, rel=1e-6)


def test_naics_codes_of_any_length_find_their_sector():
    codes = pd.Series([21, 3219, 325412, 327, 100000, 522110, np.nan])
    assert list(sector(codes).fillna("")) == [
        "Mining",
        "Durables",
        "Nondurables",
        "Durables",
        "",
        "",
        "",
    ]
    assert list(three_digits(codes)[:5]) == [21, 321, 325, 327, 100]


@pytest.mark.parametrize(
    ("elasticity", "rise", "means", "quoted"),
    [(0.730, 10, (29.9, 202), 50), (-0.206, 1, (2.11, 19), -1.9), (-0.630, 10, (30.1, 19), -4.0)],
)
def test_the_papers_own_estimates_give_the_magnitudes_that_it_quotes(
    elasticity, rise, means, quoted
):
    assert effect_of_rise(elasticity, rise, *means) == pytest.approx(quoted, rel=0.03)
