"""Files that could be read wrongly without a word, in each format and input where that can be."""

from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from firmvol import read_table
from firmvol.data.macro import macro_series
from firmvol.data.readers.column_map import SKIPPED
from firmvol.errors import InputError

FORMATS = ["csv", "tsv", "de.csv", "csv.gz", "xlsx", "dta", "parquet"]


@pytest.fixture(params=FORMATS)
def save(request, tmp_path):
    def save(frame, name="table"):
        path = tmp_path / f"{name}.{request.param}"
        if request.param == "xlsx":
            frame.to_excel(path, index=False)
        elif request.param == "dta":
            frame.to_stata(path, write_index=False, version=118)
        elif request.param == "parquet":
            frame.to_parquet(path, index=False)
        else:
            style = {"tsv": {"sep": "\t"}, "de.csv": {"sep": ";", "decimal": ","}}
            frame.to_csv(path, index=False, **style.get(request.param, {}))
        return str(path)

    return save


def series(path, **settings):
    found, _ = macro_series("gdp", {"source": "file", "path": str(path), **settings})
    return found.rename(str).to_dict()


def stata(path, frame, **labels):
    frame.to_stata(path / "t.dta", write_index=False, value_labels=labels, version=118)
    return path / "t.dta"


@pytest.mark.parametrize("seed", range(3))
def test_a_random_panel_reads_back_the_same_from_every_format(save, read, seed):
    rng = np.random.default_rng(seed)
    names = rng.choice(["Total", "Source Energy", "Müller AG", "NM", "3M", "Notes Ltd"], 4, False)
    panel = pd.MultiIndex.from_product([names, range(2001, 2005)], names=["firm", "year"])
    panel = panel.to_frame(index=False)[:-3]
    panel["date"] = pd.to_datetime(panel["year"].astype(str) + "-09-30").dt.as_unit("us")
    panel["sales"] = rng.lognormal(5, 3, len(panel)).round(2)
    panel["investment"] = rng.normal(0, 50, len(panel)).round(4)
    panel.loc[rng.random(len(panel)) < 0.3, "investment"] = np.nan
    panel["country"] = pd.Categorical(rng.choice(["USA", "CAN", "DEU"], len(panel)))
    path = save(panel)
    panel = panel.astype({"country": "str"})
    assert_frame_equal(read_table(path), panel, check_exact=True)
    expected = panel.assign(firm=panel["firm"].str.upper()).sort_values(["firm", "year"])
    assert_frame_equal(read("annual", path).rows, expected.reset_index(drop=True), check_exact=True)


def test_words_for_missing_are_no_firm_and_no_number(save, read):
    codes = ["n.s.", "NM", "#N/A N/A", "$$ER: 4540,NO DATA", "#DIV/0!", "k.A.", "-999"]
    firms = ["NM"] * 9 + ["NA", "#N/A", "null", " "]
    sales = ["5", *codes, "7", *"1234"]
    path = save(pd.DataFrame({"firm": firms, "year": range(2000, 2013), "sales": sales}))
    with pytest.raises(InputError, match=r"'k\.A\.'.*`missing`"):
        read("annual", path)
    built = read("annual", path, missing=["k.A.", -999])
    assert built.rows["sales"].dropna().tolist() == [5, 7]
    assert (len(built.rows), built.dropped) == (9, {"No firm identifier": 4})
    assert read_table(path, missing=["k.A.", -999]).count().tolist() == [9, 13, 6]
    assert len(series(path, column="sales", missing=["k.A.", -999])) == 6


def test_differences_that_cannot_be_seen_split_no_firm(save, read):
    spellings = ["Café Nord", "Café\u00a0Nord", "Cafe\u0301  Nord\u200b", "\ufeffCafé Nord\u00a0"]
    main = save(pd.DataFrame({"firm": spellings, "year": range(2000, 2004)}))
    second = save(pd.DataFrame({"firm": spellings[2:3], "sic": [3711]}), "second")
    rows = read("annual", main, join={"path": second, "keys": ["firm"]}).rows
    assert rows[["firm", "sic"]].value_counts().tolist() == [4]
    assert read_table(main)["firm"].nunique() == 1


def test_a_dot_between_thousands_is_never_taken_for_a_decimal_point(save, read):
    figures = {"code": ["28.41"] * 3, "sales": ["12.500", "980", "145.200"]}
    path = save(pd.DataFrame({"firm": "A", "year": [2000, 2001, 2002], **figures}))
    assert read("annual", path, decimal=",").rows["sales"].tolist() == [12500, 980, 145200]
    if path.endswith(("table.csv", ".gz")):  # between commas it is English
        assert read("annual", path).rows["sales"][0] == 12.5
        return
    for attempt in (read_table, lambda p: read("annual", p), lambda p: series(p, column="sales")):
        with pytest.raises(InputError, match=r"column 'sales'.*12\.500.*`decimal`"):
            attempt(path)


