"""Lags and windows follow the calendar, and the ledger counts every row."""

import numpy as np
import pandas as pd
import pytest

from firmvol.errors import InputError
from firmvol.measures.ledger import Ledger
from firmvol.numerics.panel_time import age, difference, lag, lead, present_throughout, window

NAN = np.nan
PANEL = pd.DataFrame(
    {"firm": list("AAABB"), "year": [2000, 2001, 2003, 2004, 2005], "x": [1, 2, 4, 10, 30]}
)


def test_neither_a_gap_nor_another_firm_is_bridged():
    np.testing.assert_array_equal(lag(PANEL, "x"), [NAN, 1, NAN, NAN, 10])
    np.testing.assert_array_equal(lag(PANEL, "x", 2), [NAN, NAN, 2, NAN, NAN])
    np.testing.assert_array_equal(lead(PANEL, "x"), [2, NAN, NAN, 30, NAN])
    np.testing.assert_array_equal(difference(PANEL, "x"), [NAN, 1, NAN, NAN, 20])
    assert age(PANEL).tolist() == [0, 1, 3, 0, 1]
    assert present_throughout(PANEL, 2000, 2001).tolist() == [1, 1, 0, 0, 0]
    assert not present_throughout(PANEL, 2000, 2003).any()


@pytest.mark.parametrize("seed", range(5))
def test_windows_match_looking_each_value_up(seed):
    rng = np.random.default_rng(seed)
    quarters = pd.period_range("1969Q1", periods=12, freq="Q")
    panel = pd.MultiIndex.from_product([range(6), quarters], names=["id", "q"]).to_frame()
    panel = panel.assign(x=rng.random(72)).sample(frac=0.7, random_state=rng).set_axis([0] * 50)
    known = {(row.id, row.q): row.x for row in panel.itertuples()}
    expected = [[known.get((i, q + k), NAN) for k in range(-13, 4)] for i, q in known]
    np.testing.assert_array_equal(window(panel, "x", -13, 3, firm="id", time="q"), expected)


@pytest.mark.parametrize(
    ("years", "message"),
    [
        ([2000, 2000, 2001, 2000, 2001], "more than one row for firm A in year 2000"),
        ([2000, NAN, 2001, 2000, 2001], "missing values"),
        (pd.date_range("2000", periods=5), "to_period"),
    ],
)
def test_a_bad_time_column_is_refused(years, message):
    with pytest.raises(InputError, match=message):
        lag(PANEL.assign(year=years), "x")


def test_the_ledger_adds_up_and_explains_an_empty_sample():
    ledger = Ledger("Sample", len(PANEL))
    rows = ledger.keep(PANEL, lag(PANEL, "x").astype("Float64") > 0, "No lag")
    assert ledger.table().to_numpy().tolist() == [["Rows read", 0, 5], ["No lag", 3, 2]]
    ledger.keep(rows, rows["x"] > 99, "Small")
    with pytest.raises(InputError, match=r"Sample: the sample is empty.*No lag: 3; Small: 2"):
        ledger.require_rows()
