"""Table 1."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from firmvol.reporting.exhibits import Caption
from firmvol.reporting.tables import Table
from firmvol.studies.gourio.exhibits.labels import SYMBOLS, VARIANT_NAMES

ROWS = {
    "truth": ("Truth", "{:.2f}"),
    "mean": ("Mean estimate", "{:.4f}"),
    "sd": ("S.d. of estimates", "{:.4f}"),
    "median_std_error": ("Median standard error", "{:.4f}"),
    "coverage": ("Coverage of 95% intervals", "{:.1%}"),
}


def _layout(summary: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for variant, name in VARIANT_NAMES.items():
        for statistic, (label, form) in ROWS.items():
            cells = summary.loc[variant, statistic].map(form.format).rename(SYMBOLS)
            rows.append(
                {"Design": name if statistic == "truth" else "", "Statistic": label, **cells}
            )
    return pd.DataFrame(rows, columns=["Design", "Statistic", *SYMBOLS.values()]).fillna("")


def table_1(summary: pd.DataFrame, settings: Mapping[str, Any]) -> Table:
    """From `summarise_monte_carlo`, and the settings gourio.monte_carlo."""
    note = (
        "{panels} balanced panels of {firms} firms and {years} years for each design, fitted with "
        "identity weights. Standard errors are clustered by firm. An estimate on a bound has no "
        "interval and counts as a miss."
    ).format(**settings)
    caption = Caption("The estimator on panels simulated from its own model", note=note)
    return Table(summary, caption, _layout(summary))
