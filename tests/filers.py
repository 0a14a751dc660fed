"""Small filers in the SEC's layouts, written by the tests."""

import json
import zipfile
from datetime import date, timedelta


def fact(tag, period, millions, filed=None, form=None, unit="USD", **more):
    """`period` is a year, "START/END", or the day of a stock. It is filed 45 days after its end."""
    if isinstance(period, int):
        period = f"{period}-01-01/{period}-12-31"
    start, _, end = period.rpartition("/")
    filed = filed or str(date.fromisoformat(end) + timedelta(45))
    is_interim = start and (date.fromisoformat(end) - date.fromisoformat(start)).days < 340
    entry = {"start": start} if start else {}
    entry |= {"end": end, "val": millions * 1e6, "accn": f"0-{filed}", "fy": int(filed[:4])}
    entry |= {"fp": "FY", "form": form or ("10-Q" if is_interim else "10-K"), "filed": filed}
    return tag, unit, entry | more


def company(cik, *facts):
    taxonomies = {}
    for name, unit, entry in facts:
        taxonomy, _, tag = name.rpartition(":")
        tags = taxonomies.setdefault(taxonomy or "us-gaap", {})
        units = tags.setdefault(tag, {"label": tag, "description": "", "units": {}})["units"]
        units.setdefault(unit, []).append(entry)
    return {"cik": cik, "entityName": f"Firm {cik}", "facts": taxonomies}


def plain(cik, years=(2015, 2016)):
    return company(cik, *(fact("Revenues", year, cik + year) for year in years))


def submission(cik, sic="3571", state="DE"):
    recent = {"accessionNumber": ["0000000000-00-000000"] * 1000}
    about = {"cik": f"{cik:010}", "sic": sic, "stateOfIncorporation": state}
    return about | {"filings": {"recent": recent, "files": []}}


def write_zip(path, filers, others=None, compression=zipfile.ZIP_DEFLATED):
    """`others` are further members, as text by name."""
    with zipfile.ZipFile(path, "w", compression) as archive:
        for filer in filers:
            archive.writestr(f"CIK{int(filer['cik']):010}.json", json.dumps(filer))
        for name, text in (others or {}).items():
            archive.writestr(name, text)
    return path
