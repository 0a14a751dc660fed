"""Tables 4 to 6: the solved economy -> three simulations, each with one of the shocks alone."""

import numpy as np
import pandas as pd

from firmvol.models.gsz.parameters import SHOCKS
from firmvol.models.gsz.records import beliefs_from_arrays
from firmvol.models.gsz.shocks import alone, random_path
from firmvol.models.gsz.simulation import simulate
from firmvol.workflow.job import job, progress
from firmvol.workflow.store import load_arrays, save_frame

with job(snakemake):
    economy, settings = snakemake.wildcards.economy, snakemake.params.simulation
    beliefs = beliefs_from_arrays(load_arrays(snakemake.input.beliefs))
    rng = np.random.default_rng(snakemake.params.seed)
    path = random_path(beliefs.steady.parameters, settings["quarters"], rng)
    histories = [
        simulate(beliefs, alone(path, shock)).iloc[settings["burn_in"] :].assign(shock=shock)
        for shock in progress(SHOCKS, f"Simulations, {economy}")
    ]
    save_frame(pd.concat(histories).assign(economy=economy), snakemake.output.histories)
