"""Table 1, and our tables of the targets, the equilibrium, other readings and convergence."""

from collections.abc import Mapping

import pandas as pd

from firmvol.reporting.exhibits import Caption
from firmvol.reporting.tables import Table
from firmvol.studies.li_weinberg.exhibits.shared import Calibrations, calibration_titles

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
    "printed_exit_rate": "Exit by (3.9), ages to 140",
    "incumbent_exit_rate": "Exit, % of the firms counted",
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


def model_tables(
    calibrations: Calibrations,
    readings: pd.DataFrame,
    convergence: pd.DataFrame,
    targets: Mapping[str, float],
) -> dict[str, Table]:
    """`targets` are the settings li_weinberg.targets, with rates as fractions."""
    rates = {
        name: 100 * targets[name] for name in ("exit_rate", "young_share", "middle_aged_share")
    }
    wanted = pd.Series(rates | {"mean_age": targets["mean_age"]})
    return {
        "table_1": _parameters(calibrations),
        "targets": _targets(calibrations, wanted),
        "equilibrium": _equilibrium(calibrations, wanted),
        "readings": _readings(readings, wanted),
        "convergence": _convergence(convergence, calibration_titles(calibrations)),
    }


def _parameters(calibrations: Calibrations) -> Table:
    table = pd.DataFrame.from_dict(PARAMETERS, orient="index", columns=["Symbol", "Variable"])
    for name, calibration in calibrations.items():
        table[name.capitalize()] = [calibration["parameters"][key] for key in PARAMETERS]
    note = (
        "A period is a quarter. The last column is ours, and is not scored: its exit value meets "
        "the target rate of exit when entrants' exits count too."
    )
    table = table.reset_index(drop=True)
    as_printed = table.map(lambda cell: cell if isinstance(cell, str) else f"{cell:.4g}")
    return Table(table, Caption("Calibrated parameters", note=note), as_printed)


def _with_targets(table: pd.DataFrame, targets: pd.Series, label: str) -> pd.DataFrame:
    table = pd.concat([targets.to_frame("The paper's targets").T, table])[table.columns]
    return table.rename(columns=LABELS).rename_axis(label)


def _targets(calibrations: Calibrations, targets: pd.Series) -> Table:
    counts = pd.DataFrame.from_dict(calibrations["printed"]["counts"], orient="index")
    note = (
        "One solution, at table 1's parameters; the first way of counting is scored. Most entrants "
        "quit after one quarter, and the sum in (3.9) starts at age 1. Exit is that of the firms "
        "counted, as a share of all firms up to the last age and then of those counted."
    )
    caption = Caption("The calibration targets, by which firms are counted", note=note)
    return Table(_with_targets(counts, targets, "Firms counted"), caption)


def _equilibrium(calibrations: Calibrations, targets: pd.Series) -> Table:
    columns = {
        title: calibrations[name]["equilibrium"]
        | {"size_cutoff": calibrations[name]["size_cutoff"]}
        for name, title in calibration_titles(calibrations).items()
    }
    table = pd.DataFrame(columns).assign(Target=targets).rename(index=LABELS)
    note = (
        "Every firm is counted, entrants too; the table ‘targets’ counts as the paper does. The "
        "residual is the household's interest on capital and shares less the consumption that "
        "clears the goods market. It is zero unless old firms are dropped."
    )
    return Table(table, Caption("The stationary equilibrium", note=note))


def _readings(readings: pd.DataFrame, targets: pd.Series) -> Table:
    note = (
        "Each row changes the reading that it names. Every firm is counted, except in the paper's "
        "own exit rate (3.9). The appendix's bins round every draw up, and its 20 beliefs are "
        "further apart than the standard deviation of entrants' beliefs."
    )
    caption = Caption("The calibration targets under other readings of the paper", note=note)
    targets = pd.concat([targets, pd.Series({"printed_exit_rate": targets["exit_rate"]})])
    return Table(_with_targets(readings, targets, "Reading"), caption)


def _convergence(convergence: pd.DataFrame, titles: dict[str, str]) -> Table:
    table = convergence.rename(index=titles, columns=LABELS).rename_axis(["Calibration", "Method"])
    note = (
        "The last two columns are small firms' investment in a lasting downturn. Simulated firms "
        "follow the solved exit thresholds but use no grid, and never stop learning."
    )
    return Table(table, Caption("Other grids, and simulated firms", note=note), digits=4)
