"""Annual accounts, volatility and spreads -> equations (4) and (5): tables 2, 3 and A3."""

import pandas as pd

from firmvol.measures.ledger import Ledger, sample_tables
from firmvol.measures.summaries import sample_sizes, summary_statistics
from firmvol.studies.gsz import samples
from firmvol.studies.gsz.regressions import FUNDAMENTALS, dynamic_table, static_table
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome, require
from firmvol.workflow.store import load_frame, save_frame, source_of

with job(snakemake):
    settings, outcome = snakemake.params.settings, Outcome(source_of(*snakemake.input))
    accounts, months = load_frame(snakemake.input.accounts), load_frame(snakemake.input.months)
    spreads = load_frame(snakemake.input.spreads)
    ledger = Ledger("Firm-years in equations (4) and (5)", len(accounts))
    volatility = pd.DataFrame()
    with outcome.attempt():
        require(months, ["firm"], "daily returns")
        accounts = samples.with_stock_measures(accounts, months, length=12)
        volatility = accounts[["firm", "year", "month", "volatility", "stock_return"]].dropna()
        require(accounts, samples.ANNUAL_COLUMNS, "annual accounts")
        require(spreads, [], "bond spreads")
        sample = samples.investment_sample(accounts, spreads, settings["bounds"], ledger)
        variables = {name: 100 * sample[name] for name in ("volatility", "spread")}
        variables |= {name: sample[name] for name in ("investment_rate", *FUNDAMENTALS)}
        outcome.tables = {
            "table_a3": summary_statistics(variables),
            "table_a3_sizes": sample_sizes(sample, "firm"),
        }
        outcome.tables["table_2"] = static_table(sample)
        lags = tuple(settings["instrument_lags"])
        outcome.tables["table_3"] = dynamic_table(sample, lags, settings["collapse"])
    outcome.tables["samples"] = sample_tables(ledger)
    save_frame(volatility, snakemake.output.volatility, outcome.source)
    outcome.save(snakemake.output.outcome)
