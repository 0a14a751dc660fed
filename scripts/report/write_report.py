"""The scorecard and every exhibit -> results/report.html."""

from firmvol.reporting.report import write_report
from firmvol.reporting.scorecard import read_rows
from firmvol.workflow.job import job

with job(snakemake):
    rows = read_rows([snakemake.input.scorecard])
    write_report(snakemake.input.captions, rows, snakemake.params.changes, snakemake.output.report)
