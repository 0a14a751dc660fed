"""What is fragile: the spread by reading of the chain, and investment's response by grid and d̄."""

from functools import partial

import numpy as np

from firmvol.models.gsz.experiments import one_at_a_time, uncertainty_effects
from firmvol.workflow.job import job
from firmvol.workflow.store import load_json, save_frame

with job(snakemake):
    settings, chosen = load_json(snakemake.input.steady)["frictions"], snakemake.params
    save_frame(one_at_a_time(settings, chosen.spread), snakemake.output.spread)
    effects = partial(uncertainty_effects, size=np.log1p(chosen.impulse), quarters=chosen.quarters)
    save_frame(one_at_a_time(settings, chosen.investment, effects), snakemake.output.investment)
