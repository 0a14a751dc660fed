"""Daily files in CRSP's two formats, and bonds, give the right returns, prices and firms."""

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from firmvol.data.daily import stock_batches
from firmvol.data.formats import delimited
from firmvol.data.readers import buckets
from firmvol.errors import InputError

LINKS = """
    gvkey,linkprim,linktype,lpermno,linkdt,linkenddt
    001004,P,LU,10001,19900101,20000104
    002000,P,LC,10001,20000106,E
    003000,J,LC,10001,19900101,E
    004000,P,NR,,19900101,E
    005000,C,LU,10002,19900101,
    006000,P,LU,10002,20000105,20000105
"""


def test_legacy_missing_codes_prices_and_delistings(read, write):
    path = write(
        "dsf.csv",
        """
        PERMNO,date,SHRCD,EXCHCD,SICCD,PRC,SHROUT,RET,DLRET
        1,20000103,11,1,3571,10,2000,C,
        1,20000104,11,1,3571,-11,2000,0.1,
        1,20000105,11,1,Z,0,2000,-0.02,
        1,20000106,11,1,3571,11,2000,-99,
        1,20000107,11,1,3571,11,2000,B,
        1,20000110,11,1,3571,11,2000,0.1,-0.5
        2,20000103,10,3,3571,5,1000,0.01,
        2,20000104,10,0,3571,,1000,,-0.3
        3,20000103,10,3,3571,5,1000,0.02,S
        4,20000103,10,3,3571,5,1000,0.03,-55
        5,20000103,31,1,3571,5,1000,0.04,
        5,20000104,31,1,3571,5,1000,0.04,-0.1
        """,
    )
    built = read("stocks", path)
    np.testing.assert_allclose(built.rows["ret"], [0.1, -0.02, -0.45, 0.01, -0.3, 0.02, 0.03])
    np.testing.assert_allclose(built.rows["market_value"][:2], [22, np.nan])
    assert sorted(built.dropped.values()) == [2, 3]
    assert "firm" in built.record["absent"]
    assert "5" in read("stocks", path, common_stock=False).rows["stock"].tolist()


def test_ciz_keeps_its_delisting_return_and_applies_it_once(read, write):
    path = write(
        "dsf_v2.csv",
        """
        PERMNO,DlyCalDt,DlyRet,DlyRetMissFlg,DlyCap,DlyDelFlg,PrimaryExch,ShareType,DLRET
        1,2000-01-03,,NS,20000,N,N,NS,
        1,2000-01-04,0.1,NA,22000,N,N,NS,
        1,2000-01-04,0.1,NA,22000,N,N,NS,
        1,2000-01-05,-0.5,NA,,Y,X,,-0.5
        2,2000-01-04,0.2,NA,100,N,N,AD,
        2,2000-01-05,-0.1,NA,,Y,X,,-0.1
        """,
    )
    rows = read("stocks", path).rows
    assert rows["ret"].tolist() == [0.1, -0.5]
    assert rows["market_value"][0] == 22


def test_links_hold_between_their_dates_and_open_ones_for_good(read, write):
    days = [(stock, day) for stock in (10001, 10002) for day in (20000104, 20000105, 20240102)]
    path = write("dsf.csv", "permno,date,ret\n" + "".join(f"{s},{d},0.01\n" for s, d in days))
    built = read("stocks", path, links_path=write("links.csv", LINKS))
    rows = built.rows
    assert built.record["unlinked"] == 1
    assert [step["left"] for step in built.record["other_steps"]["links.csv"]] == [6, 5, 5, 4]
    assert rows["firm"].astype("str").fillna("").tolist() == [
        "1004",
        "",
        "2000",
        "5000",
        "6000",
        "5000",
    ]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("1,20000103,0.1\n1,20000104,0.2\n1,20000103,0.3", "rows 2 and 4.*'ret'"),
        ("1,20000103,0.1\n1,20000104,-2.5", r"below -100%: row 3.*percent"),
        ("1,20000103,0.1\n1,20000104,oops", r"column 'ret'.*row 3 \('oops'\)"),
        ("1,20000103,25\n1,20000104,26", "If they are prices"),
        ("1,20000103,C\n1,20000104,B", "empty.*Return missing: 2"),
    ],
)
def test_bad_returns_are_refused_and_leave_nothing_behind(read, write, tmp_path, rows, message):
    with pytest.raises(InputError, match=f"dsf.csv.*{message}"):
        read("stocks", write("dsf.csv", f"permno,date,ret\n{rows}\n"))
    assert not list((tmp_path / "built").iterdir())


