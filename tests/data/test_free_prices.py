"""Prices that anyone can download give the same returns, linked to the SEC's filers."""

import json
import zipfile

import numpy as np
import pandas as pd
import pytest

from firmvol import read_table
from firmvol.data.formats import ticker_archive
from firmvol.errors import InputError

DAYS = pd.bdate_range("2023-02-06", periods=4, name="Date")
PRICES = pd.DataFrame(
    np.random.default_rng(0).uniform(20, 30, (4, 4)).round(2), DAYS, ["AA", "BRK.B", "OLD", "TWO"]
)
STOOQ = "<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<CLOSE>\n"


def stooq(path, slip=""):
    with zipfile.ZipFile(path, "w") as archive:
        for ticker, prices in {**dict(PRICES.items()), "SPY": PRICES["AA"]}.items():
            name = ticker.replace(".", "-")
            rows = "".join(f"{name}.US,D,{d:%Y%m%d},000000,1,{p}\n" for d, p in prices.items())
            folder = "nyse etfs" if ticker == "SPY" else "nyse stocks/1"
            text = STOOQ + rows + (slip if ticker == "OLD" else "")
            archive.writestr(f"data/daily/us/{folder}/{name.lower()}.us.txt", text)
        archive.writestr("data/daily/us/nyse stocks/1/empty.us.txt", "")


def yfinance(path, by_ticker=False):
    table = pd.concat({"Adj Close": PRICES, "Close": PRICES + 9}, axis=1, names=["Price", "Ticker"])
    (table.swaplevel(axis=1) if by_ticker else table).to_csv(path)


def long_file(path):
    rows = PRICES.rename_axis(columns="Symbol").stack().rename("adj_close")
    rows.to_frame().assign(close=1).to_csv(path)


@pytest.fixture
def lists(write):
    first = [(4281, "AA"), (1067983, "BRK-B"), (5, "TWO")]
    by_number = {n: {"cik_str": c, "ticker": t, "title": "x"} for n, (c, t) in enumerate(first)}
    data = [[4281, "x", "AA", "NYSE"], [6, "x", "TWO", None]]
    by_exchange = {"fields": ["cik", "name", "ticker", "exchange"], "data": data}
    return [write("a.json", json.dumps(by_number)), write("b.json", json.dumps(by_exchange))]


@pytest.mark.parametrize("save", [stooq, yfinance, lambda p: yfinance(p, True), long_file])
def test_every_layout_gives_the_same_linked_returns(read, tmp_path, lists, save, monkeypatch):
    monkeypatch.setattr(ticker_archive, "CHUNK_ROWS", 7)
    save(tmp_path / "prices")
    built = read("stocks", tmp_path / "prices", tickers_path=lists)
    np.testing.assert_allclose(built.rows["ret"], PRICES.pct_change()[1:].to_numpy().T.ravel())
    assert built.rows["firm"].astype("str").fillna("")[::3].tolist() == ["4281", "1067983", "", ""]
    assert "2 link to a filer, 1 are in conflict between filers, and 1 " in built.record["notes"][0]
    assert built.record["warnings"][0].startswith("Survivors only")


def test_a_bad_cell_in_a_zip_is_placed_in_its_own_file(read, tmp_path):
    stooq(tmp_path / "p.zip", slip="OLD.US,D,20230210,000000,1,oops\n")
    with pytest.raises(InputError, match=r"old\.us\.txt, column 'close'.*row 6 \('oops'\)"):
        read("stocks", tmp_path / "p.zip")


def test_a_stray_price_on_a_holiday_costs_no_other_return(read, tmp_path):
    prices = pd.DataFrame(1.0, pd.bdate_range("2023-02-06", periods=9), list("ABCDEFGHIJKL"))
    prices.iloc[4, 1:] = np.nan
    prices.to_csv(tmp_path / "p.csv")
    assert len(read("stocks", tmp_path / "p.csv", wide="prices").rows) == 12 * 7


def test_yfinances_header_rows_become_one(tmp_path, write):
    yfinance(tmp_path / "p.csv")
    assert read_table(tmp_path / "p.csv")["adj close aa"].tolist() == PRICES["AA"].tolist()
    one = write("one.csv", "Price,Close,Low\nTicker,A,A\nDate,,\n2023-02-17,10.5,9\n")
    assert read_table(one).iloc[0].to_dict() == {
        "date": pd.Timestamp("2023-02-17"),
        "close": 10.5,
        "low": 9,
    }


def test_a_file_that_is_no_ticker_list_is_refused(read, tmp_path, write):
    long_file(tmp_path / "p.csv")
    with pytest.raises(InputError, match=r"t\.json is not one of the SEC's ticker lists"):
        read("stocks", tmp_path / "p.csv", tickers_path=write("t.json", "<html>403</html>"))


def test_one_stocks_history_takes_its_ticker_from_the_files_name(read, write, lists):
    rows = "".join(f"2023-02-0{day} 00:00:00-05:00,1,{day}\n" for day in (1, 2, 3))
    rows = read("stocks", write("aa.csv", "Date,Open,Close\n" + rows), tickers_path=lists).rows
    assert rows[["firm", "ret"]].to_numpy().tolist() == [["4281", 1], ["4281", 0.5]]
