"""What the figures of the Gilchrist-Sim-Zakrajšek model's impulse responses share."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from firmvol.reporting.figures import BLUE, VERMILION

VARIABLES = {
    "output": "Output, %",
    "consumption": "Consumption, %",
    "investment": "Investment, %",
    "hours": "Hours worked, %",
    "capital": "Capital, %",
    "debt": "Debt, %",
    "risk_free_rate": "Risk-free rate, points",
    "spread": "Credit spread, points",
}
ECONOMIES = {
    "frictions": {"label": "With financial frictions", "color": BLUE, "linestyle": "-"},
    "frictionless": {"label": "Without frictions", "color": VERMILION, "linestyle": "--"},
}
QUARTERS = "Quarters after the shock"


def draw_with_range(panel: Axes, rows: pd.DataFrame, **style: Any) -> None:
    """The mean response by quarter, in a band from its `low` to its `high`."""
    panel.plot(rows["quarter"], rows["response"], **style)
    band: dict[str, Any] = {"color": style["color"], "alpha": 0.17, "linewidth": 0}
    panel.fill_between(rows["quarter"], rows["low"], rows["high"], **band)
    panel.locator_params(nbins=4)
