"""Every usual way to write a date gives the right day."""

import numpy as np
import pandas as pd
import pytest

from firmvol.data.formats.dates import parse_dates
from firmvol.errors import InputError

WHERE = "t.csv, column 'date',"


@pytest.mark.parametrize(
    ("cell", "day"),
    [
        *((cell, "1999-12-31") for cell in (19991231, 19991231.0, "12/31/1999", "31/12/99")),
        *((cell, "1999-12-31") for cell in ("31DEC1999", "31-Dec-99", "December 31, 1999")),
        *((cell, "1999-12-31") for cell in ("1999-12-31T23:00:00Z", "31DEC1999:00:00:00")),
        *((cell, "1999-10-01") for cell in ("1999Q4", "1999:q4", "Q4 1999")),
        *((cell, "1999-12-01") for cell in ("1999-12", "1999m12", 199912, "Dec 1999")),
        ("19991231.0", "1999-12-31"),
        (1999, "1999-01-01"),
        ("7/31/63", "1963-07-31"),
    ],
)
def test_spellings(cell, day):
    assert parse_dates([cell], where=WHERE)[0] == pd.Timestamp(day)


@pytest.mark.parametrize(("order", "count"), [("sas", 14609), ("stata", 14609), ("excel", 36525)])
def test_a_count_of_days_needs_its_package(order, count):
    with pytest.raises(InputError, match="date_order"):
        parse_dates([count], where=WHERE)
    assert parse_dates([count], where=WHERE, order=order)[0] == pd.Timestamp("1999-12-31")


@pytest.mark.parametrize("form", ["%d/%m/%Y", "%m/%d/%Y", "%d%b%Y", "%Y%m%d"])
def test_random_days_come_back(form):
    days = pd.to_datetime(np.random.default_rng(0).integers(-15_000, 20_000, 500), unit="D")
    assert parse_dates(days.strftime(form), where=WHERE).tolist() == list(days)


@pytest.mark.parametrize("form", ["%d/%m/%Y", "%m/%d/%Y"])
def test_years_of_month_starts_are_not_ambiguous(form):
    months = pd.date_range("1990-01-01", "1995-12-01", freq="MS")
    assert parse_dates(months.strftime(form), where=WHERE).tolist() == list(months)


def test_missing_cells_stay_missing():
    assert parse_dates(["", None, "NA", "1999"], where=WHERE).isna().tolist() == [1, 1, 1, 0]


@pytest.mark.parametrize("bad", ["1999-02-30", "soon", "13/31/1999", "7305"])
def test_an_impossible_date_is_quoted_with_its_row(bad):
    with pytest.raises(InputError, match=rf"t.csv, column 'date'.*row 8 \('{bad}'\)"):
        parse_dates(pd.Series(["1999-12-31", bad], index=[7, 8]), where=WHERE)
