"""Tables 1 to 3 and A1 to A4, and the rows that each sample drops."""

import pandas as pd

from firmvol.provenance import weakest
from firmvol.reporting.exhibits import Caption
from firmvol.reporting.missing import save_missing
from firmvol.reporting.tables import save_table, with_std_error
from firmvol.reporting.text import show
from firmvol.studies.gsz.exhibits.firm_labels import LABELS
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome

COUNTS = ["instruments", "firms", "observations"]
SUMMARY_LABELS = {
    "bonds": "Bonds per firm and month",
    "market_value": "Market value, millions of 2005 dollars",
    "maturity": "Maturity at issue, years",
    "term": "Term to maturity, years",
    "duration": "Duration, years",
    "rating": "Rating (1 is AAA, 9 is BBB, 22 is D)",
    "coupon": "Coupon, %",
    "yield": "Yield, %",
    "spread": "Spread, points",
    "volatility": "Volatility, % a year",
    "stock_return": "Stock return, % a year",
    "profitability": "Income over assets, %",
    "lagged_leverage": "Debt over equity, %",
    "investment_rate": "I/K",
    "sales_rate": "Y/K",
    "profit_rate": "Π/K",
    "lagged_q": "Tobin's Q",
}


def regression(table):
    def cell(row):
        if row.term in COUNTS:
            return show(int(row.estimate))
        return with_std_error(row.estimate, row.std_error, 2 if "effect" in row.term else 3)

    cells = table.assign(cell=[cell(row) for row in table.itertuples()])
    cells = cells.pivot(index="term", columns="column", values="cell").fillna("")
    shown = cells.reindex([term for term in LABELS if term in cells.index])
    return shown.rename(index=LABELS, columns="({})".format).rename_axis(index=None)


def summary(table):
    shown = table.set_index("variable").rename(index=SUMMARY_LABELS, columns=str.capitalize)
    return shown.rename(columns={"Sd": "S.d."}).rename_axis(index=None)


def sectors(table):
    shown = table.drop(columns="std_error").astype({"firms": "Int64", "observations": "Int64"})
    return shown.rename(columns=str.capitalize)


PROFITS = "The profit rate's entry is the elasticity at its mean, from log(0.5 + Π/K). "
EFFECTS = "Effects are in points of the investment rate, at the means."
TABLES = {
    "table_1": (
        "spread_regression",
        regression,
        "Idiosyncratic uncertainty and credit spreads",
        "The outcome is the log spread; the bond's terms are controls. Columns 2 to 4 add rating, "
        "industry and time effects. Standard errors are clustered by firm and quarter, and the "
        "tests of the effects by firm. The effect of volatility is in basis points, at the means.",
    ),
    "table_2": (
        "investment",
        regression,
        "Uncertainty, credit spreads and investment: static",
        f"The outcome is log I/K, with firm and year effects and errors clustered by firm. R² is "
        f"within firms. {PROFITS}{EFFECTS}",
    ),
    "table_3": (
        "investment",
        regression,
        "Uncertainty, credit spreads and investment: dynamic",
        f"One-step GMM on forward orthogonal deviations, with year effects. {PROFITS}{EFFECTS} "
        "They are for the long run.",
    ),
    "table_a1": ("spreads", summary, "The bonds", ""),
    "table_a2": ("spread_regression", summary, "Firms in the spread regressions", ""),
    "table_a3": ("investment", summary, "Firms in the investment regressions", ""),
    "table_a4": (
        "profit_shocks",
        sectors,
        "Returns to scale by sector",
        "χ from (A-1), with 95% intervals from resampling firms. Persistence is the OLS estimate "
        "of (A-2); the last row removes the bias that the firm effects give it.",
    ),
}

with job(snakemake):
    outcomes = {name: Outcome.load(path) for name, path in snakemake.input.items()}
    for name, (origin, layout, title, note) in TABLES.items():
        outcome, files = outcomes[origin], snakemake.output[name]
        if name not in outcome.tables:
            save_missing(files, Caption(title, outcome.source), outcome.reason)
            continue
        if (sizes := outcome.tables.get(f"{name}_sizes")) is not None:
            note += " " + ", ".join(f"{n:,} {unit}" for unit, n in sizes.iloc[0].items()) + "."
        numbers = outcome.tables[name]
        save_table(numbers, files, Caption(title, outcome.source, note), shown=layout(numbers))

    samples = pd.concat(outcome.tables.get("samples") for outcome in outcomes.values())
    samples = samples[["sample", "step", "dropped", "left"]].reset_index(drop=True)
    shown = samples.assign(sample=samples["sample"].mask(samples["sample"].duplicated(), ""))
    source = weakest(*(outcome.source for outcome in outcomes.values()))
    caption = Caption("The firm-level samples, and the rows that each filter drops", source)
    save_table(
        samples, snakemake.output.samples, caption, shown=shown.rename(columns=str.capitalize)
    )
