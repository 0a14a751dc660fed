"""Figures 5 and 14, table 5, the equilibrium, and the counterfactual's exhibits."""

import pandas as pd

from firmvol.reporting.exhibits import Caption
from firmvol.reporting.figures import (
    BLUE,
    VERMILION,
    legend_below,
    new_figure,
    save_figure,
    zero_line,
)
from firmvol.reporting.tables import save_table, with_decimals
from firmvol.studies.gourio.exhibits.labels import CALIBRATION
from firmvol.workflow.job import job
from firmvol.workflow.store import load_frame, load_json

SHOCKS = {
    "sigma_p": "Permanent",
    "sigma_t": "Transitory",
    "sigma_ac": "Adjustment cost",
    "sigma_m": "iid profit",
}
VARIABLES = {
    "capital": "Log capital",
    "profit": "Log profit",
    "investment_rate": "I/K",
    "profit_rate": "π/K",
}
AGGREGATES = {
    "wage": "Wage",
    "entrants": "Entrants, M",
    "firms": "Firms",
    "labor": "Labour",
    "capital": "Capital",
    "output": "Output",
    "investment": "Investment",
    "adjustment_costs": "Adjustment costs",
    "consumption": "Consumption, by equation (14)",
    "household_income": "Household income",
}
GAINS = {"true": "True gain, %", "misfitted": "Gain under the AR(1), %"}
GAIN = "The gain is the rise in the wage when adjustment costs are removed."


def draw_responses(responses, files):
    figure, axes = new_figure(4, 4, height=6.8, sharex=True, sharey="col")
    for row, (shock, name) in zip(axes, SHOCKS.items(), strict=True):
        row[0].set_ylabel(f"{name} shock")
        for panel, variable in zip(row, VARIABLES, strict=True):
            panel.plot(responses.loc[shock, variable])
            zero_line(panel)
    for column, title in zip(axes.T, VARIABLES.values(), strict=True):
        column[0].set_title(title)
        column[-1].set_xlabel("Year")
    note = "Percent, or points of a rate, after an innovation of 0.01 in year 5, by equation (8)."
    save_figure(figure, responses, files, Caption("Responses to the four shocks", note=note))


def draw_policy(policy, files):
    figure, axes = new_figure()
    for name, curve in reversed(list(policy.items())):
        axes.plot(curve, label=name.replace("-", "−").replace("+0 s.d.", "Mean"))
    zero_line(axes)
    axes.set(xlabel="Detrended capital k, relative to an entrant's", ylabel="Investment rate, I/K")
    axes.legend(title="Transitory productivity")
    save_figure(figure, policy, files, Caption("The investment rate in general equilibrium"))


def draw_grid_error(grids, files):
    coarse, converged = grids.dropna(), grids.iloc[0]
    figure, axes = new_figure(1, coarse.max_rate.nunique(), sharey=True, squeeze=False)
    axes = axes[0]
    lines = (("true", "True", BLUE), ("misfitted", "AR(1)", VERMILION))
    for panel, (rate, rows) in zip(axes, coarse.groupby("max_rate"), strict=True):
        for name, label, colour in lines:
            panel.plot(rows.max_capital, rows[name], "o-", color=colour, ms=3, label=label)
            panel.axhline(converged[name], color=colour, ls=":", label=f"{label}, converged")
        panel.set(title=f"I/K at most {rate:g}", xscale="log")
        panel.set_xticks(rows.max_capital, labels=rows.max_capital.map("{:g}".format))
        panel.minorticks_off()
        panel.set_xlabel("Top of the capital grid, in steady states")
    axes[0].set_ylabel("Wage gain, percent")
    legend_below(figure, axes[0])
    note = f"{GAIN} The appendix has 100 points for k and for I/K, and gives no bounds."
    caption = Caption("The wage gain on the appendix's grids, and converged", note=note)
    save_figure(figure, grids, files, caption)


def write_calibration(economy, files):
    rows = {symbol: (meaning, economy[name]) for name, (symbol, meaning) in CALIBRATION.items()}
    table = pd.DataFrame.from_dict(rows, "index", columns=["Meaning", "Value"])
    note = f"The paper gives no drift for the permanent shock; here it is {economy['drift']:g}."
    caption = Caption("Calibration of the general-equilibrium model", note=note)
    save_table(table.rename_axis("Parameter"), files, caption)


def write_equilibrium(record, files):
    cases = pd.DataFrame(record["cases"])
    names = [f"Drift {case.drift:.3f}, ψ = {case.psi:.2f}" for case in cases.itertuples()]
    shown = cases.reindex(columns=AGGREGATES).rename(columns=AGGREGATES).T
    shown = with_decimals(shown, 4)
    shown.columns = [name.replace("-", "−") for name in names]
    refused = (
        f"The first two columns have only a wage. {record['reason']} " if record["reason"] else ""
    )
    note = (
        f"{refused}In the last two columns the drift leaves no mean growth in size. Household "
        "income differs from equation (14) by entrants' capital and what exiting firms sell."
    )
    save_table(cases, files, Caption("The stationary equilibrium", note=note), shown=shown)


def write_gains(table, label, files, caption):
    names = {"rho": "Fitted ρ", "sigma": "Fitted σ"} | GAINS
    shown = table.set_index(label).filter(names).rename(columns=names)
    shown = with_decimals(shown, 2)
    save_table(table, files, caption, shown=shown.rename_axis(label.capitalize()))


with job(snakemake):
    files, output = snakemake.input, snakemake.output
    grids = load_frame(files.grids)
    draw_responses(load_frame(files.responses), output.figure_5)
    draw_policy(load_frame(files.policy), output.figure_14)
    draw_grid_error(grids, output.grid_error)
    write_calibration(snakemake.params.economy, output.table_5)
    write_equilibrium(load_json(files.aggregates), output.equilibrium)
    note = f"{GAIN} Each row makes one change, and fits the AR(1) again. σ is of log profit."
    caption = Caption("The wage gain under each unstated choice", note=note)
    write_gains(load_frame(files.choices), "choice", output.wage_gains, caption)
    note = f"{GAIN} The fitted AR(1) is the same in every row."
    write_gains(grids, "grid", output.convergence, Caption("The wage gain by grid", note=note))
