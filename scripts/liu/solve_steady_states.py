"""Sections 5.3 and 9: the steady states before and after the rise in sigma, and their claims."""

from dataclasses import replace

import numpy as np

from firmvol.models.liu import Grid, Parameters, closed_form, steady_state, summaries
from firmvol.models.liu.long_run import as_geometric, split_by_reading, split_by_sigma
from firmvol.reporting.findings import Findings
from firmvol.workflow.job import job
from firmvol.workflow.store import save_frame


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
    aggregates, threshold = summaries.aggregates(before, after), summaries.thresholds(before, after)
    surface, densities = summaries.value_surface(after), summaries.gap_densities(p)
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
