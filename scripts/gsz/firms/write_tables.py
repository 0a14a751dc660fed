"""Tables 1 to 3 and A1 to A4, and the rows that each sample drops."""

from firmvol.reporting.exhibits import save_exhibits
from firmvol.studies.gsz.exhibits.firm_tables import firm_tables
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome

with job(snakemake):
    outcomes = {name: Outcome.load(path) for name, path in snakemake.input.items()}
    save_exhibits(firm_tables(outcomes, snakemake.params.profit_scaling), snakemake.output)
