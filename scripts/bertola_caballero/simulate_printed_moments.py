"""Smoothing without the paper's data: paths with its printed moments -> fitted moments."""

import numpy as np
import pandas as pd

from firmvol.models.bertola_caballero.smoothing import (
    FOOTNOTE_SIGMAS,
    draw_desired,
    smoothed_moments,
)
from firmvol.provenance import Source
from firmvol.reporting.findings import Findings
from firmvol.workflow.job import job, progress
from firmvol.workflow.store import save_frame

SOURCE = Source("published", "moments of desired investment in section 4, given to an AR(1)")

with job(snakemake):
    targets, rng = snakemake.params.targets, np.random.default_rng(snakemake.params.seed)
    process = [targets[name] for name in ("mean", "sd", "autocorrelation", "years")]
    paths = [draw_desired(*process, rng) for _ in range(targets["samples"])]
    by_sigma = {}
    for sigma in progress(sorted({*FOOTNOTE_SIGMAS, snakemake.params.sigma}), "Smoothing"):
        moments = pd.DataFrame(smoothed_moments(paths, sigma))
        moments["sd_ratio"] = moments["sd"] / targets["actual_sd"]
        by_sigma[sigma] = moments.quantile([0.05, 0.5, 0.95])
    table = pd.concat(by_sigma, names=["sigma", "quantile"])
    save_frame(table, snakemake.output.moments, SOURCE)

    medians = table.xs(0.5, level="quantile")
    found, prefix = Findings(SOURCE), "bertola_caballero.printed_moments"
    for moment in ("sd", "autocorrelation"):
        found.add(f"{prefix}.{moment}", medians.loc[snakemake.params.sigma, moment])
    for sigma in FOOTNOTE_SIGMAS:
        found.add(f"{prefix}.sd_ratio_{10 * sigma:02.0f}", medians.loc[sigma, "sd_ratio"])
    found.save(snakemake.output.findings)
