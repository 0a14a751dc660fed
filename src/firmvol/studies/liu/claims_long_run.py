"""What sections 5.2, 5.3 and 9 say of the calibration and the steady states."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd

from firmvol.models.liu import Grid, Parameters, SteadyState, closed_form, steady_state, summaries
from firmvol.models.liu.long_run import as_geometric
from firmvol.reporting.findings import Findings

COARSER = 4
"""The error of a value is its distance from that on a time step this many times as long."""


def long_run_claims(
    before: SteadyState, after: SteadyState, by_reading: pd.DataFrame, grid: Grid
) -> Findings:
    """`by_reading` is `long_run.split_by_reading`, and `grid` that of both steady states."""
    found = Findings()
    rough_grid = replace(grid, dt=COARSER * grid.dt)
    rough = _read_off(*(steady_state(s.parameters, rough_grid) for s in (before, after)))
    for claim, value in _read_off(before, after).items():
        error = value - rough[claim]
        if "figure" not in claim:
            found.add(
                claim, value, error=error, readings=by_reading["capital"], note=_why(by_reading)
            )
        elif "figure_8" in claim:  # steps between nodes shrink with the grid, and have no limit
            as_printed = [_kink_as_printed(after)] * (claim == "liu.figure_8.kink")
            found.add(claim, value, readings=[rough[claim], *as_printed])
        else:
            found.add(claim, value, error=error)
    _add_closed_forms(found, before.parameters, after.parameters.sigma)
    _add_calibration(found, before.parameters)
    return found


def _read_off(before: SteadyState, after: SteadyState) -> dict[str, float]:
    change = summaries.aggregates(before, after)["change"]
    threshold = summaries.thresholds(before, after)
    old, new = threshold.iloc[:, 0], threshold.iloc[:, 1]
    old_slope, new_slope = np.polyfit(threshold.index, np.transpose([old, new]), 1)[0]
    surface = summaries.value_surface(after)
    value = surface.pivot(index="capital", columns="productivity", values="value")
    return {
        "liu.capital_change": change["capital"],
        "liu.capital_change_in_conclusion": change["capital"],
        "liu.investment_change": change["investment"],
        "liu.figure_7.lower": 100 * (new / old - 1).max(),
        "liu.figure_7.flatter": new_slope - old_slope,
        "liu.figure_8.rises_with_capital": value.diff().min(axis=None),
        "liu.figure_8.rises_with_productivity": value.diff(axis=1).min(axis=None),
        "liu.figure_8.kink": np.abs(np.diff(after.marginal_value, axis=0)).max(),
    }


def _kink_as_printed(steady: SteadyState) -> float:
    """With the plus sign of (9), V has a slope of minus one wherever the firm invests."""
    slope = np.where(steady.marginal_value < 1, steady.marginal_value, -1)
    return np.abs(np.diff(slope, axis=0)).max()


def _why(by_reading: pd.DataFrame) -> str:
    parts = by_reading.iloc[0]
    return (
        f"The lower threshold gives {parts['threshold']:+.1f}% and the larger overhang "
        f"{parts['overhang']:+.1f}%. The range is over {len(by_reading)} readings and calibrations."
    )


def _add_closed_forms(found: Findings, p: Parameters, sigma: float) -> None:
    old, new = (closed_form(replace(as_geometric(p), sigma=s)) for s in (p.sigma, sigma))
    found.add("liu.geometric.threshold", 100 * (new.threshold / old.threshold - 1), error=0)
    found.add("liu.geometric.root", new.root - old.root, error=0)
    rate = 100 * (new.investment_rate / old.investment_rate - 1) if old.investment_rate else 0
    found.add("liu.geometric.investment_rate", rate, error=0)
    found.add(
        "liu.geometric.investment", 100 * (new.investment / old.investment - 1), readings=[rate]
    )
    calm, volatile = summaries.gap_densities(p).iloc[0]
    found.add("liu.figure_12.fewer_investing", volatile - calm, error=0)


def _add_calibration(found: Findings, p: Parameters) -> None:
    found.add("liu.autocorrelation", math.exp(-p.theta), error=0)
    found.add("liu.table_2.rho", p.rho, calibrated=True)
    found.add("liu.table_2.alpha", p.alpha, calibrated=True)
    found.add("liu.table_2.delta", p.delta, calibrated=True)
