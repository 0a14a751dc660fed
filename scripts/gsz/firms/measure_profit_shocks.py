"""Quarterly sales and capital -> returns to scale (table A4) and uncertainty (figure 4)."""

import numpy as np
import pandas as pd

from firmvol.data.paper_years import for_years
from firmvol.measures.ledger import Ledger, sample_tables
from firmvol.measures.summaries import cut_to_period, sample_sizes
from firmvol.studies.gsz import profit_shocks
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome, require
from firmvol.workflow.store import load_frame, save_frame, source_of

PAPER_YEARS = (1976, 2012)

with job(snakemake):
    settings, outcome = snakemake.params.settings, Outcome(source_of(snakemake.input.accounts))
    accounts, rng = (
        load_frame(snakemake.input.accounts),
        np.random.default_rng(snakemake.params.seed),
    )
    ledger = Ledger("Firm-quarters in equation (A-1)", len(accounts))
    shocks = series = pd.DataFrame()
    with outcome.attempt():
        require(accounts, profit_shocks.COLUMNS, "quarterly accounts")
        accounts = cut_to_period(
            accounts, "quarter", settings["first"], snakemake.params.last, ledger
        )
        sample = profit_shocks.sales_sample(accounts, ledger)
        outcome.source = for_years(outcome.source, sample["quarter"].dt.year, PAPER_YEARS)
        table, shocks = profit_shocks.fit_sectors(sample, settings["alpha"], settings["draws"], rng)
        outcome.tables = {"table_a4": table, "table_a4_sizes": sample_sizes(sample, "firm")}
        series = (
            profit_shocks.profit_uncertainty(shocks).rename_axis("quarter").to_frame("uncertainty")
        )
        outcome.tables["figure_4"] = series.reset_index().astype({"quarter": str})
    outcome.tables["samples"] = sample_tables(ledger)
    save_frame(shocks, snakemake.output.shocks, outcome.source)
    save_frame(series, snakemake.output.uncertainty, outcome.source)
    outcome.save(snakemake.output.outcome)
