"""What sections 2 to 4 say of the investment rule and the cross-section."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from firmvol.models.bertola_caballero import Parameters, aggregate_investment, steady_state
from firmvol.models.bertola_caballero.comparative_statics import trigger_slope
from firmvol.reporting.findings import Findings

HIGH_RATE, LOW_RATE = 0.24, 0.12
"""Desired investment before and after the fall in figure 2."""
EQUIPMENT_SHARE, MARKUP = 0.13, 0.24
QUADRATURE_ERROR = 1e-5
"""The mass that `aggregate_investment` may lose, over the size of that fall."""


def baseline(technology: Mapping[str, Any], sigma: float, rule: Mapping[str, Any]) -> Parameters:
    """The unit of section 4, from the settings."""
    return Parameters(
        **technology,
        theta1=rule["z_growth"],
        theta2=rule["price_growth"],
        variance=((1 - technology["alpha"]) * sigma) ** 2,
        allow_infinite_value=True,
    )


def theory_claims(
    base: Parameters, by_variance: pd.DataFrame, densities: pd.DataFrame, extremes: pd.DataFrame
) -> Findings:
    """From the tables of `comparative_statics`."""
    found = Findings()
    _add_rule(found, base, by_variance)
    _add_cross_section(found, base, densities)
    for claim, column in {
        "bertola_caballero.figure_4.lowest_excess_return": "lowest_excess_return",
        "bertola_caballero.figure_4.highest_excess_return": "highest_excess_return",
        "bertola_caballero.figure_4.lowest_capital_ratio": "lowest_capital_ratio",
        "bertola_caballero.figure_4.highest_capital_ratio": "highest_capital_ratio",
    }.items():
        found.add(claim, extremes[column].iloc[0], readings=extremes[column])
    shares = [*extremes["finite"], *extremes["finite_as_printed"]]
    found.add("bertola_caballero.figure_4.finite_value", shares[0], readings=shares)
    found.add("bertola_caballero.variance", base.variance, error=0)
    found.add("bertola_caballero.alpha", EQUIPMENT_SHARE / (1 + MARKUP), error=0)
    return found


def _add_rule(found: Findings, base: Parameters, by_variance: pd.DataFrame) -> None:
    ratios = by_variance.query("variance > 0")["capital_ratio"]
    found.add("bertola_caballero.figure_1.below_frictionless", ratios.max(), readings=ratios)
    others = [replace(base, variance=variance) for variance in (0.01, 0.1, 0.35, 0.5)]
    for claim, name in {
        "bertola_caballero.figure_1.slope_theta1": "theta1",
        "bertola_caballero.figure_1.slope_theta2": "theta2",
        "bertola_caballero.figure_1.slope_delta": "delta",
        "bertola_caballero.figure_1.slope_variance": "variance",
    }.items():
        found.add(
            claim, trigger_slope(base, name), readings=[trigger_slope(p, name) for p in others]
        )


def _add_cross_section(found: Findings, base: Parameters, densities: pd.DataFrame) -> None:
    at_barrier = densities.query("gap == 0").set_index("years")["density"]
    found.add("bertola_caballero.figure_2.steeper", at_barrier[0] - at_barrier[np.inf], error=0)
    after_fall = aggregate_investment([LOW_RATE] * 2, base.sigma, start=HIGH_RATE)
    first, second = (HIGH_RATE - after_fall) / (HIGH_RATE - LOW_RATE)
    found.add("bertola_caballero.figure_2.smoothing", first, error=QUADRATURE_ERROR)
    found.add("bertola_caballero.figure_2.inertia", second - first, error=QUADRATURE_ERROR)
    settles = base.desired_growth + base.delta > 0
    mean = steady_state(base).mean_log_capital if settles else math.nan
    found.add("bertola_caballero.mean_capital", mean, error=0)
