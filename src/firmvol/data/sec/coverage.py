"""How often each item has a value, year by year, and which tags supplied it."""

from typing import Any

import numpy as np
import pandas as pd

from firmvol.data.sec.tags import Item
from firmvol.data.tables import TABLES


def count_coverage(
    rows: pd.DataFrame, lines: np.ndarray, items: tuple[Item, ...], kind: str
) -> dict[str, Any]:
    """Counts by fiscal year. `lines` has the line of the tag table behind each row's items."""
    years, place = np.unique(
        rows["year" if kind == "annual" else "fiscal_year"], return_inverse=True
    )

    def by_year(chosen: Any) -> list[int]:
        return np.bincount(place[np.asarray(chosen)], minlength=len(years)).tolist()

    money = [c.name for c in TABLES[kind].columns if c.type == "money" and c.name in rows]
    return {
        "years": years.tolist(),
        "rows": np.bincount(place).tolist(),
        "columns": {name: by_year(rows[name].notna()) for name in money},
        "tags": [
            [item.name, line, by_year(lines[:, column] == number)]
            for column, item in enumerate(items)
            for number, line in enumerate(item.lines)
        ],
    }