def test_each_column_has_its_own_decimal_mark(read, write):
    path = write("f.csv", "firm;year;code;sales;x\nA;2000;28.41;12.500;3,5\nA;2001;28.41;980;\n")
    assert read("annual", path).rows["sales"].tolist() == [12500, 980]
    assert read_table(path).iloc[0, 2:].tolist() == [28.41, 12500, 3.5]
    path = write("f.tsv", "firm\tyear\tsales\tx\nA\t2000\t12.500\t0.125\nA\t2001\t9.000\t1.000\n")
    assert read("annual", path).rows["sales"].tolist() == [12.5, 9]


def test_a_worksheets_stored_numbers_are_not_read_as_its_typed_ones(tmp_path):
    pd.DataFrame({"id": [1, 2], "x": [1.234, "2.000,5"], "y": 1.234}).to_excel(tmp_path / "t.xlsx")
    assert read_table(tmp_path / "t.xlsx").to_dict("list") == {
        "id": [1, 2],
        "x": [1.234, 2000.5],
        "y": [1.234, 1.234],
    }


def test_statas_labels_are_the_data_only_where_encode_made_them(tmp_path, read):
    codes = {"firm": [1, 1, 2], "sic": [1, 1, 2], "country": [2, 2, 1], "naics": [336, 336, 522]}
    frame = pd.DataFrame({**codes, "year": [1, 2, 1], "listed": [1, 1, 0]})
    labels = {
        "firm": {1: "001004", 2: "001045"},
        "sic": {1: "3711", 2: "6020"},
        "country": {1: "CAN", 2: "USA"},
        "naics": {336: "Vehicles", 522: "Banks"},
        "year": {1: "2000", 2: "2001"},
        "listed": {0: "No", 1: "Yes"},
    }
    path = stata(tmp_path, frame, **labels)
    assert read_table(path).iloc[2].tolist() == [1045, 6020, "CAN", 522, 2000, 0]
    assert read("annual", path).rows.loc[0, list(frame)].tolist() == [
        *("1004", 3711, "USA", 336, 2000, 1)
    ]


def test_bare_numbers_in_stata_are_dates_only_where_they_can_be_nothing_else(tmp_path, read):
    other = {"update": [0, 1, 0], "candidate": [9001, 9002, 9003]}
    path = stata(tmp_path, pd.DataFrame({"firm": 1, "quarter": [160, 161, 162], **other}))
    assert read("quarterly", path).rows["quarter"][2] == pd.Period("2000Q3")
    assert read_table(path)[list(other)].to_dict("list") == other
    assert series(path, column="update") == {"2000Q1": 0, "2000Q2": 1, "2000Q3": 0}
    for counts, order in (([482, 485], "stata_months"), ([36616, 36707], "excel")):
        path = stata(tmp_path, pd.DataFrame({"firm": 1, "date": counts}))
        with pytest.raises(InputError, match="date_order"):
            read("quarterly", path)
        assert read("quarterly", path, date_order=order).rows["quarter"][1] == pd.Period("2000Q2")


@pytest.mark.parametrize(
    "time",
    [
        {"year": 2000, "quarter": [3, 4]},
        {"year": 2000, "quarter": ["Q3", "Q4"]},
        {"quarter": [20003, 20004]},
        {"date": ["2000-09-30", "2000-12-31"], "quarter": [1, 2]},
    ],
)
def test_ways_to_write_a_quarter(save, read, time):
    path = save(pd.DataFrame({"firm": "A", **time, "sales": [5, 6]}))
    assert read("quarterly", path).rows["quarter"].astype(str).tolist() == ["2000Q3", "2000Q4"]
    assert series(path, column="sales") == {"2000Q3": 5, "2000Q4": 6}


def test_periods_in_parquet(tmp_path, read):
    path = tmp_path / "t.parquet"
    pd.DataFrame({"firm": 1, "year": pd.period_range("2000", "2001", freq="Y")}).to_parquet(path)
    assert read("annual", path).rows["year"].tolist() == [2000, 2001]
    pd.DataFrame({"gdp": [1, 2]}, pd.period_range("2000Q1", "2000Q2", freq="Q")).to_parquet(path)
    assert series(path) == {"2000Q1": 1, "2000Q2": 2}


