"""The Monte Carlo's estimates -> table 1."""

import pandas as pd

from firmvol.models.gourio.monte_carlo import summarise_monte_carlo
from firmvol.reporting.exhibits import Caption
from firmvol.reporting.findings import Findings
from firmvol.reporting.tables import save_table
from firmvol.studies.gourio.exhibits.labels import SYMBOLS, VARIANT_NAMES
from firmvol.workflow.job import job
from firmvol.workflow.store import load_frame

ROWS = {
    "truth": ("Truth", "{:.2f}"),
    "mean": ("Mean estimate", "{:.4f}"),
    "sd": ("S.d. of estimates", "{:.4f}"),
    "median_std_error": ("Median standard error", "{:.4f}"),
    "coverage": ("Coverage of 95% intervals", "{:.1%}"),
}


def layout(summary):
    rows = []
    for variant, name in VARIANT_NAMES.items():
        for statistic, (label, form) in ROWS.items():
            cells = summary.loc[variant, statistic].map(form.format).rename(SYMBOLS)
            rows.append(
                {"Design": name if statistic == "truth" else "", "Statistic": label, **cells}
            )
    return pd.DataFrame(rows, columns=["Design", "Statistic", *SYMBOLS.values()]).fillna("")


with job(snakemake):
    summary = summarise_monte_carlo(pd.concat(map(load_frame, snakemake.input.draws)))
    note = (
        "{panels} balanced panels of {firms} firms and {years} years for each design, fitted with "
        "identity weights. Standard errors are clustered by firm. An estimate on a bound has no "
        "interval and counts as a miss."
    ).format(**snakemake.params.settings)
    caption = Caption("The estimator on panels simulated from its own model", note=note)
    save_table(summary, snakemake.output.table_1, caption, shown=layout(summary))

    found = Findings()
    for (variant, parameter), value in summary[["mean", "sd"]].iterrows():
        for statistic in ("mean", "sd"):
            found.add(f"gourio.table_1.{variant.lower()}.{parameter}.{statistic}", value[statistic])
    relative_sd = (summary["sd"] / summary["truth"]).loc["C"]
    found.add(
        "gourio.table_1.rho_least_precise", relative_sd["rho"] / relative_sd.drop("rho").max()
    )
    found.save(snakemake.output.findings)
