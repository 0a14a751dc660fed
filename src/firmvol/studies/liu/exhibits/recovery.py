"""On the simulated economy: the estimates and the measures of volatility beside their truth."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from firmvol.provenance import Source
from firmvol.reporting.exhibits import Caption
from firmvol.reporting.figures import BLACK, BLUE, VERMILION, Drawing, legend_below, new_figure
from firmvol.reporting.tables import Table
from firmvol.studies.liu.exhibits.shared import FAMILIES, plot_yearly

PANELS = {
    "dispersion": "Dispersion across firms",
    "rolling_ew": "Rolling, equal weights",
    "rolling_vw": "Rolling, value weights",
    "cumulated_ew": "Cumulated, equal weights",
    "cumulated_vw": "Cumulated, value weights",
    "cumulated_vw_prior": "Cumulated, prior values",
}


def volatility_figure(estimated: pd.DataFrame, true: pd.DataFrame, source: Source) -> Drawing:
    figure, panels = new_figure(2, 3, height=5.2, sharex=True)
    for axes, (column, title) in zip(panels.flat, PANELS.items(), strict=True):
        plot_yearly(axes, estimated[column], "-", color=BLUE, label="Estimated from the accounts")
        plot_yearly(axes, true[column], "--", color=BLACK, lw=1, label="From the true shocks")
        _, unit = FAMILIES[column.partition("_")[0]]
        axes.set(title=title, ylabel=unit)
    plot_yearly(panels[0, 0], true["volatility"], ":", color=VERMILION, label="True volatility")
    legend_below(figure, panels[0, 0])
    gap = (estimated["dispersion"] / true["volatility"] - 1).abs().mean()
    note = (
        f"Dispersion is on average {gap:.1%} from the true volatility, the root mean square of the "
        "same firms' σ. Noise in output raises it; exit after bad shocks and the firm effects of "
        "equation (1) lower it. The paper's value-weighted sum drifts down even with the true "
        "shocks, because its weights respond to the earlier of the two shocks."
    )
    numbers = pd.concat({"estimated": estimated[list(PANELS)], "true": true}, axis=1)
    caption = Caption("The measures against the true path of volatility", source, note)
    return Drawing(figure, numbers, caption)


def parameter_table(
    fit: pd.Series, rho: pd.Series, truth: Mapping[str, Any], source: Source
) -> Table:
    rows = {
        "Capital": [truth["capital_elasticity"], *fit[["beta_k", "beta_k_se", "ols_beta_k"]]],
        "Labour": [truth["labor_elasticity"], *fit[["beta_l", "beta_l_se", "ols_beta_l"]]],
        "Persistence": [truth["productivity_persistence"], *rho[["estimate", "std_error"]], np.nan],
    }
    numbers = pd.DataFrame(rows, ["True", "Estimate", "Standard error", "OLS"]).T
    note = (
        "Hiring follows productivity, which biases OLS. Deflating capital by its average age is "
        "approximate, which leaves a slight bias in labour's elasticity. Persistence, from "
        "equation (1), is too low: firm effects bias a lag's coefficient down by about (1 + ρ)/T "
        "for a firm seen T years, and firms exit after bad shocks."
    )
    caption = Caption("Recovery of the simulated production function", source, note)
    return Table(numbers, caption)
