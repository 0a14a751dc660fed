"""The panel's moments -> table 2, the estimates under both weights, and the samples."""

import pandas as pd

from firmvol.reporting.exhibits import Caption
from firmvol.reporting.findings import Findings
from firmvol.reporting.missing import save_missing
from firmvol.reporting.tables import save_table, with_decimals
from firmvol.studies.gourio.exhibits.estimates import ON_BOUND, by_parameter, estimate_cells
from firmvol.studies.gourio.exhibits.labels import MOMENT_NAMES
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome
from firmvol.workflow.store import source_of


def write_table_2(built, files, source, reason):
    if not built:
        save_missing(files, Caption("Data moments", source), reason)
        return
    table = pd.DataFrame(
        {name: tables["moments"].set_index("moment").correlation for name, tables in built.items()}
    )
    sizes = (
        "The {0} panel has {firms:,.0f} firms, {first:.0f}-{last:.0f}.".format(
            name, **tables["description"].iloc[0]
        )
        for name, tables in built.items()
    )
    note = " ".join(
        ["Firms and years are pooled; growth is of K, over three years.", *sizes, reason]
    )
    shown = table.rename(MOMENT_NAMES).rename(columns=str.capitalize).rename_axis("Moment")
    save_table(table, files, Caption("Data moments", source, note), shown=with_decimals(shown, 2))


def write_estimates(built, files, source, reason):
    note = f"Variants are as in table 1. Errors are clustered by firm. {ON_BOUND} {reason}"
    caption = Caption("Estimates from the panel under identity and efficient weights", source, note)
    parts = [
        tables[weights].assign(sample=name, weights=weights)
        for name, tables in built.items()
        for weights in ("identity", "efficient")
        if weights in tables
    ]
    if not parts:
        save_missing(files, caption, reason)
        return
    rows = pd.concat(parts, ignore_index=True)
    shown = by_parameter(rows, estimate_cells(rows), "sample", "weights", "variant")
    save_table(rows, files, caption, shown=shown)


def find(outcomes):
    found = Findings()
    balanced = outcomes["balanced"]
    found.add_absent("gourio.table_2", balanced.source, balanced.reason)
    for name, outcome in outcomes.items():
        found.add_absent(f"gourio.table_2.{name}", outcome.source, outcome.reason)
        if "moments" in outcome.tables:
            values = outcome.tables["moments"].set_index("moment").correlation.to_dict()
            values["firms"] = outcome.tables["description"].firms[0]
            found.add_all(f"gourio.table_2.{name}", values, source=outcome.source)
    if "moments" in balanced.tables:
        means = balanced.tables["description"].iloc[0]
        values = {"delta": means["investment_rate"], "alpha": means["alpha"]}
        found.add_all("gourio.table_2", values, source=balanced.source)
    return found


def why_without(table, outcomes):
    reasons = (outcome.reason for outcome in outcomes.values() if table not in outcome.tables)
    return " ".join(dict.fromkeys(reasons))


with job(snakemake):
    output, source = snakemake.output, source_of(*snakemake.input)
    outcomes = {name: Outcome.load(file) for name, file in snakemake.input.items()}
    built = {name: out.tables for name, out in outcomes.items() if "moments" in out.tables}

    write_table_2(built, output.table_2, source, why_without("moments", outcomes))
    write_estimates(built, output.panel_estimates, source, why_without("efficient", outcomes))
    find(outcomes).save(output.findings)
    ledgers = {name.capitalize(): out.tables["sample"] for name, out in outcomes.items()}
    samples = pd.concat(ledgers, names=["Sample", None]).droplevel(1).rename(columns=str.capitalize)
    save_table(samples, output.samples, Caption("Firm-years in the two samples", source))
