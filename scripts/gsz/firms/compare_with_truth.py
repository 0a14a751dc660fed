"""On the simulated economy: each estimate, with its 95% interval, beside the truth."""

import numpy as np
import pandas as pd

from firmvol.measures.industries import sector
from firmvol.reporting.exhibits import Caption
from firmvol.reporting.tables import save_table
from firmvol.studies.gsz.common_volatility import without_trend
from firmvol.studies.gsz.exhibits.firm_labels import LABELS
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome
from firmvol.workflow.store import load_frame, load_json, source_of

SPREADS = {
    "volatility": "spread_on_volatility",
    "stock_return": "spread_on_return",
    "profitability": "spread_on_profit",
    "lagged_leverage": "spread_on_leverage",
}
INVESTMENT = {
    "volatility": "investment_on_volatility",
    "spread": "investment_on_spread",
    "shifted_profit_rate": "investment_on_profit",
}
# The column of each table that the simulated firms follow, and the settings that are its truth.
REGRESSIONS = {
    "table_1": (4, SPREADS),
    "table_2": (5, INVESTMENT),
    "table_3": (5, INVESTMENT | {"lagged_investment": "investment_persistence"}),
}


def regressions(tables, truth):
    for name in (name for name in REGRESSIONS if name in tables):
        column, settings = REGRESSIONS[name]
        rows = tables[name].set_index(["column", "term"]).loc[column]
        for term, setting in settings.items():
            label = f"Table {name[-1]} ({column}): {LABELS.get(term, 'log(0.5 + Π/K)')}"
            yield label, truth[setting], *rows.loc[term, ["estimate", "std_error"]]


def appendix(tables, truth):
    if "equation_6" in tables:
        row = tables["equation_6"].iloc[0]
        estimate = row[["unbiased_persistence", "std_error"]]
        yield "Equation (6): ρ without bias", truth["volatility_persistence"], *estimate
    if "table_a4" in tables:
        rows = tables["table_a4"].set_index("sector")[["estimate", "std_error"]]
        estimate = rows.loc["Persistence without bias"]
        yield "Equation (A-2): ρ without bias", truth["sales_persistence"], *estimate
        by_naics = pd.Series(truth["returns_to_scale_by_naics"])
        by_sector = by_naics.groupby(sector(by_naics.index.astype(float).to_series()).to_numpy())
        for name, chi in by_sector.mean().reindex(rows.index).dropna().items():
            yield f"Table A4: {name}", chi, *rows.loc[name]


def path_note(tables, series, true_paths):
    correlations = {}
    if len(series):
        true_v = without_trend(true_paths["uncertainty"].reindex(series.index))
        correlations["v of equation (6)"] = series["v"].corr(true_v)
    if "figure_4" in tables:
        measured = tables["figure_4"].set_index("quarter")["uncertainty"]
        correlations["figure 4"] = measured.corr(true_paths["sales_volatility"].rename(index=str))
    return "; ".join(f"{name}, {value:.2f}" for name, value in correlations.items())


with job(snakemake):
    outcomes = [Outcome.load(path) for path in snakemake.input.outcomes]
    tables = {name: table for outcome in outcomes for name, table in outcome.tables.items()}
    truth = load_json(snakemake.input.parameters)
    rows = [*regressions(tables, truth), *appendix(tables, truth)]
    table = pd.DataFrame(rows, columns=["Parameter", "Truth", "Estimate", "Std. error"])
    table["Covered"] = np.abs(table["Estimate"] - table["Truth"]) <= 1.96 * table["Std. error"]
    true_paths = load_frame(snakemake.input.paths).set_index("quarter")
    note = (
        "Covered means within 1.96 standard errors, so about one row in twenty should miss. "
        "The two persistences are corrected for the bias of OLS with firm effects. Correlations "
        f"with the true paths: {path_note(tables, load_frame(snakemake.input.series), true_paths)}."
    )
    title = "The firm-level estimates beside the simulated economy's truth"
    caption = Caption(title, source_of(*snakemake.input.outcomes), note)
    save_table(table, snakemake.output.recovery, caption)
