"""What is fragile: the spread, investment's response to σ, and the moments under shocks to p⁻."""

from functools import partial

import numpy as np

from firmvol.models.gsz.experiments import liquidity_moments, one_at_a_time, uncertainty_effects
from firmvol.workflow.job import job
from firmvol.workflow.store import load_json, save_frame

with job(snakemake):
    settings, chosen = load_json(snakemake.input.steady)["frictions"], snakemake.params
    save_frame(one_at_a_time(settings, chosen.spread), snakemake.output.spread)
    effects = partial(uncertainty_effects, size=np.log1p(chosen.impulse), quarters=chosen.quarters)
    save_frame(one_at_a_time(settings, chosen.investment, effects), snakemake.output.investment)
    moments = partial(liquidity_moments, quarters=chosen.liquidity_quarters)
    save_frame(one_at_a_time(settings, chosen.liquidity, moments), snakemake.output.liquidity)
