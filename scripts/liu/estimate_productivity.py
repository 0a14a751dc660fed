"""Section 7: the production function and firms' productivity, in both samples of table A1."""

import numpy as np
import pandas as pd

from firmvol.measures.ledger import Ledger
from firmvol.measures.production import lacking_columns, prices_needed, production_sample
from firmvol.measures.production_function import ESTIMATES, SUMMARY, estimate, summarise
from firmvol.reporting.findings import Findings
from firmvol.workflow.job import job
from firmvol.workflow.store import load_frame, load_macro, save_frame, save_json, source_of

FEWEST_ROWS = 100
SAMPLES = pd.Index(["all", "listed"], name="sample")
SCORED_ESTIMATES = ["observations", "beta_k", "beta_l", "returns_to_scale"]
SCORED_SUMMARY = ["mean", "skewness", "kurtosis", "p05", "p50"]


def record(estimates, summary, source, why_missing):
    values = {"firms": estimates.loc["all", "firms"]}
    for sample in SAMPLES:
        values |= {f"table_a1.{sample}_{n}": estimates.loc[sample, n] for n in SCORED_ESTIMATES}
        values |= {f"table_a2.{sample}_{n}": summary.loc[sample, n] for n in SCORED_SUMMARY}
    found = Findings(source)
    found.add_all("liu", values, if_missing=why_missing)
    found.save(snakemake.output.findings)


with job(snakemake):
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

    method = {"seed": snakemake.params.seed, **snakemake.params.olley_pakes}
    estimates = pd.DataFrame(np.nan, SAMPLES, ESTIMATES)
    summary = pd.DataFrame(np.nan, SAMPLES, SUMMARY)
    for sample, chosen in rows.items():
        column = f"productivity_{sample}"
        firms[column] = np.nan
        if len(chosen) >= FEWEST_ROWS:
            estimates.loc[sample], firms.loc[chosen, column] = estimate(firms.loc[chosen], **method)
            summary.loc[sample] = summarise(firms[column])

    save_frame(firms, snakemake.output.firms, source)
    save_frame(estimates, snakemake.output.estimates, source)
    save_frame(summary, snakemake.output.summary, source)
    save_frame(ledger.table(), snakemake.output.sample, source)
    needs = f"Needs annual accounts with the columns {', '.join(lacking)}." if lacking else ""
    save_json({"needs": needs}, snakemake.output.lacking)
    record(estimates, summary, source, f"{why_missing}.")
