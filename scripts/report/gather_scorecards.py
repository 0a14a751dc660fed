"""Join the scorecards of several steps into one."""

from firmvol.reporting.scorecard import read_rows, write_scorecard
from firmvol.workflow.job import job

with job(snakemake):
    write_scorecard(read_rows(snakemake.input.scorecards), snakemake.output.scorecard)
