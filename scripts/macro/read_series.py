"""One macro series, from its source -> results/data/macro/<name>.parquet."""

from firmvol.data.macro import macro_series, save_series
from firmvol.workflow.job import job

with job(snakemake) as log:
    series, source = macro_series(snakemake.wildcards.name, snakemake.params.settings)
    log.info("%d periods, %s to %s", len(series), series.index.min(), series.index.max())
    save_series(series, snakemake.output.series, source)
