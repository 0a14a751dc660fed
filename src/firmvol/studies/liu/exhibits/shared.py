"""How the measures of volatility are named and drawn."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from firmvol.reporting.figures import MID_YEAR, whole_number_ticks

WEIGHTS = {
    "ew": "Equal weights",
    "vw": "Value weights",
    "vw_prior": "Value weights from before both shocks",
}
FAMILIES = {
    "dispersion": ("Dispersion across firms", "Standard deviation"),
    "cumulated": ("Cumulated changes within firms", "Variance, less the first year's"),
    "rolling": ("Ten-year rolling window", "Standard deviation"),
}
"""Each kind of measure's title and unit."""


def label(column: str) -> str:
    """The legend entry of a column of the yearly series."""
    return WEIGHTS.get(column.partition("_")[2], column.replace("_", "-").capitalize())


def plot_yearly(axes: Axes, series: pd.Series, *style: str, **line: Any) -> None:
    """Draw a series on years at mid-year."""
    axes.plot(series.index + MID_YEAR, series, *style, **line)
    whole_number_ticks(axes)
