"""A file as people really save it reads the same as a clean one, or says what is wrong."""

import gzip
import io
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from firmvol import read_table
from firmvol.data.formats import delimited, unpacking
from firmvol.errors import InputError

CLEAN = """\
firm,date,name,sales
1004,1999-12-31,Société,1234.5
1004,2000-05-31,Société,
1013,2000-10-13,Müller,-0.25
"""
EXPECTED = pd.DataFrame(
    {
        "firm": [1004, 1004, 1013],
        "date": pd.to_datetime(["1999-12-31", "2000-05-31", "2000-10-13"]).as_unit("us"),
        "name": ["Société", "Société", "Müller"],
        "sales": [1234.5, np.nan, -0.25],
    }
)
HEADER, BODY = CLEAN.split("\n", 1)
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


def with_dates(form):
    text = CLEAN
    for day in EXPECTED["date"]:
        text = text.replace(f"{day:%Y-%m-%d}", day.strftime(form).upper())
    return text


def zipped(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(f"{name}.csv", text)
    return buffer.getvalue()


SAVED_AS = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "windows-1252": CLEAN.encode("cp1252"),
    "windows line ends": CLEAN.replace("\n", "\r\n"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "decimal commas": GERMAN,
    "points for thousands": GERMAN.replace("1234", "1.234"),
    "spaces for thousands": GERMAN.replace("1234", "1\u202f234"),
    "commas for thousands": CLEAN.replace("1234.5", '"1,234.5"'),
    "accounting": CLEAN.replace("-0.25", "($0.25)"),
    "excel's delimiter line": "sep=;\n" + GERMAN,
    "padded cells": CLEAN.replace(",", " , "),
    "header case and spaces": " FIRM,Date ,NAME,  Sales\n" + BODY,
    "leading zeros": CLEAN.replace("1004", "001004"),
    "missing as a dot": CLEAN.replace("Société,\n", "Société,.\n"),
    "short row": CLEAN.replace("Société,\n", "Société\n"),
    "trailing delimiter": CLEAN.replace("\n", ",\n"),
    "titles": "Sales, by firm\nExported,2024-01-31\n\n" + CLEAN,
    "padded title": "Sales by firm,,,\n,,,\n" + CLEAN,
    "units row": f"{HEADER}\n,,,USD millions\n{BODY}",
    "full row of units": f"{HEADER}\nid,day,text,USD\n{BODY}",
    "empty rows": CLEAN.replace("\n1013", "\n\n,,,\n1013") + "\n\n",
    "footer": CLEAN + "\nTotal,,,1234.25\nSource: a vendor, 2024\n",
    "gzip": gzip.compress(CLEAN.encode()),
    "zip": zipped(firms=CLEAN),
    **{form: with_dates(form) for form in ("%Y%m%d", "%m/%d/%Y", "%d.%m.%y", "%d%b%Y", "%F %T")},
}


def saved(folder, content, name="table.csv"):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


@pytest.mark.parametrize("way", SAVED_AS)
def test_text_reads_the_same_however_it_was_saved(tmp_path, way):
    assert_frame_equal(read_table(saved(tmp_path, SAVED_AS[way])), EXPECTED)


@pytest.mark.parametrize("suffix", ["parquet", "dta", "xlsx", "dta.gz", "dta.zip"])
def test_binary_formats_read_like_text(tmp_path, suffix):
    path, table = tmp_path / f"table.{suffix}", EXPECTED.rename(columns=str.upper)
    if suffix == "parquet":
        table.set_index("FIRM").to_parquet(path)
    elif suffix == "xlsx":
        table.to_excel(path, index=False, startrow=2, startcol=1)
    else:
        table.to_stata(path, write_index=False, convert_dates={"DATE": "td"}, version=118)
    assert_frame_equal(read_table(path), EXPECTED, check_like=True)


@pytest.mark.parametrize("name", ["firms.sas7bdat", "firms.xpt"])
def test_sas_files_read_like_text(name):
    """ReadStat wrote these: EXPECTED's numbers and dates, and a column of zeros."""
    table = read_table(Path(__file__).with_name(name))
    expected = EXPECTED.drop(columns="name").assign(zero=0)
    assert_frame_equal(table, expected, check_exact=True)


def test_bare_numbers_in_a_sas_file_are_its_dates_only_if_they_can_be_nothing_else(read):
    """Every column but `firm` has the last days of 1999 and 2000, counted in some way."""
    path = Path(__file__).with_name("counts.xpt")
    table, days = read_table(path), list(pd.to_datetime(["1999-12-31", "2000-12-31"]))
    assert table["datadate"].tolist() == table["ymddate"].tolist() == days
    # Excel's count of days, a count of months, and SAS's own count under a name that is no date's.
    assert table[["xlsdate", "mdate", "sales"]].iloc[0].tolist() == [36525, 479, 14609]
    with pytest.raises(InputError, match="date_order"):
        read("annual", path, columns={"date": "xlsdate"})
    rows = read("annual", path, columns={"date": "xlsdate"}, date_order="excel").rows
    assert rows["date"].tolist() == days


def test_stata_years_quarters_and_unformatted_dates(tmp_path):
    quarters = pd.to_datetime(["1999-10-01", "2000-01-01"])
    table = pd.DataFrame({"year": quarters, "quarter": quarters, "datadate": [14609, 14700]})
    table.to_stata(tmp_path / "t.dta", convert_dates={"year": "ty", "quarter": "tq"})
    read = read_table(tmp_path / "t.dta")
    assert read["year"].tolist() == [1999, 2000]
    assert read["quarter"].tolist() == list(quarters)
    assert read["datadate"][0] == pd.Timestamp("1999-12-31")


def test_parquet_periods_become_dates(tmp_path):
    quarters = pd.period_range("1999Q4", periods=2, freq="Q")
    pd.DataFrame({"quarter": quarters, "x": [1, 2]}).to_parquet(tmp_path / "t.parquet")
    assert read_table(tmp_path / "t.parquet")["quarter"].tolist() == list(quarters.start_time)


def test_a_workbook_with_several_tables_asks_for_the_sheet(tmp_path):
    book = openpyxl.Workbook()
    for title, value in (("Annual", 1), ("Quarterly", 2)):
        page = book.create_sheet(title)
        page.append(["a", "b"])
        page.append([value, value])
    book.save(tmp_path / "t.xlsx")
    with pytest.raises(InputError, match=r"`sheet`.*Annual, Quarterly"):
        read_table(tmp_path / "t.xlsx")
    assert read_table(tmp_path / "t.xlsx", sheet="quarterly")["a"].tolist() == [2]


@pytest.mark.parametrize(
    ("content", "setting", "choice", "value"),
    [
        ("a,x\n1,01/02/1999\n", "date_order", "dmy", pd.Timestamp("1999-02-01")),
        ("a,x\n1,01/02/1999\n", "date_order", "mdy", pd.Timestamp("1999-01-02")),
        ("a;x\n1;1.234\n", "decimal", ",", 1234),
        ("a\tx\n1\t1,234\n", "decimal", ",", 1.234),
        ("a,x\n1,中国石油\n".encode("gbk"), "encoding", "gbk", "中国石油"),
    ],
)
def test_what_is_ambiguous_names_its_setting(tmp_path, content, setting, choice, value):
    path = saved(tmp_path, content)
    with pytest.raises(InputError, match=f"`{setting}`"):
        read_table(path)
    assert read_table(path, **{setting: choice})["x"][0] == value


def test_codes_that_look_like_numbers_stay_text(tmp_path):
    table = read_table(saved(tmp_path, "cusip,x\n00036E108,1\n037833100,2\n"))
    assert table["cusip"].tolist() == ["00036E108", "037833100"]


def test_names_without_numbers_are_data_at_either_end(tmp_path):
    table = read_table(saved(tmp_path, "name,a,b\nx,,\ny,1,2\nz,NA,NA\nSource: a vendor\n"))
    assert table["name"].tolist() == ["x", "y", "z"]


def test_a_firm_called_total_is_no_footer(tmp_path):
    table = read_table(saved(tmp_path, "firm,year\nShell,1999\nTotal,1999\nTotal,2000\n"))
    assert len(table) == 3


@pytest.mark.filterwarnings("ignore:overflow")  # pandas, on a file that is not Stata's
@pytest.mark.parametrize(
    ("content", "name", "message"),
    [
        ("", "t.csv", "is empty"),
        (HEADER, "t.csv", "no rows"),
        (BODY, "t.csv", "no row of column names"),
        ("a,b,a\n1,2,3\n", "t.csv", "more than one column 'a'"),
        (CLEAN.replace("Müller", "Müller, AG"), "t.csv", "row 4, has 5 cells"),
        (CLEAN[:-14], "t.csv", "cut off"),
        (CLEAN.replace("Société,1", '"Société,1'), "t.csv", "quote"),
        ("<!DOCTYPE html><html>Not found</html>", "t.csv", "web page"),
        (gzip.compress(CLEAN.encode())[:-12], "t.csv.gz", "damaged or cut off"),
        (zipped(one=CLEAN, two=CLEAN), "t.zip", "holds 2 files"),
        (b"\xd0\xcf\x11\xe0" + bytes(50) + b"old excel" * 99, "t.xls", "as a workbook"),
        (CLEAN, "t.parquet", "Parquet"),
        (CLEAN, "t.dta", "Stata"),
        (CLEAN, "t.sas7bdat", "SAS"),
        (CLEAN, "t.xlsx", "workbook"),
    ],
    ids=lambda value: value if isinstance(value, str) and 0 < len(value) < 30 else "",
)
def test_a_bad_file_is_refused_by_name(tmp_path, content, name, message):
    with pytest.raises(InputError, match=f"(?s){name}.*{message}"):
        read_table(saved(tmp_path, content, name))


@pytest.mark.parametrize("pack", [gzip.compress, lambda data: zipped(table=data)])
def test_a_file_that_unpacks_beyond_all_use_is_refused(tmp_path, pack):
    with pytest.raises(InputError, match="200 times its size"):
        read_table(saved(tmp_path, pack(b"a,b\n" + b"0,0\n" * 15_000_000)))


def test_too_many_columns_are_refused(tmp_path):
    cells = range(unpacking.MAX_COLUMNS + 1)
    text = ",".join(f"c{cell}" for cell in cells) + "\n" + ",".join(map(str, cells)) + "\n"
    with pytest.raises(InputError, match="limit is 100,000"):
        read_table(saved(tmp_path, text))


@pytest.mark.parametrize("seed", range(4))
def test_any_table_survives_being_read_in_small_blocks(tmp_path, monkeypatch, seed):
    rng = np.random.default_rng(seed)
    notes = rng.choice(["plain", 'a "quote"', "two\nlines", "semi;colon, comma"], 900)
    table = pd.DataFrame({"id": np.arange(900), "x": rng.normal(0, 1e4, 900), "note": notes})
    table.loc[rng.random(900) < 0.1, "x"] = np.nan
    delimiter, decimal = [(",", "."), (";", ","), ("\t", ","), ("|", ".")][seed]
    text = table.to_csv(index=False, sep=delimiter, decimal=decimal) + "Source: a test\n"
    monkeypatch.setattr(delimited, "BLOCK", 3000)
    assert_frame_equal(read_table(saved(tmp_path, text)), table, check_exact=True)


@pytest.mark.parametrize(
    ("name", "rows", "column", "first"),
    [
        ("fred_qd.csv", 266, "gdpc1", 3352.129),
        ("fred_md.csv", 800, "rpi", 2583.56),
        ("BAA10Y_new_format.csv", 5999, "baa10y", 2.99),
        ("GS10.csv", 797, "gs10", 2.83),
        ("F-F_Momentum_Factor_daily_CSV.zip", 25694, "mom", 0.56),
        ("feds200628_excerpt.csv", 3, "svenf01", 3.5492),
    ],
)
def test_publishers_files_read_as_published(shared, name, rows, column, first):
    table = read_table(shared / "data" / "raw" / name)
    assert (len(table), table[column][0]) == (rows, first)
    assert table.iloc[:, 0].dt.year.is_monotonic_increasing
