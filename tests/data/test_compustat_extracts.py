"""Files in Compustat's layout give one right row per firm and period."""

from itertools import permutations
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from firmvol.errors import InputError

ANNUAL = "GVKEY,datadate,fyear,indfmt,datafmt,popsrc,consol,curcd,sale"
OTHER_YEAR = "001004,19981231,1998,INDL,STD,D,C,USD,90"


def extract(write, *rows, header=ANNUAL):
    return write("funda.csv", "\n".join([header, *rows]) + "\n")


def test_duplicates_are_resolved_the_same_way_in_any_order(read, write):
    rivals = [
        "1004,19991231,1999,INDL,SUMM_STD,D,C,USD,1\n1004,19991231,1999,FS,STD,D,C,USD,2",
        "001004,19990630,1999,INDL,STD,D,C,USD,3",
        "1004,19991231,1999,INDL,STD,D,C,USD,100\n001004,19991231,1999,INDL,STD,D,C,USD,100",
    ]
    for order in permutations(rivals):
        built = read("annual", extract(write, *order, OTHER_YEAR))
        assert built.rows[["firm", "year", "sales"]].to_numpy().tolist() == [
            ["1004", 1998, 90],
            ["1004", 1999, 100],
        ]
        assert built.dropped == {
            "indfmt is not INDL": 1,
            "datafmt is not STD": 1,
            "Exact repeat of another row": 1,
            "Earlier report for the year": 1,
        }
    assert built.source.kind == "original"


def test_investment_is_gourios_item_30_where_the_extract_has_it(read, write):
    rows = [f"{OTHER_YEAR},7,6", "001004,19991231,1999,INDL,STD,D,C,USD,100,9,"]
    built = read("annual", extract(write, *rows, header=f"{ANNUAL},capx,capxv"))
    assert built.rows["investment"].tolist() == [6, 9]


def test_other_currencies_are_dropped_unless_asked_for(read, write):
    path = extract(
        write,
        OTHER_YEAR,
        "1004,19991231,1999,INDL,STD,D,C,USD,100",
        "2000,19991231,1999,INDL,STD,D,C,CAD,7",
    )
    assert read("annual", path).dropped == {"curcd is not USD": 1}
    assert len(read("annual", path, currency=None).rows) == 3
    with pytest.raises(InputError, match=r"funda.csv: the sample is empty.*curcd is not EUR: 3"):
        read("annual", path, currency="EUR")


def test_a_year_ending_by_may_bears_the_previous_number(read, write):
    path = extract(write, "1,2000-05-31,5", "2,2000-06-30,6", header="gvkey,datadate,sale")
    assert read("annual", path).rows["year"].tolist() == [1999, 2000]


def test_one_report_listed_under_two_years_counts_for_the_later(read, write):
    rows = ["1,2000-06-30,2000,5", "1,2000-06-30,1999,5", "1,2001-06-30,2001,6"]
    built = read("annual", extract(write, *rows, header="gvkey,datadate,fyear,sale"))
    assert built.rows["year"].tolist() == [2000, 2001]


def test_items_are_combined_and_lacking_ones_are_named(read, write):
    header = "gvkey,fyear,dlc,dltt,csho,prcc_f,ppegt,ppent,sich,sic,emp"
    built = read(
        "annual",
        extract(write, "1,1999,1,2,3,4,9,5,,2000,", "1,2000,1,,3,5,9,4,3000,2000,", header=header),
    )
    np.testing.assert_array_equal(
        built.rows[["debt", "market_value", "accumulated_depreciation", "sic"]],
        [[3, 12, 4, 2000], [np.nan, 15, 5, 3000]],
    )
    assert {"employees", "sales"} <= set(built.record["absent"])


def test_listing_follows_the_link_dates(read, write):
    links = write("links.csv", "gvkey,lpermno,linkdt,linkenddt\n001004,7,19990101,E\n")
    path = extract(write, OTHER_YEAR, "1004,19991231,1999,INDL,STD,D,C,USD,100")
    assert read("annual", path, links_path=links).rows["listed"].tolist() == [0, 1]


@pytest.mark.parametrize(
    ("rows", "header", "message"),
    [
        (["1,1999,5", "1,2000,6"], "tic,fyear,sale", "no column for 'firm'.*'gvkey'"),
        (["1,1999,5", "1,2000,six"], "gvkey,fyear,sale", r"column 'sale'.*row 3 \('six'\)"),
        (["1,1999,5", "1,2000,6", "1,1999,7"], "gvkey,fyear,sale", "rows 2 and 4.*'sales'.*indfmt"),
        (["1,1999,5", "2,1999,6"], "gvkey,fyear,sale", "too few periods"),
        (["1,99,5", "1,2000,6"], "gvkey,fyear,sale", "four-digit years.*row 2"),
        ([], "gvkey,fyear,sale", "sample is empty"),
    ],
)
def test_bad_input_names_the_file_and_the_place(read, write, tmp_path, rows, header, message):
    with pytest.raises(InputError, match=f"funda.csv.*{message}"):
        read("annual", extract(write, *rows, header=header))
    assert not list(Path(tmp_path, "built").iterdir())


QUARTERLY = "gvkey,datadate,fyearq,fqtr,capxy,saleq"


def test_year_to_date_items_are_differenced_within_the_fiscal_year(read, write):
    """The year ends in June, and the second year lacks its second quarter."""
    rows = [
        "1,1999-09-30,2000,1,10,1",
        "1,1999-12-31,2000,2,25,1",
        "1,2000-03-31,2000,3,45,1",
        "1,2000-06-30,2000,4,70,1",
        "1,2000-09-30,2001,1,8,1",
        "1,2001-03-31,2001,3,30,1",
    ]
    built = read("quarterly", extract(write, *reversed(rows), header=QUARTERLY))
    np.testing.assert_array_equal(built.rows["investment"], [10, 15, 20, 25, 8, np.nan])
    assert built.rows["quarter"][0] == pd.Period("1999Q3")


def test_a_change_of_year_end_leaves_one_row_a_quarter(read, write):
    """From December to June: Compustat lists the overlap under both fiscal calendars."""
    old = ["1,1999-06-30,1999,2,20,5", "1,1999-09-30,1999,3,31,6", "1,1999-12-31,1999,4,43,7"]
    new = ["1,1999-09-30,2000,1,11,6", "1,1999-12-31,2000,2,23,7", "1,2000-03-31,2000,3,36,8"]
    for rows in (old + new, new + old):
        built = read("quarterly", extract(write, *rows, header=QUARTERLY))
        np.testing.assert_array_equal(built.rows["investment"], [np.nan, 11, 12, 13])
        assert built.rows["fiscal_quarter"].tolist() == [2, 1, 2, 3]
        assert built.dropped == {"Second report in a calendar quarter": 2}
