"""What every model's `simulate_accounts` shares."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from firmvol.numerics.checks import require_number
from firmvol.numerics.memory import require_memory

FIRST_YEAR = 2001
BYTES_A_ROW = 300


def require_panel(firms: int, years: int, seed: int) -> None:
    """Raise unless a panel of this size can be drawn from this seed, and fits in memory."""
    require_number("firms", firms, at_least=1, whole=True)
    require_number("years", years, at_least=1, whole=True)
    require_number("seed", seed, at_least=0, whole=True)
    require_memory(BYTES_A_ROW * firms * years, "The simulated panel", "Use fewer firms or years.")


def balanced_panel(columns: Mapping[str, np.ndarray]) -> pd.DataFrame:
    """Arrays by [year, firm] as a table with a row for each firm and year."""
    years, firms = next(iter(columns.values())).shape
    keys = {
        "firm": np.arange(firms).repeat(years),
        "year": np.tile(FIRST_YEAR + np.arange(years), firms),
    }
    return pd.DataFrame(keys | {name: values.T.ravel() for name, values in columns.items()})