def test_shuffled_rows_come_back_by_stock_in_bounded_batches(read, tmp_path, monkeypatch):
    rng = np.random.default_rng(1)
    days = pd.bdate_range("2000-01-03", periods=50)
    table = pd.MultiIndex.from_product([range(1, 61), days], names=["permno", "date"]).to_frame()
    table["ret"] = rng.normal(0, 0.02, len(table)).round(6)
    monkeypatch.setattr(delimited, "BLOCK", 20_000)
    monkeypatch.setattr(buckets, "BATCH_ROWS", 500)
    results = []
    for rows in (table, table.sample(frac=1, random_state=rng)):
        rows.to_csv(tmp_path / "dsf.csv", index=False, date_format="%m/%d/%Y")
        results.append(list(stock_batches(read("stocks", tmp_path / "dsf.csv").path)))
    for ordered, shuffled in zip(*results, strict=True):
        assert_frame_equal(ordered, shuffled)
        assert len(shuffled) <= 650
        for stock, history in shuffled.groupby("stock"):
            assert history["ret"].tolist() == table.loc[int(stock), "ret"].tolist()
    assert sum(map(len, results[1])) == len(table)


def test_bonds_get_their_terms_and_issuers(read, write):
    prices = """
        DATE,ISSUE_ID,CUSIP,SECURITY_LEVEL,CONV,COUPON,NCOUPS,MATURITY,AMOUNT_OUTSTANDING,PRICE_EOM
        31DEC1999,1,00036E108,SEN,0,7.25,2,15-Jun-45,250000,101.5
        31JAN2000,1,00036E108,SEN,0,7.25,2,15-Jun-45,250000,99
        29FEB2000,1,00036E108,SEN,0,7.25,2,15-Jun-45,250000,
        31JAN2000,2,00036E109,SUB,0,9,2,15-Jun-10,1000,80
        31JAN2000,3,00036E110,SEN,1,2,2,15-Jun-10,1000,130
        31JAN2000,4,00036E111,SEN,0,5,4,15-Jun-10,1000,100
        31JAN2000,5,99999X999,SEN,0,5,2,15-Jun-10,1000,100
    """
    terms = "issue_id,coupon_type,redeemable\n1,F,Y\n2,F,N\n3,F,N\n4,V,N\n5,F,N\n"
    bond_links = "cusip,permno,link_startdt,link_enddt\n00036E108,10001,1995-01-01,2005-01-01\n"
    built = read(
        "bonds",
        write("bondret.csv", prices),
        join={"path": write("fisd.csv", terms), "keys": ["ISSUE_ID"]},
        bond_links_path=write("bond_links.csv", bond_links),
        links_path=write("links.csv", LINKS),
    )
    assert built.rows["firm"].tolist() == ["1004", "2000"]
    first = built.rows.iloc[0]
    assert first["maturity"] == pd.Timestamp("2045-06-15")
    assert first[["price", "coupon", "amount", "callable"]].tolist() == pytest.approx(
        [101.5, 0.0725, 250, 1]
    )
    assert list(built.dropped.values()) == [1] * 5


def test_a_bond_may_run_for_centuries_and_a_link_until_9999_but_a_quote_may_not(read, write):
    prices = "date,cusip,coupon,maturity,price_eom\n20000131,A,7,15JAN2897,99\n{},A,7,28970115,98\n"
    bond_links = "cusip,permno,link_startdt,link_enddt\nA,10001,1995-01-01,9999-12-31\n"
    links = {"bond_links_path": write("b.csv", bond_links), "links_path": write("l.csv", LINKS)}
    rows = read("bonds", write("bondret.csv", prices.format(20000229)), **links).rows
    assert rows["maturity"].dt.year.tolist() == [2897, 2897]
    assert rows["firm"].tolist() == ["2000", "2000"]
    with pytest.raises(InputError, match=r"column 'date'.*row 3"):
        read("bonds", write("bondret.csv", prices.format(29990228)), **links)
