"""Section 7: the production function and firms' productivity, in both samples of table A1."""

import numpy as np
import pandas as pd

from firmvol.estimators.olley_pakes import olley_pakes
from firmvol.estimators.panel import panel_ols
from firmvol.measures.ledger import Ledger
from firmvol.measures.production import lacking_columns, prices_needed, production_sample
from firmvol.reporting.findings import Findings
from firmvol.workflow.job import job
from firmvol.workflow.store import load_frame, load_macro, save_frame, save_json, source_of

FEWEST_ROWS = 100
SAMPLES = pd.Index(["all", "listed"], name="sample")
SCORED_ESTIMATES = ["observations", "beta_k", "beta_l", "returns_to_scale"]
ESTIMATES = [*SCORED_ESTIMATES, "firms", "beta_k_se", "beta_l_se", "ols_beta_k", "ols_beta_l"]
SCORED_SUMMARY = ["mean", "skewness", "kurtosis", "p05", "p50"]
SUMMARY = ["observations", "mean", "sd", "skewness", "kurtosis", "p05", "p50", "p95"]


def estimate(firms):
    """Table A1's row, and log productivity in the order of `firms`."""
    fit = olley_pakes(
        firms, firm="firm", seed=snakemake.params.seed, **snakemake.params.olley_pakes
    )
    ols = panel_ols(firms, "y", ["l", "k"])
    log.info("%s", fit)
    row = {"observations": fit.nobs, "firms": fit.n_firms, "returns_to_scale": fit.params.sum()}
    for name in ("k", "l"):
        row[f"beta_{name}"], row[f"beta_{name}_se"] = fit.params[name], fit.std_errors[name]
        row[f"ols_beta_{name}"] = ols.params[name]
    return row, fit.productivity.to_numpy()


def summarise(log_productivity):
    """Table A2's row, for the level (42)."""
    level = np.exp(log_productivity.dropna())
    moments = [len(level), level.mean(), level.std(), level.skew(), level.kurt() + 3]
    return dict(zip(SUMMARY, [*moments, *level.quantile([0.05, 0.5, 0.95])], strict=True))


def record(estimates, summary, source, why_missing):
    values = {"firms": estimates.loc["all", "firms"]}
    for sample in SAMPLES:
        values |= {f"table_a1.{sample}_{n}": estimates.loc[sample, n] for n in SCORED_ESTIMATES}
        values |= {f"table_a2.{sample}_{n}": summary.loc[sample, n] for n in SCORED_SUMMARY}
    found = Findings(source)
    found.add_all("liu", values, if_missing=why_missing)
    found.save(snakemake.output.findings)


with job(snakemake) as log:
    annual, settings = load_frame(snakemake.input.annual), snakemake.params.firms
    ledger = Ledger(f"Liu's productivity sample from the input {settings['input']}", len(annual))
    if lacking := lacking_columns(annual):
        why_missing = f"The input lacks the columns {', '.join(lacking)}"
        ledger.count(why_missing, len(annual))
        firms, source = pd.DataFrame(), source_of(snakemake.input.annual)
        rows = {}
    else:
        why_missing = "Too few firms are linked to CRSP"
        prices = load_macro(snakemake.input, *prices_needed(annual))
        source = source_of(snakemake.input.annual, *(snakemake.input[name] for name in prices))
        firms = production_sample(annual, prices, settings["first"], settings["last"], ledger)
        ledger.require_rows(FEWEST_ROWS, "Check the input, and the years under liu.firms.")
        rows = {"all": firms.index, "listed": firms.index[firms["listed"] == 1]}

    estimates = pd.DataFrame(np.nan, SAMPLES, ESTIMATES)
    summary = pd.DataFrame(np.nan, SAMPLES, SUMMARY)
    for sample, chosen in rows.items():
        column = f"productivity_{sample}"
        firms[column] = np.nan
        if len(chosen) >= FEWEST_ROWS:
            estimates.loc[sample], firms.loc[chosen, column] = estimate(firms.loc[chosen])
            summary.loc[sample] = summarise(firms[column])

    save_frame(firms, snakemake.output.firms, source)
    save_frame(estimates, snakemake.output.estimates, source)
    save_frame(summary, snakemake.output.summary, source)
    save_frame(ledger.table(), snakemake.output.sample, source)
    needs = f"Needs annual accounts with the columns {', '.join(lacking)}." if lacking else ""
    save_json({"needs": needs}, snakemake.output.lacking)
    record(estimates, summary, source, f"{why_missing}.")
