"""Simulated daily factors and yield curve -> results/data/simulated/."""

from firmvol.data.simulation.markets import write_markets
from firmvol.workflow.job import job

with job(snakemake):
    write_markets(dict(snakemake.output.items()), snakemake.params.seed)
