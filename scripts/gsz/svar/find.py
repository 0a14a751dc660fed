"""The VAR's statistics -> our values of what section 2.2 says about figures 1 to 3."""

from firmvol.studies.gsz.claims_var import var_findings
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome
from firmvol.workflow.store import load_frame

with job(snakemake):
    outcome, cases = Outcome.load(snakemake.input.outcome), load_frame(snakemake.input.sensitivity)
    var_findings(outcome, cases).save(snakemake.output.findings)
