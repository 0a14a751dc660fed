"""Each filer's industry and country, from the SEC's submissions."""

from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

import msgspec

from firmvol.data.sec.archive import DAMAGE, Archive, cik_of

_HEAD = 8192
_COUNTRIES = {
    **dict.fromkeys([*(f"A{digit}" for digit in range(10)), "B0", "Z4"], "CAN"),
    **{"X1": "USA", "X0": "GBR", "E9": "CYM", "D0": "BMU", "D8": "VGB", "L2": "IRL", "L3": "ISR"},
    **{"P7": "NLD", "V8": "CHE", "2M": "DEU", "I0": "FRA", "M0": "JPN", "F4": "CHN", "1T": "MHL"},
}
"""EDGAR's codes for the commonest places of incorporation. Two letters are an American state."""


class Filer(NamedTuple):
    sic: int | None
    country: str | None


class _Details(msgspec.Struct, rename="camel"):
    cik: int | str
    sic: int | str | None
    state_of_incorporation: str | None = None


def read_filers(path: str | Path, wanted: Collection[int] | None) -> tuple[dict[int, Filer], int]:
    """The `wanted` filers (None: all) by CIK, and the number of damaged files among theirs."""
    filers, damaged = {}, 0
    with Archive(path) as archive:
        for member in archive.members():
            cik = cik_of(member)
            is_wanted = wanted is None or cik is None or cik in wanted
            if not is_wanted or "-submissions-" in member:  # a further page of old filings
                continue
            try:
                details = _details(archive, member)
                sic = int(details.sic or 0) or None
                filers[cik or int(details.cik)] = Filer(sic, _country(details))
            except (*DAMAGE, msgspec.DecodeError):
                damaged += 1
    return filers, damaged


def _details(archive: Archive, member: str) -> _Details:
    """The details come before the long list of filings, which need not be unpacked."""
    head, found, _ = archive.read(member, _HEAD).partition(b'"filings"')
    is_enough = found and b'"sic"' in head and b'"stateOfIncorporation"' in head
    content = head + b'"filings": null}' if is_enough else archive.read(member)
    return msgspec.json.decode(content, type=_Details)


def _country(details: _Details) -> str | None:
    """ISO's three letters; a rarer country keeps EDGAR's code."""
    code = (details.state_of_incorporation or "").strip().upper()
    if code in ("", "XX"):
        return None
    return "USA" if code.isalpha() else _COUNTRIES.get(code, code)
