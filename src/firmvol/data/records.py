"""An input's record in words, for the report and for `firmvol check`."""

from typing import Any

import pandas as pd

from firmvol.data.tables import TABLES

Record = dict[str, Any]


def heading(name: str, record: Record) -> str:
    title = TABLES[record["kind"]].title
    return title if name == record["kind"] else f"{title} ({name})"


def coverage(record: Record) -> str:
    counts = "".join(f", {number:,} {name}s" for name, number in record["counts"].items())
    return (
        f"{record['rows']:,} rows{counts}, {record['periods']:,} periods from {record['first']} "
        f"to {record['last']}, read from {', '.join(record['files'])}."
    )


def columns_note(record: Record) -> str:
    """Where each column came from, and which the file lacks."""
    found = [
        name if formula in (name, None) else f"{name} = {formula}"
        for name, formula in record["columns"].items()
    ]
    absent = f" Not available: {', '.join(record['absent'])}." if record["absent"] else ""
    return f"Columns: {'; '.join(found)}.{absent}"


def steps(record: Record) -> pd.DataFrame:
    names = {"step": "Step", "dropped": "Rows dropped", "left": "Rows left"}
    return pd.DataFrame(record["steps"]).rename(columns=names)
