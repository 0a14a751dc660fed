"""An input's record in words, for the report and for `firmvol check`."""

from typing import Any

import pandas as pd

from firmvol.data.tables import TABLES

Record = dict[str, Any]


def heading(name: str, record: Record) -> str:
    title = TABLES[record["kind"]].title
    return title if name == record["kind"] else f"{title} ({name})"


def coverage(record: Record) -> str:
    counts = {"row": record["rows"], **record["counts"], "period": record["periods"]}
    listed = ", ".join(f"{n:,} {name}{'' if n == 1 else 's'}" for name, n in counts.items())
    unlinked = (
        f" Rows without a link to a firm: {record['unlinked']:,}." if record["unlinked"] else ""
    )
    files = ", ".join(record["files"])
    return f"{listed} from {record['first']} to {record['last']}, read from {files}.{unlinked}"


def columns_note(record: Record) -> str:
    """Where each column came from, and which the file lacks."""
    found = [
        name if formula in (name, None) else f"{name} = {formula}"
        for name, formula in record["columns"].items()
    ]
    absent = f" Not available: {', '.join(record['absent'])}." if record["absent"] else ""
    return f"Columns: {'; '.join(found)}.{absent}"


def remarks(record: Record) -> str:
    """What to beware of, then how the file was read. Older records have neither."""
    return " ".join([*record.get("warnings", []), *record.get("notes", [])])


def steps(record: Record) -> pd.DataFrame:
    """The main file's filters, then those of its link tables."""
    rows = [*record.get("earlier_steps", []), *record["steps"]]
    for file, its_steps in record["other_steps"].items():
        rows += [step | {"step": f"{file}: {step['step']}"} for step in its_steps]
    names = {"step": "Step", "dropped": "Rows dropped", "left": "Rows left"}
    return pd.DataFrame(rows).rename(columns=names)
