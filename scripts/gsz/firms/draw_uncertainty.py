"""Aggregate uncertainty (6) from one stock panel, beside the macro series `uncertainty`."""

from firmvol.studies.gsz.exhibits.firm_figures import common_uncertainty
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome
from firmvol.workflow.store import load_frame, load_macro, source_of

with job(snakemake):
    files = snakemake.input
    other = load_macro(files, "uncertainty")["uncertainty"]
    outcome, series = Outcome.load(files.outcome), load_frame(files.series)
    common_uncertainty(outcome, series, other, source_of(*files)).save(snakemake.output.figure)
