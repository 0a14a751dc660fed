"""Sections 5.4 and 5.5: the transitions of figures 9 and 10, and the attempt to identify psi."""

from dataclasses import replace

import numpy as np
import pandas as pd

from firmvol.models.liu import Grid, Parameters
from firmvol.models.liu.identification import first_year_effects, matching_psi
from firmvol.models.liu.transitions import VolatilityShock
from firmvol.reporting.findings import Findings
from firmvol.workflow.job import job, progress
from firmvol.workflow.store import save_frame

LATER = 20
"""The year in which the speed of adjustment is compared."""


def solve(grid, psis):
    """The transition at a fixed rate, and those in equilibrium by psi."""
    shock = VolatilityShock(p, snakemake.params.new_sigma, grid, settings["years"])
    by_psi = {psi: shock.in_equilibrium(psi) for psi in progress(psis, f"Time step {grid.dt:g}")}
    for psi, path in by_psi.items():
        log.info(
            "dt %g, psi %g: surplus %.1e in %d passes", grid.dt, psi, path.surplus, path.passes
        )
    return shock.at_fixed_rate(), by_psi


def figure_claims(fixed, low, high):
    def later(path, name):
        return np.interp(LATER, path.path.index, path.path[name])

    def distance_left(path):
        return 100 * abs(later(path, "capital") / path.after.capital - 1)

    def swing(path):
        return path.changes.max() - path.changes.min()

    smoother = swing(high) - swing(low)
    return {
        "fixed_rate_investment": fixed.first_year["investment"],
        "figure_9.investment": low.first_year["investment"],
        "figure_9.capital": low.first_year["capital"],
        "figure_9.rate": low.first_year["rate"],
        "figure_9.consumption": 100 * (later(low, "consumption") / low.path["consumption"][0] - 1),
        "figure_10.rate_stronger": high.first_year["rate"] - low.first_year["rate"],
        "figure_10.consumption_smoother": smoother["consumption"],
        "figure_10.investment_smoother": smoother["investment"],
        "figure_10.capital_smoother": smoother["capital"],
        "figure_10.slower": distance_left(high) - distance_left(low),
    }


def record_identification(found, effects):
    target, slopes = settings["target_slope"], effects["slope"].drop(0.0)
    note = (
        f"For ψ from {slopes.index.min():g} to {slopes.index.max():g} the model's slope runs from "
        f"{slopes.max():.3f} to {slopes.min():.3f}, and the target is {target:g}."
    )
    found.add("liu.psi", matching_psi(effects["slope"], target), note=note)
    found.add("liu.share_undone", effects.loc[psi["middle"], "undone"])
    found.add("liu.table_2.psi", psi["low"])


with job(snakemake) as log:
    p, settings = Parameters(**snakemake.params.parameters), snakemake.params.settings
    grid, psi = Grid(**settings["grid"]), settings["psi"]
    fixed, by_psi = solve(grid, sorted({*psi.values(), *settings["other_psi"]}))
    paths = {0.0: fixed} | {value: by_psi[value] for value in psi.values()}
    changes = pd.concat({value: path.changes for value, path in paths.items()}, names=["psi"])
    save_frame(changes, snakemake.output.paths)

    effects = {grid.dt: first_year_effects(fixed, by_psi)}
    for dt in sorted(set(settings["other_dt"]) - {grid.dt}, reverse=True):
        effects[dt] = first_year_effects(*solve(replace(grid, dt=dt), [psi["middle"]]))
    first_year = pd.concat(effects, names=["dt"])
    first_year["slope_on_tfp"] = first_year["slope"] / p.tfp_shock_per_sigma
    save_frame(first_year, snakemake.output.first_year)

    found = Findings()
    found.add_all("liu", figure_claims(fixed, by_psi[psi["low"]], by_psi[psi["high"]]))
    record_identification(found, effects[grid.dt])
    found.save(snakemake.output.findings)
