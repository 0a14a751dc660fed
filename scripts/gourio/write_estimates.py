"""The estimates -> tables 3 and 4, their fit and sensitivity, and what the text says of them."""

import pandas as pd

from firmvol.reporting.exhibits import Caption
from firmvol.reporting.findings import Findings
from firmvol.reporting.missing import save_missing
from firmvol.reporting.tables import save_table, with_decimals
from firmvol.studies.gourio.exhibits.estimates import ON_BOUND, by_parameter, estimate_cells
from firmvol.studies.gourio.exhibits.labels import MOMENT_NAMES, VARIANT_NAMES
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome
from firmvol.workflow.store import load_frame, source_of

TABLES = {"balanced": "table_3", "unbalanced": "table_4"}
NO_ERRORS = "Standard errors need the firm panel, since table 2 prints none."


def write_estimates(sample, outcome, files):
    errors = NO_ERRORS if outcome.source.kind == "published" else "Errors are clustered by firm."
    caption = Caption(f"Estimates for the {sample} panel", outcome.source, f"{errors} {ON_BOUND}")
    if outcome.reason:
        save_missing(files, caption, outcome.reason)
        return
    rows = outcome.tables["estimates"]
    save_table(rows, files, caption, shown=by_parameter(rows, estimate_cells(rows), "variant"))


def write_both_samples(outcomes, name, files, caption, layout):
    built = {sample: out.tables[name] for sample, out in outcomes.items() if out.tables}
    if not built:
        save_missing(files, caption, outcomes["unbalanced"].reason)
        return
    table = pd.concat(built, names=["sample", None]).droplevel(1)
    shown = layout(table).rename(str.capitalize).rename_axis("Sample")
    save_table(table, files, caption, shown=shown)


def fit_layout(table):
    shown = with_decimals(table.drop(columns="moment"), 2).rename(columns={"data": "Data"})
    shown.insert(0, "Moment", table.moment.map(MOMENT_NAMES).to_numpy())
    return shown


def cost_layout(table):
    names = {"variant": "Variant", "eta": "η", "psi": "ψ", "half_life": "Half-life, years"}
    return table.replace({"variant": VARIANT_NAMES}).rename(columns=names)


def write_readings(file, files):
    rows = load_frame(file)
    note = (
        "Each row changes one convention from the default. The literal reading has both η = 1/ψ "
        f"and equation (8). Variants are as in tables 3 and 4. {ON_BOUND}"
    )
    shown = by_parameter(rows, estimate_cells(rows), "sample", "variant", "reading")
    caption = Caption("Estimates under each reading of the paper", source_of(file), note)
    save_table(rows, files, caption, shown=shown)


def write_rounding(file, files):
    draws = load_frame(file)
    fits = draws.groupby(["sample", "variant", "parameter"], sort=False).estimate
    rows = fits.agg(["min", "max", "std"]).reset_index()
    ranges = rows["min"].map("{:.3f}".format) + " to " + rows["max"].map("{:.3f}".format)
    note = f"The range over {draws.draw.nunique()} random tables that round to the printed one."
    caption = Caption("How far table 2's rounding moves the estimates", source_of(file), note)
    save_table(rows, files, caption, shown=by_parameter(rows, ranges, "sample", "variant"))


def find_table(found, table, outcome):
    found.add_absent(f"gourio.{table}", outcome.source, outcome.reason)
    if outcome.reason:
        return
    for row in outcome.tables["estimates"].itertuples():
        claim = f"gourio.{table}.{row.variant.lower()}.{row.parameter}"
        note = "On its bound." if row.on_bound else ""
        found.add(claim, row.estimate, source=outcome.source, note=note)
        if (row.variant, row.parameter) != ("C", "sigma_m"):  # the paper prints none
            why = "The estimate is on its bound." if row.on_bound else NO_ERRORS
            found.add_all(claim, {"se": row.std_error}, source=outcome.source, if_missing=why)


def read_estimates(outcomes, nu):
    """What sections 1, 5.2 and 6.2 say of the two tables."""
    balanced, unbalanced = (
        out.tables["estimates"].set_index(["variant", "parameter"]).estimate
        for out in outcomes.values()
    )
    psi = {
        name: out.tables["costs"].set_index("variant").psi["C"] for name, out in outcomes.items()
    }
    shocks = ["sigma_p", "sigma_t", "sigma_ac"]
    return {
        "permanent_sd": unbalanced["C", "sigma_p"],
        "ar1_persistence": balanced["B", "rho"],
        "persistence_falls": max(
            fit["C", "rho"] - fit["B", "rho"] for fit in (balanced, unbalanced)
        ),
        "unbalanced_more_volatile": (unbalanced["C"] - balanced["C"])[shocks].min(),
        "unbalanced_costlier": psi["unbalanced"] - psi["balanced"],
        "implied_psi": psi["unbalanced"],
        "implied_rho": unbalanced["C", "rho"],
        "implied_sigma_p": unbalanced["C", "sigma_p"] * (1 - nu),
        "implied_sigma_t": unbalanced["C", "sigma_t"] * (1 - nu),
    }


with job(snakemake):
    files, output = snakemake.input, snakemake.output
    outcomes = {sample: Outcome.load(files[sample]) for sample in TABLES}
    source = source_of(files.balanced, files.unbalanced)
    found = Findings(source)
    for sample, table in TABLES.items():
        write_estimates(sample, outcomes[sample], output[table])
        find_table(found, table, outcomes[sample])
    if reason := outcomes["balanced"].reason or outcomes["unbalanced"].reason:
        found.add_absent("gourio.estimates", source, reason)
    else:
        found.add_all("gourio.estimates", read_estimates(outcomes, snakemake.params.nu))
    found.save(output.findings)

    note = "Variants are as in tables 3 and 4. The last column checks C's exact moments."
    fit = Caption("Fitted moments beside the data's", source, note)
    write_both_samples(outcomes, "fit", output.fit, fit, fit_layout)
    note = "The half-life is that of a gap between capital and its target."
    costs = Caption("The adjustment costs that the estimates imply", source, note)
    write_both_samples(outcomes, "costs", output.implied_costs, costs, cost_layout)
    write_readings(files.readings, output.readings)
    write_rounding(files.rounding, output.rounding)