@pytest.mark.parametrize("weeks", [[13, 13, 13, 13], [12, 12, 12, 16]])
def test_years_of_52_weeks_lose_no_period(read, tmp_path, weeks):
    dates = pd.Timestamp("2022-01-02") + pd.to_timedelta(7 * np.cumsum(weeks * 2), "D")
    fiscal = {"fiscal_year": np.repeat([2022, 2023], 4), "fiscal_quarter": [1, 2, 3, 4] * 2}
    frame = pd.DataFrame({"firm": 1, "date": dates, **fiscal})
    frame.assign(investment_to_date=[1, 3, 6, 10] * 2).to_csv(tmp_path / "q.csv", index=False)
    rows = read("quarterly", tmp_path / "q.csv").rows
    assert rows["quarter"].tolist() == list(pd.period_range("2022Q1", periods=8, freq="Q"))
    assert rows["investment"].tolist() == [1, 2, 3, 4] * 2
    ends = ["2021-05-29", "2022-05-28", "2023-06-03", "2024-06-01", "2025-05-31"]
    pd.DataFrame({"firm": 1, "date": ends}).to_csv(tmp_path / "a.csv", index=False)
    assert read("annual", tmp_path / "a.csv").rows["year"].tolist() == list(range(2020, 2025))


def test_merged_cells(tmp_path, read):
    index = pd.MultiIndex.from_product([["A", "B"], [2000, 2001, 2002]], names=["firm", "year"])
    pd.DataFrame({"sales": range(6)}, index).to_excel(tmp_path / "t.xlsx")
    assert read("annual", tmp_path / "t.xlsx").rows["firm"].tolist() == list("AAABBB")
    page = (book := openpyxl.Workbook()).active
    for row in (["Firm", "Sales", None, "Debt", None], [None, 2018, 2019, 2018, 2019]):
        page.append(row)
    page.append(["A", 1, 2, 3, 4])
    for block in ("A1:A2", "B1:C1", "D1:E1"):
        page.merge_cells(block)
    book.save(tmp_path / "t.xlsx")
    rows = read("annual", tmp_path / "t.xlsx").rows
    assert rows[["year", "sales", "debt"]].to_numpy().tolist() == [[2018, 1, 3], [2019, 2, 4]]


def test_merged_cells_in_an_old_workbook():
    """xlwt wrote it: a title merged across the table, and each firm's name down its three years."""
    table = read_table(Path(__file__).with_name("merged.xls"))
    assert table.to_dict("list") == {
        "firm": list("AAABBB"),
        "year": [2000, 2001, 2002] * 2,
        "sales": [0.5, 1.5, 2.5, 3.5, 4.5, 5.5],
    }


@pytest.mark.parametrize("name", ['""', "Unnamed: 0", "X", "index"])
def test_row_numbers_are_no_stock_and_no_series(read, write, name):
    path = write("r.csv", f"{name},Date,NA\n1,2023-03-10,0.01\n2,2023-03-13,0.02\n")
    assert read("stocks", path, wide="returns").rows["stock"].tolist() == ["NA", "NA"]
    assert list(series(path).values()) == [0.01, 0.02]


@pytest.mark.parametrize("last", ["Source Energy", "Total", "Notes & Co", "#1 Auto", "Sum"])
@pytest.mark.parametrize("footer", [[], ["Total,,6", "Source: a vendor", "Exported,2024"]])
def test_a_last_row_is_data_whatever_its_name_and_notes_are_counted(read, write, last, footer):
    lines = ["firm,year,sales", "A,2000,1", "A,2001,2", f"{last},2001,", *footer]
    built = read("annual", write("f.csv", "\n".join(lines) + "\n"))
    assert (len(built.rows), built.dropped) == (3, {SKIPPED: 3} if footer else {})


@pytest.mark.parametrize("scale", [1, 100])
@pytest.mark.parametrize("columns", [{}, {"market": "Mkt-RF"}])
def test_factors_are_in_the_unit_that_their_size_shows(read, tmp_path, scale, columns):
    true = pd.DataFrame({"Mkt-RF": [-0.0071, 0.0109], "SMB": [0.0006, 0.0033], "RF": 0.0002})
    days = pd.to_datetime(["2000-01-03", "2000-01-04"]).rename("date")
    (true * scale).set_axis(days).to_csv(path := tmp_path / "f.csv")
    np.testing.assert_allclose(read("factors", path, columns=columns).rows.iloc[:, 1:], true)
    (true * [100, 1, 100]).set_axis(days).to_csv(path)
    with pytest.raises(InputError, match="smb and market seem to be in different units"):
        read("factors", path, columns=columns)


