"""Tables 4 to 6, B-1 and B-2, and our tables of calibration, convergence and sensitivity."""

import pandas as pd

from firmvol.reporting.exhibits import Caption
from firmvol.reporting.tables import save_table, with_decimals
from firmvol.studies.gsz.exhibits import model_labels as labels
from firmvol.workflow.job import job
from firmvol.workflow.store import load_frame, load_json, source_of

inputs, outputs = snakemake.input, snakemake.output
SAMPLE = (
    "The data are growth rates and levels of spreads, over what they cover of 1962Q1 to 2012Q3."
)
BLANKS = "A blank is undefined, because the shock moves nothing"


def moment_tables():
    cycles = labels.by_shock(load_frame(inputs.cycles))
    note = (
        "Agents expect all three shocks, and one is simulated at a time. Model series are in logs, "
        f"unfiltered; STD(Y) is in percent and RSTD is relative to it. {SAMPLE} {BLANKS}, or "
        "lacks its macro series."
    )
    caption = Caption("Conditional business cycle moments", source_of(inputs.cycles), note)
    save_table(cycles, outputs.table_4, caption, shown=with_decimals(cycles, 2))

    margins = labels.by_shock(load_frame(inputs.margins)).rename(columns=labels.MARGINS)
    note = (
        "Correlations with σ or p⁻, when it is the only shock. Investment is lumpy above 10% of "
        f"capital. {BLANKS}. The signs for σ are not robust: see model_sensitivity_investment."
    )
    caption = Caption("Extensive and intensive margins of capital adjustment", note=note)
    save_table(margins, outputs.table_5, caption, shown=with_decimals(margins, 3))

    spreads = labels.by_shock(load_frame(inputs.spreads)).droplevel("Economy").T
    spreads = spreads.rename_axis(index="Correlation", columns=None)
    note = f"S is the mean spread over firms and STD(S) its standard deviation. {SAMPLE}"
    caption = Caption("Cyclical properties of credit spreads", source_of(inputs.spreads), note)
    save_table(spreads, outputs.table_6, caption, shown=with_decimals(spreads, 3))


def calibration_tables():
    moments, steady = load_frame(inputs.calibration), load_json(inputs.steady)["frictions"]
    values = labels.parameter_values(steady)
    values["dividend_floor"] = moments.loc[("frictions", "shocks"), "dividend_floor"]
    parameters = pd.DataFrame(
        [(title, name, values[name]) for name, title in labels.PARAMETERS.items()],
        columns=["Parameter", "Name", "Value"],
    )
    note = (
        "Quarterly rates. The paper gives neither d̄ nor ζ: d̄ is the one used under aggregate "
        "shocks, and ζ makes the wage one in the steady state. Productivity is read as "
        "chain: {chain}, volatility_moves: {volatility_moves}."
    ).format(**steady["parameters"])
    shown = parameters.assign(Value=parameters["Value"].map("{:.3g}".format))
    save_table(
        parameters, outputs.table_b1, Caption("Calibrated parameters", note=note), shown=shown
    )

    # Rounding removes the solver's tolerance, and adding zero removes the sign that it leaves.
    rounded = labels.select(moments, labels.CALIBRATION).round(4) + 0.0
    table = rounded.rename(index=labels.ECONOMIES).T
    note = (
        "Means over a simulation with all three shocks, beside the steady state. Lenders break "
        "even if the default rate priced is the one realised and their excess return is zero."
    )
    caption = Caption("Moments of the calibrated economies", note=note)
    save_table(table.rename_axis("Moment"), outputs.calibration, caption)


def rule_tables():
    forecasts = pd.concat(map(load_frame, inputs.forecasts)).set_index(["economy", "rule"])
    table = labels.select(forecasts, labels.RULE_COLUMNS)
    table = table.rename(index=labels.ECONOMIES | labels.RULES).rename_axis(["Economy", "Rule"])
    note = (
        "Regressions in logs on the last simulation, with a constant. b is the face value of debt. "
        "The errors are those of the rules run for the whole sample on their own forecasts."
    )
    caption = Caption("Agents' perceived aggregate laws of motion", note=note)
    save_table(table, outputs.table_b2, caption, shown=with_decimals(table, 4))

    rounds = pd.concat(map(load_frame, inputs.rounds))
    rounds = rounds.set_index([rounds["economy"].map(labels.ECONOMIES), rounds.index + 1])
    note = (
        "The change is the largest root mean square revision to a rule's forecasts. Markets clear "
        "in every quarter of every round."
    )
    caption = Caption("Convergence of the forecasting rules and the dividend floor", note=note)
    table = labels.select(rounds, labels.ROUNDS).rename_axis(["Economy", "Round"])
    save_table(table, outputs.convergence, caption)


def sensitivity_tables():
    split = labels.select(load_frame(inputs.split), labels.SPLIT)
    split = split.rename_axis(["States of z", "σ moves the"])
    note = (
        "Perfect-foresight responses of investment to the shock of figure 7. The share is one less "
        "the ratio of the impacts; a negative share means that frictions dampen the response."
    )
    caption = Caption("How much of uncertainty's effect is due to financial frictions", note=note)
    save_table(split, outputs.split, caption, shown=with_decimals(split, 2))

    cases_table(
        "spread_cases",
        "The steady state under other readings of the productivity chain",
        "Each row changes one setting and keeps the dividend floor.",
        labels.SPREAD_CASES,
    )
    cases_table(
        "investment_cases",
        "The response to uncertainty under other grids, smoothing and dividend floors",
        "Perfect-foresight responses to the shock of figure 7, with financial frictions. The "
        "correlations are those of Table 5 if such responses add up linearly. The first row has "
        "the steady state's dividend floor, not the lower one behind Table 5.",
        labels.INVESTMENT_CASES,
    )
    cases_table(
        "liquidity_cases",
        "Business cycle moments under other readings of the liquidity shock",
        "Table 4's row with financial frictions, if perfect-foresight responses to a fall of one "
        "standard deviation add up linearly. Unlike Table 4, it has no sampling error and no "
        "margin against aggregate risk. Standard deviations are in percent.",
        labels.LIQUIDITY_CASES,
    )


def cases_table(name, title, note, columns):
    cases = load_frame(inputs[name])
    failures = [f"No solution for {case}: {why}" for case, why in cases["failure"].items() if why]
    table = labels.select(cases, columns).rename_axis("Case")
    caption = Caption(title, note=" ".join([note, *failures]))
    save_table(table, outputs[name], caption, shown=with_decimals(table, 2))


with job(snakemake):
    moment_tables()
    calibration_tables()
    rule_tables()
    sensitivity_tables()
