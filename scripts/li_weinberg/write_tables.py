"""Table 1, and our tables of the equilibrium, of other readings and of convergence."""

import pandas as pd

from firmvol.reporting.exhibits import Caption
from firmvol.reporting.findings import Findings
from firmvol.reporting.tables import save_table
from firmvol.studies.li_weinberg.exhibits.shared import calibration_titles
from firmvol.workflow.job import job
from firmvol.workflow.store import load_frame, load_json

PARAMETERS = {
    "mean_ability": ("μ", "Population mean of productivity"),
    "ability_variance": ("σ²", "Population variance of productivity"),
    "signal_variance": ("σ²(s)", "Variance of the noise in an entrant's signal"),
    "noise_variance": ("τ²", "Variance of the noise in productivity"),
    "death_rate": ("ξ", "Exogenous exit rate"),
    "exit_value": ("w", "Exit value"),
    "alpha": ("α", "Capital's share of income"),
    "beta": ("β", "Discount factor"),
    "delta": ("δ", "Depreciation rate"),
}
LABELS = {
    "exit_rate": "Exit, % a quarter",
    "young_share": "Aged 0-6 years, %",
    "middle_aged_share": "Aged 7-20 years, %",
    "mean_age": "Mean age, years",
    "entry_cost": "Entry cost",
    "capital": "Capital per firm",
    "entry_rate": "Entry, % a quarter",
    "output": "Output per firm",
    "consumption": "Consumption per firm",
    "budget_residual": "Household budget residual, share of output",
    "size_cutoff": "Capital below which a firm is small",
    "impact": "Small firms, quarter 0, %",
    "next_quarter": "Small firms, quarter 1, %",
}


def write_parameters(calibrations, files):
    table = pd.DataFrame.from_dict(PARAMETERS, orient="index", columns=["Symbol", "Variable"])
    for name, calibration in calibrations.items():
        table[name.capitalize()] = [calibration["parameters"][key] for key in PARAMETERS]
    note = "A period is a quarter. The last column sets the exit value to meet the exit rate."
    table = table.reset_index(drop=True)
    as_printed = table.map(lambda cell: cell if isinstance(cell, str) else f"{cell:.4g}")
    save_table(table, files, Caption("Calibrated parameters", note=note), shown=as_printed)


def record_parameters(parameters, path):
    """Table 1's values are taken over, not found, so none of them counts as reproduced."""
    found = Findings()
    for name in PARAMETERS:
        found.add(f"li_weinberg.table_1.{name}", parameters[name], calibrated=True)
    found.save(path)


def write_equilibrium(calibrations, targets, files):
    columns = {
        title: calibrations[name]["equilibrium"]
        | {"size_cutoff": calibrations[name]["size_cutoff"]}
        for name, title in calibration_titles(calibrations).items()
    }
    table = pd.DataFrame(columns).assign(Target=targets).rename(index=LABELS)
    note = (
        "The residual is the household's interest on capital and shares less the consumption that "
        "clears the goods market. It is zero unless old firms are dropped."
    )
    save_table(table, files, Caption("The stationary equilibrium", note=note))


def write_readings(readings, targets, files):
    table = pd.concat([targets.to_frame("The paper's targets").T, readings])
    note = (
        "Each row changes the reading that it names. The appendix's bins round every draw up, and "
        "its 20 beliefs are further apart than the standard deviation of entrants' beliefs."
    )
    caption = Caption("The calibration targets under other readings of the paper", note=note)
    save_table(table.rename(columns=LABELS).rename_axis("Reading"), files, caption)


def write_convergence(convergence, titles, files):
    table = convergence.rename(index=titles, columns=LABELS).rename_axis(["Calibration", "Method"])
    note = (
        "The last two columns are small firms' investment in a lasting downturn. Simulated firms "
        "follow the solved exit thresholds but use no grid, and never stop learning."
    )
    save_table(table, files, Caption("Other grids, and simulated firms", note=note), digits=4)


with job(snakemake):
    calibrations, output = load_json(snakemake.input.calibrations), snakemake.output
    targets = pd.Series(snakemake.params.targets)
    rates = ["exit_rate", "young_share", "middle_aged_share"]
    targets = pd.concat([100 * targets[rates], targets[["mean_age"]]])

    write_parameters(calibrations, output.table_1)
    record_parameters(calibrations["printed"]["parameters"], output.findings)
    write_equilibrium(calibrations, targets, output.equilibrium)
    write_readings(load_frame(snakemake.input.readings), targets, output.readings)
    convergence = load_frame(snakemake.input.convergence)
    write_convergence(convergence, calibration_titles(calibrations), output.convergence)
