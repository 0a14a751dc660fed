"""Score one step: the paper's published results and our findings -> scorecard_<step>.csv."""

from firmvol.reporting.scorecard import read_rows, score, write_scorecard
from firmvol.workflow.job import job
from firmvol.workflow.store import load_json

with job(snakemake):
    found = {}
    for file in snakemake.input.findings:
        found |= load_json(file)
    claims = read_rows([snakemake.input.published])
    rows = score(snakemake.wildcards.paper, snakemake.wildcards.step, claims, found)
    write_scorecard(rows, snakemake.output.scorecard)