@pytest.mark.parametrize("amount", ["Offering_Amt", "abs(offering_amt)", "offering_amt / 1000"])
def test_a_publishers_column_keeps_its_unit_when_mapped(read, write, amount):
    rows = "".join(f"A1,2005-0{month}-28,99,5,2015-01-01,250000\n" for month in (1, 2))
    path = write("b.csv", "cusip,date,price_eom,coupon,maturity,offering_amt\n" + rows)
    built = read("bonds", path, columns={"amount": amount, "coupon": "coupon"})
    assert built.rows.loc[0, ["amount", "coupon"]].tolist() == [250, 0.05]


def test_compustat_global_under_the_web_forms_headers(read, write):
    header = "(gvkey) Global Company Key,(fyear) Year,(datafmt) Format,(popsrc) Source,(sale) Sales"
    path = write("g.csv", f"{header}\n1,2000,HIST_STD,I,5\n1,2001,HIST_STD,I,6\n1,2001,RST_STD,I,9")
    for columns in ({}, {"sales": "(sale) Sales"}):
        built = read("annual", path, columns=columns)
        assert (built.rows["sales"].tolist(), built.source.kind) == ([5, 6], "stand-in")


@pytest.mark.parametrize("form", ["{}_{}", "{}{}", "{}_fy{}"])
def test_a_column_for_each_item_and_year(save, read, form):
    figures = {("sales", 2019): [5, 6], ("sales", 2018): [4, None], ("debt", 2019): [1, 2]}
    path = save(pd.DataFrame({"id": ["a", "b"]} | {form.format(*k): v for k, v in figures.items()}))
    built = read("annual", path, columns={"firm": "id"})
    expected = [[2018, 4, np.nan], [2019, 5, 1], [2019, 6, 2]]
    np.testing.assert_array_equal(built.rows[["year", "sales", "debt"]], expected)
    assert built.dropped == {SKIPPED: 1}


def test_a_macro_file_with_a_column_for_each_year(write):
    path = write("m.csv", "Series,2000,2001,2002\nCPI,1,2,3\nGDP,4.5,5,6\n")
    assert series(path) == {"2000": 4.5, "2001": 5, "2002": 6}


def test_a_join_matches_dates_however_each_file_spells_them(read, write):
    main = write("a.csv", "firm,date\n1,2000-12-31\n1,2001-12-31\n")
    second = write("b.csv", "date,sales\n20001231,1\n20011231,2\n20011231,2\n,3\n")
    built = read("annual", main, join={"path": second, "keys": ["date"]})
    assert built.rows["sales"].tolist() == [1, 2]
    assert [step["dropped"] for step in built.record["other_steps"]["b.csv"]] == [0, 1, 1]


@pytest.mark.parametrize(
    "codes",
    [
        ["A01", "C28", "K64"],
        ["01.11", "28.41", "64.19"],
        ["1.11", "28.4", "64"],
        ["111", "2841", "6419"],
        ["0111", "284", "64 - Banks"],
    ],
)
def test_nace_codes_give_the_nearest_us_codes(read, write, codes):
    rows = "".join(f"{n},{2000 + n},{code}\n" for n, code in enumerate(codes))
    rows = read("annual", write("f.csv", f"firm,year,x\n{rows}"), columns={"nace": "x"}).rows
    assert rows["nace"].tolist() == ["1", "28", "64"]
    assert (rows["naics"].tolist(), rows["sic"].tolist()) == ([111, 333, 522], [100, 3500, 6000])


def test_industry_codes_of_the_wrong_system_say_so(read, write):
    path = write("f.csv", "firm,year,nace\n1,2000,H49\n1,2001,40.10\n")
    with pytest.raises(InputError, match="to `nace` or `isic`"):
        read("annual", path, columns={"sic": "nace"})
    with pytest.raises(InputError, match=r"row 3 \('40.10'\)"):
        read("annual", path, columns={"isic": "nace"})
    assert "nace is left out" in read("annual", path).record["warnings"][0]


def test_a_slip_of_a_thousand_is_pointed_out_and_fast_growth_is_not(read, tmp_path):
    sales = [*(5.0 ** np.arange(10)), 3, 4000, 5, 4, 3]
    frame = pd.DataFrame({"firm": [1] * 10 + [2] * 5, "year": range(2000, 2015), "sales": sales})
    frame.assign(investment=[0.001] * 14 + [1]).to_csv(tmp_path / "f.csv", index=False)
    (warning,) = read("annual", tmp_path / "f.csv").record["warnings"]
    assert ": 1 in sales (row 13). They are kept" in warning


