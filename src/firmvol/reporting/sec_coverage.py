"""The two tables on the coverage of an input that comes from the SEC's filings."""

import re
from typing import Any

import pandas as pd

from firmvol.provenance import Source
from firmvol.reporting.exhibits import Caption, Exhibit
from firmvol.reporting.missing import Missing
from firmvol.reporting.tables import Table, with_decimals

Coverage = dict[str, Any]
"""The counts by year that `data.sec.coverage` makes."""


def coverage_tables(name: str, coverage: Coverage | None, source: Source) -> dict[str, Exhibit]:
    """`coverage` is None if the filings could not be downloaded."""
    items = Caption(
        f"SEC filings ({name}): coverage of each item, by fiscal year",
        source,
        "Percent of the rows that have a value. Years before 2011 hold mostly large firms.",
    )
    tags = Caption(
        f"SEC filings ({name}): the tags that supplied each item",
        source,
        "Percent of all rows, and the first and last fiscal year. A tag in brackets is added where "
        "it is there. The CSV has every year, the exact names, and the tags that supplied nothing.",
    )
    if not coverage or not coverage["years"]:
        reason = "The filings hold no such period." if coverage else "Its download failed."
        return {"coverage": Missing(items, reason), "tags": Missing(tags, reason)}
    shares, supplied = by_item(coverage), by_tag(coverage)
    shown = with_decimals(shares, 0).rename(columns=_spaced).rename(index=str)
    return {"coverage": Table(shares, items, shown), "tags": Table(supplied, tags, _used(supplied))}


def by_item(coverage: Coverage) -> pd.DataFrame:
    """For each year, the rows, and the percentage of them with a value in each column."""
    rows = pd.Series(coverage["rows"], pd.Index(coverage["years"], name="year"), name="rows")
    counts = pd.DataFrame(coverage["columns"], rows.index)
    return pd.concat([rows, 100 * counts.div(rows, axis=0)], axis=1)


def by_tag(coverage: Coverage) -> pd.DataFrame:
    """The percentage of rows that each line of the tag table supplied: in all, and by year."""
    index = pd.MultiIndex.from_tuples([row[:2] for row in coverage["tags"]], names=["item", "tags"])
    counts = pd.DataFrame([row[2] for row in coverage["tags"]], index, coverage["years"])
    overall = (counts.sum(axis=1) / sum(coverage["rows"])).rename("all years")
    return 100 * pd.concat([overall, counts / coverage["rows"]], axis=1)


def _used(supplied: pd.DataFrame) -> pd.DataFrame:
    rows = [
        {
            "Item": _spaced(item),
            "Tags": re.sub(r"(?<=[a-z])(?=[A-Z])", " ", line),  # so that long names can wrap
            "Percent": f"{shares.iloc[0]:.1f}",
            "Years": f"{years.min()}–{years.max()}",
        }
        for (item, line), shares in supplied.iterrows()
        if len(years := shares.index[1:][shares.iloc[1:] > 0])
    ]
    return pd.DataFrame(rows)


def _spaced(name: str) -> str:
    return name.replace("_", " ")
