"""The sample-construction table: how many rows each filter drops."""

import numpy as np
import pandas as pd

from firmvol.errors import InputError


class Ledger:
    """Apply filters through `keep`, and no row leaves a sample uncounted.

    ledger = Ledger("Productivity sample", len(firms))
    firms = ledger.keep(firms, firms["sales"] > 0, "Sales missing or not positive")
    ledger.require_rows()
    ledger.table()
    """

    def __init__(self, name: str, rows: int = 0) -> None:
        self.name = name
        self.rows_read = rows
        self._dropped: dict[str, int] = {}

    @property
    def rows_left(self) -> int:
        return self.rows_read - sum(self._dropped.values())

    def keep(self, frame: pd.DataFrame, kept: pd.Series | np.ndarray, reason: str) -> pd.DataFrame:
        """The rows where `kept` is true. `reason` describes the others."""
        mask = pd.Series(kept).to_numpy(dtype=bool, na_value=False)
        self.count(reason, len(frame) - int(mask.sum()))
        return frame if mask.all() else frame[mask]

    def count(self, reason: str, dropped: int) -> None:
        """Record rows dropped elsewhere. Counts under one reason add up, as over chunks."""
        self._dropped[reason] = self._dropped.get(reason, 0) + dropped

    def require_rows(self, at_least: int = 1, remedy: str = "Check the data and filters.") -> None:
        if self.rows_left >= at_least:
            return
        drops = "".join(f"; {why}: {rows:,}" for why, rows in self._dropped.items() if rows)
        left = f"has only {self.rows_left:,} of the {at_least:,} rows needed"
        raise InputError(
            f"{self.name}: the sample {left if self.rows_left else 'is empty'} "
            f"(rows read: {self.rows_read:,}{drops}). {remedy}"
        )

    def table(self) -> pd.DataFrame:
        """Columns `step`, `dropped` and `left`, starting from the rows read."""
        dropped = np.array([0, *self._dropped.values()])
        steps = ["Rows read", *self._dropped]
        left = self.rows_read - dropped.cumsum()
        return pd.DataFrame({"step": steps, "dropped": dropped, "left": left})


def sample_tables(*ledgers: Ledger) -> pd.DataFrame:
    """The ledgers' tables, one under another, each with its name in the column `sample`."""
    return pd.concat(ledger.table().assign(sample=ledger.name) for ledger in ledgers)
