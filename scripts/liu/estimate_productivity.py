"""Section 7: the production function and firms' productivity, in both samples of table A1."""

import numpy as np
import pandas as pd

from firmvol.data.paper_years import for_years
from firmvol.measures.ledger import Ledger
from firmvol.reporting.findings import Findings
from firmvol.studies.liu.productivity import ESTIMATES, SUMMARY, estimate, summarise
from firmvol.studies.liu.sample import prices_needed, production_sample
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome
from firmvol.workflow.store import load_frame, load_macro, save_frame, source_of

PAPER_YEARS = (1963, 2015)
FEWEST_ROWS = 100
SAMPLES = pd.Index(["all", "listed"], name="sample")
SCORED_ESTIMATES = ["observations", "beta_k", "beta_l", "returns_to_scale"]
SCORED_SUMMARY = ["mean", "skewness", "kurtosis", "p05", "p50"]
TOO_FEW_LISTED = "Too few firms are linked to CRSP; see `links_path` of the annual input."


def read_sample(annual, files, settings, ledger):
    prices = load_macro(files, *prices_needed(annual))
    firms = production_sample(annual, prices, settings["first"], settings["last"], ledger)
    ledger.require_rows(FEWEST_ROWS, "Check the input, and the years under liu.firms.")
    source = source_of(files.annual, *(files[name] for name in prices))
    return firms, for_years(source, firms["year"], PAPER_YEARS)


def record(estimates, summary, source, why_missing):
    values = {"firms": estimates.loc["all", "firms"]}
    for sample in SAMPLES:
        values |= {f"table_a1.{sample}_{n}": estimates.loc[sample, n] for n in SCORED_ESTIMATES}
        values |= {f"table_a2.{sample}_{n}": summary.loc[sample, n] for n in SCORED_SUMMARY}
    found = Findings(source)
    found.add_all("liu", values, if_missing=why_missing)
    found.save(snakemake.output.findings)


with job(snakemake):
    files, settings = snakemake.input, snakemake.params.firms
    method = {"seed": snakemake.params.seed, **snakemake.params.olley_pakes}
    annual = load_frame(files.annual)
    ledger = Ledger(f"Liu's productivity sample from the input {settings['input']}", len(annual))
    firms, outcome = pd.DataFrame(), Outcome(source_of(files.annual))
    estimates = pd.DataFrame(np.nan, SAMPLES, ESTIMATES)
    summary = pd.DataFrame(np.nan, SAMPLES, SUMMARY)
    with outcome.attempt():
        usable, outcome.source = read_sample(annual, files, settings, ledger)
        estimates.loc["all"], productivity = estimate(usable, **method)
        firms = usable.assign(productivity_all=productivity, productivity_listed=np.nan)
        if (listed := firms["listed"] == 1).sum() >= FEWEST_ROWS:
            estimates.loc["listed"], productivity = estimate(firms[listed], **method)
            firms.loc[listed, "productivity_listed"] = productivity
    for sample in estimates.dropna(how="all").index:
        summary.loc[sample] = summarise(firms[f"productivity_{sample}"])

    source = outcome.source
    save_frame(firms, snakemake.output.firms, source)
    save_frame(estimates, snakemake.output.estimates, source)
    save_frame(summary, snakemake.output.summary, source)
    save_frame(ledger.table(), snakemake.output.sample, source)
    outcome.save(snakemake.output.outcome)
    record(estimates, summary, source, outcome.reason or TOO_FEW_LISTED)
