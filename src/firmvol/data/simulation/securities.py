"""The simulated stocks, bonds and links as WRDS extracts, with the quirks of real ones."""

import numpy as np
import pandas as pd
import pyarrow as pa

from firmvol.data.simulation.compustat import share_price
from firmvol.data.simulation.economy import Economy, cusips

FIRST_BOND_YEAR = 1973
DELISTING_RETURN = -0.02
CIZ_COMMON_STOCK = {
    "ShareType": "NS",
    "SecurityType": "EQTY",
    "SecuritySubType": "COM",
    "USIncFlg": "Y",
    "PrimaryExch": "N",
}


def daily_extract(economy: Economy, rng: np.random.Generator) -> pd.DataFrame:
    """`crsp.dsf` with its delisting returns, or `crsp.dsf_v2`; both hold the same returns."""
    daily, firms = economy.daily, economy.firms
    firm = daily["firm"].to_numpy()
    at = (firm, daily["quarter"].to_numpy())
    closing_price = share_price(economy)[at]
    is_first, is_last = np.diff(firm, prepend=-1) != 0, np.diff(firm, append=-1) != 0
    rows = pd.DataFrame(
        {
            "PERMNO": firms.permno[firm],
            "date": daily["date"],
            "SICCD": firms.of_industry("sic")[firm],
            "price": (closing_price * daily["price_over_quarter_end"]).round(4),
            "SHROUT": np.ceil(1e3 * economy.market_value[at] / closing_price).astype(int),
            "ret": daily["ret"],
            "no_previous_price": is_first,
            "not_traded": ~firms.is_issuer[firm] & (rng.random(len(firm)) < 3e-4),
            "midpoint": rng.random(len(firm)) < 0.02,
            "delisted": is_last & ~economy.books.alive[firm, -1],
            "is_fund": False,
        }
    )
    fund = rows[firm == firm[-1]].assign(PERMNO=600_000, is_fund=True)
    rows = pd.concat([fund, rows], ignore_index=True)
    return _ciz(rows) if economy.parameters.crsp_format == "ciz" else _legacy(rows)


def _legacy(rows: pd.DataFrame) -> pd.DataFrame:
    """The last day's return is split in two, and missing returns are letters or codes."""
    dlret = np.where(rows["delisted"] & ~rows["not_traded"], DELISTING_RETURN, np.nan)
    ret = (
        ((1 + rows["ret"]) / (1 + np.nan_to_num(dlret)) - 1).round(6).mask(rows["not_traded"], -99)
    )
    date = rows["date"].dt
    return rows[["PERMNO", "SICCD", "SHROUT"]].assign(
        date=10_000 * date.year + 100 * date.month + date.day,
        SHRCD=np.where(rows["is_fund"], 14, 11),
        EXCHCD=1,
        PRC=rows["price"].mask(rows["midpoint"], -rows["price"]),
        RET=_text(ret).mask(rows["no_previous_price"], "C"),
        DLRET=dlret,
    )


def _ciz(rows: pd.DataFrame) -> pd.DataFrame:
    extract = rows[["PERMNO", "SICCD"]].assign(
        DlyCalDt=rows["date"],
        DlyDelFlg=np.where(rows["delisted"], "Y", "N"),
        DlyCap=(rows["price"] * rows["SHROUT"]).round(2),
        DlyRet=rows["ret"].round(6).mask(rows["no_previous_price"] | rows["not_traded"]),
        **CIZ_COMMON_STOCK,
    )
    extract.loc[rows["is_fund"], "SecurityType"] = "FUND"
    extract.loc[rows["delisted"], "PrimaryExch"] = "X"
    return extract


def _text(numbers: pd.Series) -> pd.Series:
    text = pa.array(numbers).cast(pa.large_string())  # pandas would convert them one by one
    return pd.Series(text, numbers.index, dtype="string[pyarrow]")


def link_extract(economy: Economy) -> pd.DataFrame:
    """`crsp.ccmxpf_lnkhist`: open links end in E, and secondary links point at other stocks."""
    firms, alive = economy.firms, economy.books.alive
    firm = np.flatnonzero(firms.is_listed)
    first = firms.calendar[firm, 4 * firms.entry[firm]]
    last = first + 4 * alive[firm].sum(axis=1) - 1
    ended = firms.quarters.end_time.strftime("%Y%m%d")[last]
    links = pd.DataFrame(
        {
            "gvkey": firms.gvkey[firm],
            "LINKPRIM": "P",
            "LINKTYPE": np.where(firm % 3, "LC", "LU"),
            "LPERMNO": firms.permno[firm],
            "LINKDT": firms.quarters.start_time.strftime("%Y%m%d")[first],
            "LINKENDDT": np.where(alive[firm, -1], "E", ended),
        }
    )
    secondary = links[::20].assign(LINKPRIM="J", LPERMNO=links["LPERMNO"][::20] - 1)
    return pd.concat([links, secondary]).sort_values("gvkey", kind="stable")


def bond_extract(economy: Economy) -> pd.DataFrame:
    """`wrdsapps.bondret`, with some convertible and subordinated issues at unrelated prices."""
    first_year = min(FIRST_BOND_YEAR, economy.parameters.last_year - 9)
    quotes = economy.quotes[economy.quotes["date"].dt.year >= first_year]
    rows = pd.DataFrame(
        {
            "DATE": quotes["date"],
            "CUSIP": cusips(quotes["issue"]),
            "SECURITY_LEVEL": "SEN",
            "CONV": 0,
            "OFFERING_DATE": quotes["issued"],
            "MATURITY": quotes["maturity"],
            "COUPON": (100 * quotes["coupon"]).round(3),
            "NCOUPS": 2,
            "AMOUNT_OUTSTANDING": 1e3 * quotes["amount"],
            "RATING_NUM": quotes["rating"],
            "REDEEMABLE": np.where(quotes["callable"], "Y", "N"),
            "PRICE_EOM": quotes["price"].round(4),
        }
    )
    copies = rows[quotes["issue"] % 40 == 0]
    convertible = copies.assign(CUSIP=copies["CUSIP"].str.replace("SIM", "CNV"), CONV=1)
    junior = copies.assign(CUSIP=copies["CUSIP"].str.replace("SIM", "SUB"), SECURITY_LEVEL="SUB")
    return pd.concat([rows, convertible.assign(PRICE_EOM=130.0), junior.assign(PRICE_EOM=60.0)])


def bond_link_extract(economy: Economy) -> pd.DataFrame:
    """`wrdsapps.bondcrsp_link`."""
    issues = economy.quotes.groupby("issue", as_index=False).agg(
        firm=("firm", "first"), start=("date", "min"), end=("date", "max")
    )
    return pd.DataFrame(
        {
            "cusip": cusips(issues["issue"]),
            "permno": economy.firms.permno[issues["firm"]],
            "link_startdt": issues["start"],
            "link_enddt": issues["end"],
        }
    )
