"""Section 4 and footnote 9: desired investment -> the fitted path, and how its fit varies."""

import numpy as np
import pandas as pd

from firmvol.errors import SolverError
from firmvol.models.bertola_caballero import aggregate_investment, matching_sigma
from firmvol.models.bertola_caballero.smoothing import (
    FOOTNOTE_SIGMAS,
    autocorrelation,
    fit_statistics,
)
from firmvol.reporting.findings import Findings
from firmvol.workflow.job import job
from firmvol.workflow.store import load_frame, save_frame, source_of


def fit(series, sigma, start):
    fitted = aggregate_investment(series["desired"], sigma, start)
    return fit_statistics(fitted, series["actual"].to_numpy())


def appendix_b_path(desired, sigma, start):
    """The paper's own method, up to the first year in which it has no solution."""
    valid = desired[desired.cummin() > 0]
    try:
        path = aggregate_investment(valid, sigma, start, "appendix_b") if len(valid) else []
    except SolverError as error:
        log.warning("No cross-check: %s", error)
        path = np.nan
    return pd.Series(path, valid.index, dtype=float)


with job(snakemake) as log:
    series, source = load_frame(snakemake.input.series), source_of(snakemake.input.series)
    desired, sigma = series["desired"], snakemake.params.sigma
    start = snakemake.params.start or desired.mean()
    matched = matching_sigma(desired, series["actual"].std(), start)
    paths = series[["desired", "actual"]].assign(
        fitted=aggregate_investment(desired, sigma, start),
        fitted_by_appendix_b=appendix_b_path(desired, sigma, start),
    )
    save_frame(paths, snakemake.output.fitted, source)

    sigmas = pd.Series([0.0, 0.2, *FOOTNOTE_SIGMAS, 1.2, sigma, matched]).dropna()
    by_sigma = pd.DataFrame({each: fit(series, each, start) for each in sorted(sigmas)}).T
    by_sigma["matched"] = by_sigma.index == matched
    save_frame(by_sigma, snakemake.output.by_sigma, source)

    by_reading = {"As configured": fit(series, sigma, start)}
    for share in (0.9, 1.1):
        by_reading[f"start: {share * start:.3f}"] = fit(series, sigma, share * start)
    for name, other in load_frame(snakemake.input.readings).groupby("reading", sort=False):
        by_reading[name] = fit(other, sigma, snakemake.params.start)
    distinct = pd.DataFrame(by_reading).T.round(10).drop_duplicates()
    save_frame(distinct, snakemake.output.by_reading, source)

    values = {
        "fitted_sd": by_sigma.loc[sigma, "sd"],
        "fitted_autocorrelation": by_sigma.loc[sigma, "autocorrelation"],
        "r_squared": by_sigma.loc[sigma, "r_squared"],
        "r_squared_rises": by_sigma.loc[1.2, "r_squared"] - by_sigma.loc[sigma, "r_squared"],
        "residual_autocorrelation": autocorrelation((paths["actual"] - paths["fitted"]).to_numpy()),
        "sigma": matched,
        "sigma_over_aggregate": sigma / desired.std(),
        **{f"sd_ratio_{10 * s:02.0f}": by_sigma.loc[s, "sd_ratio"] for s in FOOTNOTE_SIGMAS},
    }
    found = Findings(source)
    note = "No σ_I matches the volatility of these data."
    found.add_all("bertola_caballero", values, if_missing=note)
    found.save(snakemake.output.findings)
