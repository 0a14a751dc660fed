"""Link tickers to the SEC's filers, through its lists company_tickers(_exchange).json."""

import json
from pathlib import Path
from typing import Any

import pandas as pd

from firmvol.data.formats.unpacking import MAX_BYTES_AT_ONCE, unpacked
from firmvol.errors import InputError
from firmvol.measures.ledger import Ledger

SURVIVORS = (
    "Survivors only: free prices and the SEC's ticker lists lack most firms that were delisted, "
    "so volatility is likely understated, and a reused ticker links all its days to its last owner."
)


def ticker_links(paths: list[str]) -> tuple[pd.Series, Ledger]:
    """The CIK of each ticker. A ticker that the lists give to several filers links to none."""
    pairs = pd.concat(map(_read_list, paths), ignore_index=True)
    ledger = Ledger("Ticker lists", len(pairs))
    pairs = ledger.keep(pairs, pairs.notna().all(axis=1), "No ticker or CIK")
    pairs = ledger.keep(pairs, ~pairs.duplicated(), "Listed more than once")
    is_shared = pairs.duplicated("ticker", keep=False)
    conflicts = pairs.loc[is_shared, "ticker"].unique()
    pairs = ledger.keep(pairs, ~is_shared, "Ticker given to several filers")
    links = pairs.set_index("ticker")["firm"]
    return links.reindex([*links.index, *conflicts]), ledger


def in_one_spelling(tickers: pd.Series) -> pd.Series:
    """BRK.B, BRK/B and Stooq's brk-b.us are all the SEC's BRK-B."""
    text = tickers.astype("str").str.strip().str.upper().str.removesuffix(".US")
    return text.str.replace("[./_ ]", "-", regex=True).replace("", None)


def linked_counts(stocks: set[str], links: pd.Series) -> str:
    tickers = in_one_spelling(pd.Series(sorted(stocks)))
    listed, linked = tickers.isin(links.index).sum(), tickers.isin(links.dropna().index).sum()
    return (
        f"Of {len(tickers):,} tickers, {linked:,} link to a filer, {listed - linked:,} are in "
        f"conflict between filers, and {len(tickers) - listed:,} are in no list."
    )


def _read_list(path: str) -> pd.DataFrame:
    with unpacked(Path(path), MAX_BYTES_AT_ONCE) as (stream, _):
        content = stream.read()
    try:
        listed: Any = json.loads(content)
        if "fields" in listed:
            rows = pd.DataFrame(listed["data"], columns=listed["fields"])
        else:
            rows = pd.DataFrame(listed.values()).rename(columns={"cik_str": "cik"})
        firms = pd.to_numeric(rows["cik"]).astype("Int64").astype("str")
        return pd.DataFrame({"ticker": in_one_spelling(rows["ticker"]), "firm": firms})
    except (ValueError, LookupError, TypeError, AttributeError):
        raise InputError(
            f"{path} is not one of the SEC's ticker lists. Save company_tickers.json or "
            "company_tickers_exchange.json again, and name it as `tickers_path`."
        ) from None
