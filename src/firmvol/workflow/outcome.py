"""The small tables that one script computes, and why it stopped if the data ran out."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

import pandas as pd

from firmvol.errors import FirmvolError, InputError
from firmvol.provenance import Source
from firmvol.workflow.store import File, load_json, save_json, source_of


@dataclass
class Outcome:
    """Lets a build go on when inputs cannot support an exhibit, which then shows `reason`."""

    source: Source
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    reason: str = ""

    @contextmanager
    def attempt(self) -> Iterator[None]:
        try:
            yield
        except FirmvolError as error:
            self.reason = str(error)
            logging.getLogger(__name__).warning("Not built: %s", error)

    def save(self, path: File) -> None:
        """The tables' indexes are not kept."""
        tables = {name: table.to_dict("list") for name, table in self.tables.items()}
        save_json({"tables": tables, "reason": self.reason}, path, self.source)

    @classmethod
    def load(cls, path: File) -> "Outcome":
        record = load_json(path)
        tables = {name: pd.DataFrame(columns) for name, columns in record["tables"].items()}
        return cls(source_of(path), tables, record["reason"])


def require(table: pd.DataFrame, columns: list[str], what: str) -> None:
    """Raise if an input lacks columns, or if the step before could not make it."""
    if table.empty:
        raise InputError(f"Needs {what}, and the inputs and their filters leave none.")
    if lacking := [name for name in columns if name not in table]:
        raise InputError(f"Needs {what} with the columns {', '.join(lacking)}.")
