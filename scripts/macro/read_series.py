"""One macro series, from its source -> results/data/macro/<name>.parquet."""

from firmvol.data.macro import macro_series
from firmvol.workflow.job import job
from firmvol.workflow.store import save_frame

with job(snakemake) as log:
    series, source = macro_series(snakemake.wildcards.name, snakemake.params.settings)
    log.info("%d periods, %s to %s", len(series), series.index.min(), series.index.max())
    save_frame(series.rename_axis("period").to_frame("value"), snakemake.output.series, source)
