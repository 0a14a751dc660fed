"""The steady state against finer grids, the closed form and simulated firms."""

from dataclasses import replace

import numpy as np
import pandas as pd

from firmvol.models.liu import Grid, Parameters, steady_state
from firmvol.models.liu.accuracy import against_closed_form, against_simulation, convergence
from firmvol.workflow.job import job
from firmvol.workflow.store import save_frame

with job(snakemake):
    p, sigma = Parameters(**snakemake.params.parameters), snakemake.params.new_sigma
    grid, rng = Grid(**snakemake.params.grid), np.random.default_rng(snakemake.params.seed)
    save_frame(convergence(p, sigma, grid), snakemake.output.convergence)

    checks = {}
    for economy in (p, replace(p, sigma=sigma)):
        steady = steady_state(economy, grid)
        checks["Closed form", economy.sigma] = against_closed_form(economy, grid)
        checks["Simulated firms", economy.sigma] = against_simulation(
            steady, snakemake.params.firms, rng
        )
    table = pd.concat(checks, names=["against", "sigma", "quantity"]).reset_index()
    table["gap"] = 100 * (table["solver"] / table["check"] - 1)
    table = table.sort_values("against", kind="stable", ignore_index=True)
    save_frame(table, snakemake.output.checks)
