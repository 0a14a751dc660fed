"""Sections 5.3 and 9: the steady states before and after the rise in sigma, and their claims."""

from dataclasses import replace

import numpy as np
import pandas as pd

from firmvol.models.liu import Grid, Parameters, closed_form, steady_state
from firmvol.models.liu.long_run import as_geometric, split_by_reading, split_by_sigma
from firmvol.reporting.findings import Findings
from firmvol.workflow.job import job
from firmvol.workflow.store import save_frame

AGGREGATES = ["mean_threshold", "overhang", "capital", "investment", "output", "consumption"]
FIGURE_12_SIGMAS = (0.2, 0.4)
LIKELY = 1e-3
"""Figures leave out this share of firms at each end of productivity."""


def likely_productivity(steady, points):
    ends = np.interp(
        [LIKELY, 1 - LIKELY], steady.chain.stationary.cumsum(), steady.productivity_grid
    )
    return np.linspace(*ends, points)


def thresholds(before, after):
    """Figure 7, where both economies have firms."""
    z = likely_productivity(min(before, after, key=lambda s: s.parameters.sigma), 81)
    columns = {f"σ = {s.parameters.sigma:g}": s.threshold_at(z) for s in (before, after)}
    columns["With resale"] = before.parameters.frictionless_ratio * z
    return pd.DataFrame(columns, pd.Index(z, name="productivity"))


def value_surface(steady):
    """Figure 8, on about 40 nodes each way."""
    z = likely_productivity(steady, 41)
    k = np.linspace(steady.capital_grid[0], steady.threshold_at(z[-1]) * 1.2, 41)
    rows = np.unique(np.searchsorted(steady.capital_grid[:-1], k))
    columns = np.unique(np.searchsorted(steady.productivity_grid[:-1], z))
    i, j = (nodes.ravel() for nodes in np.meshgrid(rows, columns, indexing="ij"))
    return pd.DataFrame(
        {
            "capital": steady.capital_grid[i],
            "productivity": steady.productivity_grid[j],
            "value": steady.value[i, j],
            "marginal_value": steady.marginal_value[i, j],
            "threshold": steady.threshold[j],
        }
    )


def gap_densities(p):
    """Figure 12. With little depreciation a high sigma has no stationary density."""
    gap = pd.Index(np.linspace(0, 2, 201), name="gap")
    solved = {s: closed_form(replace(as_geometric(p), sigma=s)) for s in FIGURE_12_SIGMAS}
    densities = {f"σ = {s:g}": c.density(gap) if c.zeta > 0 else np.nan for s, c in solved.items()}
    return pd.DataFrame(densities, gap)


def record_long_run(found, change, by_reading):
    parts = by_reading.iloc[0]
    note = (
        f"The lower threshold gives {parts['threshold']:+.1f}% and the larger overhang "
        f"{parts['overhang']:+.1f}%. Across {len(by_reading)} readings the change runs from "
        f"{by_reading['capital'].min():+.1f}% to {by_reading['capital'].max():+.1f}%."
    )
    found.add("liu.capital_change", change["capital"], note=note)
    found.add("liu.capital_change_in_conclusion", change["capital"])
    found.add("liu.investment_change", change["investment"])


def record_figures(found, after, threshold, surface, densities):
    old, new = threshold.iloc[:, 0], threshold.iloc[:, 1]
    old_slope, new_slope = np.polyfit(threshold.index, np.transpose([old, new]), 1)[0]
    value = surface.pivot(index="capital", columns="productivity", values="value")
    values = {
        "figure_7.lower": 100 * (new / old - 1).max(),
        "figure_7.flatter": new_slope - old_slope,
        "figure_8.rises_with_capital": value.diff().min(axis=None),
        "figure_8.rises_with_productivity": value.diff(axis=1).min(axis=None),
        "figure_8.kink": np.abs(np.diff(after.marginal_value, axis=0)).max(),
        "figure_12.fewer_investing": densities.iloc[0, 1] - densities.iloc[0, 0],
    }
    found.add_all("liu", values)


def record_parameters(found, p, sigma):
    old, new = (closed_form(replace(as_geometric(p), sigma=s)) for s in (p.sigma, sigma))
    found.add("liu.geometric.threshold", 100 * (new.threshold / old.threshold - 1))
    found.add("liu.geometric.root", new.root - old.root)
    found.add("liu.geometric.investment", 100 * (new.investment / old.investment - 1))
    found.add("liu.autocorrelation", np.exp(-p.theta))
    for name in ("rho", "alpha", "delta"):
        found.add(f"liu.table_2.{name}", getattr(p, name), calibrated=True)


with job(snakemake):
    p, sigma = Parameters(**snakemake.params.parameters), snakemake.params.new_sigma
    grid, out = Grid(**snakemake.params.grid), snakemake.output
    before, after = steady_state(p, grid), steady_state(replace(p, sigma=sigma), grid)
    aggregates = pd.DataFrame(
        [[getattr(s, name) for s in (before, after)] for name in AGGREGATES],
        index=AGGREGATES,
        columns=["before", "after"],
    )
    aggregates["change"] = 100 * (aggregates["after"] / aggregates["before"] - 1)
    threshold, surface, densities = (
        thresholds(before, after),
        value_surface(after),
        gap_densities(p),
    )
    by_reading = split_by_reading(p, sigma, grid)
    sigmas = np.linspace(p.sigma, 2 * sigma, 13).round(10).tolist()

    save_frame(aggregates, out.aggregates)
    save_frame(threshold, out.thresholds)
    save_frame(surface, out.surface)
    save_frame(densities, out.gaps)
    save_frame(by_reading, out.by_reading)
    save_frame(split_by_sigma(p, sigmas, grid), out.by_sigma)

    found = Findings()
    record_long_run(found, aggregates["change"], by_reading)
    record_figures(found, after, threshold, surface, densities)
    record_parameters(found, p, sigma)
    found.save(out.findings)
