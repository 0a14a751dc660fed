"""Sales growth by size class, on panels whose answers are known."""

import numpy as np
import pandas as pd
import pytest

from firmvol.errors import InputError
from firmvol.measures.recessions import in_recession
from firmvol.studies.li_weinberg import size_classes

QUARTERS = pd.period_range("1970Q1", "1999Q4", freq="Q", name="quarter")


def one_quarter(last_sales, sales):
    return pd.DataFrame({"quarter": QUARTERS[0], "last_sales": last_sales, "sales": sales})


def test_the_firms_that_made_a_third_of_sales_are_small():
    growth = size_classes.growth_by_size(one_quarter([20, 60, 10], [22, 54, 14])).iloc[0]
    assert growth.small == pytest.approx(100 * np.log(36 / 30))
    assert growth.large == pytest.approx(100 * np.log(54 / 60))


def test_a_large_firm_that_collapses_does_not_raise_small_firms_sales():
    growth = size_classes.growth_by_size(one_quarter([10, 20, 30, 30], [10, 20, 30, 1])).iloc[0]
    assert growth.small == 0
    assert growth.large == pytest.approx(100 * np.log(31 / 60))


def test_a_firm_without_sales_in_the_quarter_before_is_left_out_and_the_rest_counted():
    firms = one_quarter([10, 20, 60, np.nan], [10, 20, 60, 5])
    assert size_classes.growth_by_size(firms).iloc[0].tolist() == [0, 0, 3]


@pytest.mark.parametrize("seed", range(3))
def test_each_class_s_sensitivity_to_the_cycle_is_recovered_in_any_row_order(seed):
    rng = np.random.default_rng(seed)
    cycle = rng.normal(0, 0.02, len(QUARTERS))
    size, loading = np.repeat([1.0, 10.0], [200, 40]), np.repeat([2.0, 0.5], [200, 40])
    log_growth = np.outer(cycle, loading) + rng.normal(0, 0.02, (len(cycle), len(size)))
    firms = pd.DataFrame(
        {
            "quarter": QUARTERS.repeat(len(size)),
            "last_sales": np.tile(size, len(cycle)),
            "sales": (size * np.exp(log_growth)).ravel(),
        }
    )
    growth = size_classes.growth_by_size(firms)
    slopes = np.polyfit(100 * cycle, growth[["small", "large"]], 1)[0]
    np.testing.assert_allclose(slopes, [2.0, 0.5], atol=0.05)
    shuffled = size_classes.growth_by_size(firms.sample(frac=1, random_state=seed))
    pd.testing.assert_frame_equal(shuffled, growth)


def test_growth_of_given_series_never_bridges_a_missing_quarter():
    sales = pd.Series([100, 110, 150, 165], QUARTERS[[0, 1, 3, 4]])
    growth = size_classes.log_growth(sales)
    np.testing.assert_allclose(growth, 100 * np.log([1.1, np.nan, np.nan, 1.1]))


@pytest.mark.parametrize(
    ("series", "message"),
    [
        (pd.Series([1.0, -2.0], QUARTERS[:2]), "is -2 in 1970Q2"),
        (pd.Series([1.0, 2.0], pd.period_range("1970", "1971", freq="Y")), "is annual"),
        (pd.Series([], QUARTERS[:0], float), "small_firm_sales, which has no"),
    ],
)
def test_growth_rates_and_annual_or_absent_series_are_refused(series, message):
    with pytest.raises(InputError, match=message):
        size_classes.log_growth(series.rename("small_firm_sales"))


def test_trend_and_season_are_no_part_of_the_cycle():
    seasonal = pd.DataFrame({"small": 3.0 + QUARTERS.quarter, "large": 1.0}, index=QUARTERS)
    np.testing.assert_allclose(size_classes.cyclical(seasonal), 0, atol=1e-12)
    with pytest.raises(InputError, match="known in 5 quarters"):
        size_classes.cyclical(seasonal.head())


def test_smoothing_keeps_a_line_and_a_gap_and_damps_a_zigzag():
    line = np.arange(len(QUARTERS), dtype=float)
    growth = pd.DataFrame({"small": line, "large": (-1) ** line}, index=QUARTERS)
    growth.iloc[50, 0] = np.nan
    smooth = size_classes.smoothed(growth)
    np.testing.assert_allclose(smooth.small, growth.small, atol=1e-8)
    assert smooth.large.iloc[5:-5].abs().max() < 0.1


def test_a_known_recession_is_recovered_and_one_cut_off_by_the_sample_is_left_out():
    growth = pd.DataFrame(0.0, index=QUARTERS, columns=["small", "large"])
    growth.loc["1974Q1":"1975Q1"] = [-3.0, -1.0]
    seventies = growth.loc["1972Q1":"1979Q4"]
    assert size_classes.recession_gap(seventies, in_recession(seventies.index)) == -2

    windows = size_classes.around_peaks(growth, ["1969-12", "1973-11", "1990-07"], 2, 6)
    assert list(windows.index.unique("peak").astype(str)) == ["1973Q4", "1990Q3"]
    level = size_classes.mean_response(windows).level.small
    np.testing.assert_allclose(level, [0, 0, 0, -1.5, -3, -4.5, -6, -7.5, -7.5])
