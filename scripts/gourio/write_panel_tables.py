"""The panel's moments -> table 2, the estimates under both weights, and the samples."""

from firmvol.reporting.exhibits import save_exhibits
from firmvol.studies.gourio.exhibits.panel_tables import panel_tables
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome

with job(snakemake):
    outcomes = {name: Outcome.load(file) for name, file in snakemake.input.items()}
    save_exhibits(panel_tables(outcomes), snakemake.output)