def test_a_ticker_called_note_is_no_footer(read, write):
    rows = "".join(f"{name},2000-01-0{day},0.01\n" for name in ("A", "NOTE") for day in (3, 4))
    assert len(read("stocks", write("r.csv", "stock,date,ret\n" + rows)).rows) == 4


def test_row_numbers_that_the_header_does_not_count(read, write):
    path = write("r.csv", "Date,A\n1,2023-03-10,0.01\n2,2023-03-13,0.02\n")
    assert read("stocks", path, wide="returns").rows["ret"].tolist() == [0.01, 0.02]


def test_an_industry_code_does_not_make_a_comma_one_of_thousands(write):
    with pytest.raises(InputError, match="`decimal`"):
        read_table(write("f.csv", "code;sales\n28.41;12,500\n"))


def test_a_mapped_total_for_the_year_so_far_is_still_differenced(read, write):
    text = "gvkey,datadate,fyearq,fqtr,capxy\n1,20000331,2000,1,2\n1,20000630,2000,2,5\n"
    rows = read("quarterly", write("q.csv", text), columns={"investment": "CAPXY"}).rows
    assert rows["investment"].tolist() == [2, 3]


@pytest.mark.parametrize(
    ("rows", "mark", "first"),
    [
        ("1\t2000\t1.250\t0.125\n1\t2001\t980\t0.5\n", ",", 1250),
        ("1\t2000\t1,250\t0,125\n1\t2001\t980\t0,5\n", ".", 1250),
    ],
)
def test_another_column_does_not_settle_a_mark_against_the_columns_own_look(
    tmp_path, rows, mark, first
):
    (path := tmp_path / "t.tsv").write_text("firm\tyear\tsales\tratio\n" + rows)
    with pytest.raises(InputError, match=r"'sales'.*Set `decimal`"):
        read_table(path)
    assert read_table(path, decimal=mark)["sales"].tolist() == [first, 980]
    path.write_text(path.read_text().replace("250", "251"))
    assert read_table(path)["sales"].tolist() == [1.251, 980]


@pytest.mark.parametrize("save", ["csv", "de.csv", "xlsx", "parquet"], indirect=True)
def test_a_header_with_line_breaks_in_its_cells_is_one_row(save, read):
    columns = {"BvD ID": ["X1", "X2"], "Sales\nth EUR\n2019": [5, 6], "Sales\nth EUR\n2018": [7, 8]}
    path = save(pd.DataFrame(columns))
    built = read("annual", path, columns={"firm": "BvD ID", "sales": "Sales th EUR"})
    assert built.rows["sales"].tolist() == [7, 5, 8, 6]


def test_a_title_with_a_stray_quote_swallows_no_row(tmp_path):
    (path := tmp_path / "t.csv").write_text('Makers of 5" disks\nfirm,year\n"A",2000\n"B",2001\n')
    assert read_table(path)["firm"].tolist() == ["A", "B"]


@pytest.mark.parametrize("name", ["X", "obs", "Nr"])
def test_row_numbers_before_the_dates_are_no_stock_whatever_their_name_or_gaps(save, read, name):
    dates = ["2000-01-03", "2000-01-04", "2000-01-05"]
    path = save(pd.DataFrame({name: [5, 7, 9], "date": dates, "A": [0.01, 0.02, 0.03]}))
    assert set(read("stocks", path, wide="returns").rows["stock"]) == {"A"}


@pytest.mark.parametrize(
    ("codes", "full"), [([37, 60], [3700, 6000]), ([371, 602], [3710, 6020]), ([100, 912], None)]
)
def test_short_sic_codes_are_filled_up_so_that_a_bank_is_still_a_bank(save, read, codes, full):
    path = save(pd.DataFrame({"firm": [1, 2], "year": [2000, 2001], "sic": codes}))
    assert read("annual", path).rows["sic"].tolist() == (full or codes)


def test_a_typeset_minus_and_excels_errors_in_other_languages_are_read(save, read):
    cells = ["–2", "−3", "#WERT!", "#¡VALOR!"]
    path = save(pd.DataFrame({"firm": 1, "year": range(2000, 2004), "operating_income": cells}))
    assert read("annual", path).rows["operating_income"].dropna().tolist() == [-2, -3]


def test_an_american_firm_is_not_foreign_for_its_countrys_spelling(save, read):
    countries = ["us", "United States", "USA", "CA"]
    path = save(pd.DataFrame({"firm": 1, "year": range(2000, 2004), "country": countries}))
    assert read("annual", path).rows["country"].tolist() == ["USA", "USA", "USA", "CA"]
