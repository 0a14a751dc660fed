"""The tables of section 2.1 and appendix A -> our values of each number that the paper prints."""

import numpy as np
import pandas as pd

from firmvol.measures.frequency import averaged
from firmvol.measures.industries import SECTORS
from firmvol.measures.recessions import higher_in_recessions, rise_before_recessions
from firmvol.provenance import weakest
from firmvol.reporting.findings import Findings
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome
from firmvol.workflow.store import load_macro, source_of

# The paper prints these; the tables' other rows are our own additions.
PRINTED_TERMS = (
    r"(long_run_)?(volatility|spread)|stock_return|profitability|lagged_.*|(sales|profit)_rate"
    r"|r_squared|(rating|industry|quarter)_p"
)
# Extremes that a filter sets, and that are therefore no test of anything.
SET_BY_FILTERS = {
    "table_a1": ["term.min", "term.max", "spread.min", "spread.max"],
    "table_a2": ["profitability.min", "profitability.max", "lagged_leverage.max"],
    "table_a3": ["investment_rate.min", "investment_rate.max", "sales_rate.max", "profit_rate.max"],
}
# Results that rest on a macro series too, and so take its source if that is the weaker.
MACRO_SERIES = {"figure_4.moves_with_spreads": "credit_spread", "table_a1.market_value": "cpi"}
UNPRINTED = ("rating.mean", "rating.sd", "persistence_without_bias", "std_error")


def coefficients(table):
    printed = table[table["term"].str.fullmatch(PRINTED_TERMS)]
    return {f"{row.term}.{row.column}": row.estimate for row in printed.itertuples()}


def estimates(table, column="estimate"):
    return table.pivot(index="term", columns="column", values=column)


def span(name, effects):
    """The text's "x to y" for the falls implied by several columns."""
    return {f"{name}.least": (-effects).min(), f"{name}.most": (-effects).max()}


def table_1(table):
    effects = estimates(table).loc["volatility_effect"]
    return coefficients(table) | {f"volatility_effect.{n}": effects[n] for n in effects.index}


def table_2(table):
    rows = estimates(table)
    t = rows.loc["volatility"] / estimates(table, "std_error").loc["volatility"]
    return {
        **coefficients(table),
        **span("volatility_effect", rows.loc["volatility_effect", 1:3]),
        **span("spread_effect", rows.loc["spread_effect", 4:6]),
        "significant_alone": t.loc[1:3].max(),
        "insignificant_with_spreads": t.loc[4:6].abs().max(),
    }


def table_3(table):
    rows = estimates(table)
    long_run = rows.loc["long_run_volatility"]
    return {
        **coefficients(table),
        **span("volatility_effect", rows.loc["volatility_effect", 1:3]),
        **span("volatility_effect_with_spreads", rows.loc["volatility_effect", 4:6]),
        **span("spread_effect", rows.loc["spread_effect", 4:6]),
        "more_than_halved": long_run.loc[4:6].mean() / long_run.loc[1:3].mean(),
        **rows.loc[["firms", "observations"], 6].to_dict(),
    }


def cells(table):
    """Every cell of a table whose first column names its rows."""
    rows = table.set_index(table.columns[0]).rename(lambda name: name.lower().replace(" ", "_"))
    named = {f"{row}.{column}": value for (row, column), value in rows.stack().dropna().items()}
    return {name: value for name, value in named.items() if not any(u in name for u in UNPRINTED)}


def table_a4(table):
    sectors = table.loc[table["sector"].isin(SECTORS), "estimate"]
    return cells(table) | {"lowest": sectors.min(), "highest": sectors.max()}


def figure_4(table):
    series = table["uncertainty"].set_axis(pd.PeriodIndex(table["quarter"], freq="Q"))
    spread = averaged(load_macro(snakemake.input, "credit_spread")["credit_spread"], "Q")
    logs = np.log(series.to_numpy())
    return {
        "mean": series.mean(),
        "persistence": np.polyfit(logs[:-1], logs[1:], 1)[0],
        "within_20_to_40": series.between(20, 40).mean(),
        "countercyclical": higher_in_recessions(series),
        "moves_with_spreads": series.corr(spread),
    }


def figure_a1(table):
    table = table.set_axis(pd.PeriodIndex(table["month"], freq="M"))
    width = table["upper_quartile"] - table["lower_quartile"]
    return {
        "median_leads": rise_before_recessions(table["median"]),
        "dispersion_leads": rise_before_recessions(width),
        "median_countercyclical": higher_in_recessions(table["median"]),
        "dispersion_countercyclical": higher_in_recessions(width),
    }


def equation_6(table):
    row = table.iloc[0]
    return {
        **row[["stocks", "persistence", "r_squared"]].to_dict(),
        "quarters_per_stock": row["observations"] / row["stocks"],
    }


def source_behind(result, outcome):
    used = (name for prefix, name in MACRO_SERIES.items() if result.startswith(prefix))
    return weakest(outcome.source, *(source_of(snakemake.input[name]) for name in used))


READERS = {
    "volatility": {"equation_6": equation_6},
    "spreads": {"table_a1": cells, "figure_a1": figure_a1},
    "spread_regression": {"table_1": table_1, "table_a2": cells},
    "investment": {"table_2": table_2, "table_3": table_3, "table_a3": cells},
    "profit_shocks": {"table_a4": table_a4, "figure_4": figure_4},
}

with job(snakemake):
    found = Findings()
    for name, readers in READERS.items():
        outcome = Outcome.load(snakemake.input[name])
        for exhibit, read in readers.items():
            reason = outcome.reason or "The inputs do not cover this."
            found.add_absent(f"gsz.{exhibit}", outcome.source, reason)
            if exhibit not in outcome.tables:
                continue
            values = read(outcome.tables[exhibit])
            if f"{exhibit}_sizes" in outcome.tables:
                values |= outcome.tables[f"{exhibit}_sizes"].iloc[0].to_dict()
            for key, value in values.items():
                is_set = key in SET_BY_FILTERS.get(exhibit, [])
                source = source_behind(f"{exhibit}.{key}", outcome)
                found.add(f"gsz.{exhibit}.{key}", value, source=source, calibrated=is_set)
    found.save(snakemake.output.findings)
