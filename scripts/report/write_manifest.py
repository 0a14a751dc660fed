"""Record what this build was made from in results/manifest.json."""

from firmvol.workflow.job import job
from firmvol.workflow.manifest import write_manifest

with job(snakemake):
    write_manifest(snakemake.params.settings, snakemake.params.seeds, snakemake.output.manifest)
