"""One public file, from downloads/ or its publisher -> results/data/downloaded/<id>.csv."""

from firmvol.data.public.publishers import fetch_table
from firmvol.workflow.job import job

with job(snakemake) as log:
    record = fetch_table(snakemake.wildcards.id, snakemake.params.settings, snakemake.output.table)
    log.info("Copy of %(address)s, dated %(date)s, SHA-256 %(sha256)s", record)
