"""Bond quotes and the yield curve -> spreads by bond and firm, table A1 and figure A1's numbers."""

import pandas as pd

from firmvol.data.paper_years import for_years
from firmvol.measures.frequency import averaged
from firmvol.measures.ledger import Ledger, sample_tables
from firmvol.measures.summaries import cut_to_period, sample_sizes, summary_statistics
from firmvol.studies.gsz.bond_spreads import YEAR, bond_spreads, firm_spreads
from firmvol.studies.gsz.samples import of_nonfinancial_issuers
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome, require
from firmvol.workflow.store import load_frame, load_macro, save_frame, source_of

BASE_YEAR = "2005"
PAPER_YEARS = (1973, 2012)


def table_a1(bonds, firms, cpi):
    terms = bonds.reindex(columns=["amount", "rating"])
    prices = averaged(cpi, "Q")
    deflator = bonds["month"].dt.asfreq("Q").map(prices / prices.loc[BASE_YEAR:BASE_YEAR].mean())
    issued = bonds.get("issued", bonds["date"].where(bonds["date"].isna()))
    return summary_statistics(
        {
            "bonds": firms["bonds"],
            "market_value": terms["amount"] * bonds["price"] / 100 / deflator,
            "maturity": (bonds["maturity"] - issued) / YEAR,
            "term": bonds["term"],
            "duration": bonds["duration"],
            "rating": terms["rating"],
            **{name: 100 * bonds[name] for name in ("coupon", "yield", "spread")},
        }
    )


def figure_a1(bonds):
    quartiles = (100 * bonds.groupby("month")["spread"].quantile([0.25, 0.5, 0.75])).unstack()
    quartiles.columns = ["lower_quartile", "median", "upper_quartile"]
    return quartiles.reset_index().astype({"month": str})


with job(snakemake):
    settings = snakemake.params.settings
    outcome = Outcome(source_of(snakemake.input.bonds, snakemake.input.yield_curve))
    quotes = load_frame(snakemake.input.bonds)
    ledger = Ledger("Bond quotes", len(quotes))
    bonds = firms = pd.DataFrame()
    with outcome.attempt():
        require(quotes, ["firm", "price", "coupon", "maturity"], "bond quotes")
        quotes = cut_to_period(quotes, "date", settings.pop("first"), snakemake.params.last, ledger)
        quotes = of_nonfinancial_issuers(quotes, load_frame(snakemake.input.accounts), ledger)
        bonds = bond_spreads(quotes, load_frame(snakemake.input.yield_curve), ledger, **settings)
        firms = firm_spreads(bonds)
        outcome.source = for_years(outcome.source, bonds["month"].dt.year, PAPER_YEARS)
        outcome.tables = {
            "table_a1": table_a1(bonds, firms, load_macro(snakemake.input, "cpi")["cpi"]),
            "table_a1_sizes": sample_sizes(bonds, "firm", "bond"),
            "figure_a1": figure_a1(bonds),
        }
    outcome.tables["samples"] = sample_tables(ledger)
    save_frame(bonds, snakemake.output.bonds, outcome.source)
    save_frame(firms, snakemake.output.firms, outcome.source)
    outcome.save(snakemake.output.outcome)
