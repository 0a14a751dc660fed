"""Figure 5: the (S, s) investment policies."""

from firmvol.studies.gsz.exhibits.model_policy import figure_5
from firmvol.workflow.job import job
from firmvol.workflow.store import load_frame

with job(snakemake):
    policy = load_frame(snakemake.input.policy)
    figure_5(policy, snakemake.params.resale_price).save(snakemake.output.figure_5)
