"""The SEC's company facts and submissions -> both tables of accounts, in results/data/sec/."""

from firmvol.data.sec.accounts import build_filings
from firmvol.data.sec.sources import Filings
from firmvol.workflow.job import job
from firmvol.workflow.records import known_checksum

with job(snakemake):
    build_filings(
        Filings(**snakemake.params.filings),
        dict(snakemake.output.items()),
        snakemake.params.tags,
        figures=snakemake.params.figures,
        doubles=snakemake.params.doubles,
        cores=snakemake.threads,
        checksum=known_checksum,
    )
