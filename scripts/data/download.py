"""One public file, from downloads/ or its publisher -> results/data/downloaded/<id>.csv."""

from pathlib import Path

from firmvol.data.public.publishers import fetch_or_note
from firmvol.workflow import console
from firmvol.workflow.job import job, try_again_next_time

with job(snakemake):
    name, params = snakemake.wildcards.id, snakemake.params
    if failed := fetch_or_note(name, params.settings, snakemake.output.table, Path(params.hosts)):
        try_again_next_time()
        if not failed.reason.startswith("not tried"):
            console.tell("note", f"Going on without {name}: {failed.reason}.")
