"""The VAR's data and responses -> our values of what section 2.2 says about figures 1 to 3."""

import numpy as np
import pandas as pd

from firmvol.measures.recessions import higher_in_recessions, rise_before_recessions
from firmvol.reporting.findings import Findings
from firmvol.workflow.job import job
from firmvol.workflow.outcome import Outcome
from firmvol.workflow.store import load_frame

NOT_COVERED = "The VAR's variables or sample leave out what this needs; see `macro` and `svar`."
A_THIRD_MORE = 100 * np.log(4 / 3)  # table 1's ten points, on a mean volatility of 30%


def figure_1(data):
    surprises = data.diff() / data.diff().std()
    crash = surprises["uncertainty"] - surprises["credit_spread"]
    return {
        "median_spread": 100 * data["credit_spread"].median(),
        "uncertainty_leads": rise_before_recessions(data["uncertainty"]),
        "spread_leads": rise_before_recessions(data["credit_spread"]),
        "uncertainty_countercyclical": higher_in_recessions(data["uncertainty"]),
        "spread_countercyclical": higher_in_recessions(data["credit_spread"]),
        "crash_of_1987": crash.get("1987Q4", np.nan),
    }


def summarise(path):
    """What the text reads off one response. Significance ignores impact, often zero by design."""
    later = path.iloc[1:]
    return pd.Series(
        {
            "trough": path["irf"].min(),
            "trough_quarter": path["irf"].argmin(),
            "last": path["irf"].iloc[-1],
            "impact": path["irf"].iloc[0],
            "lower_on_impact": path["lower"].iloc[0],
            "lowest_upper": later["upper"].min(),
            "significant_quarters": ((later["lower"] > 0) | (later["upper"] < 0)).sum(),
        }
    )


def figures_2_and_3(responses, investment):
    summary = responses.groupby(["scheme", "shock", "response"]).apply(summarise)
    variables = list({*responses["response"], "gdp", "durables", "nondurables_services"})
    risk_1, credit_1, risk_2, credit_2 = (
        summary.loc[scheme, shock].reindex(variables).rename({investment: "investment"})
        for scheme in ("I", "II")
        for shock in ("uncertainty", "credit_spread")
    )
    figure_2 = {
        "investment_trough": risk_1.trough.investment,
        "investment_trough_quarter": risk_1.trough_quarter.investment,
        "output_trough_quarter": risk_1.trough_quarter.gdp,
        "spread_widens": risk_1.lower_on_impact.credit_spread,
        "output_falls": risk_1.lowest_upper.gdp,
        "durables_fall": risk_1.lowest_upper.durables,
        "investment_falls_most": risk_1.trough.investment - risk_1.trough.gdp,
        "financial_spread_impact": 100 * credit_1.impact.credit_spread,
        "financial_output_falls": credit_1.lowest_upper.gdp,
        "financial_investment_falls": credit_1.lowest_upper.investment,
        "financial_nondurables_fall": credit_1.lowest_upper.nondurables_services,
        "financial_leaves_uncertainty": credit_1.significant_quarters.uncertainty,
        "spread_per_uncertainty": 100
        * A_THIRD_MORE
        * (risk_1.impact / risk_1.impact.uncertainty).credit_spread,
    }
    figure_3 = {
        "durables_trough_ratio": (risk_2.trough / risk_1.trough).durables,
        "less_persistent": (risk_2["last"] - risk_1["last"]).investment,
        "financial_durables_fall": credit_2.lowest_upper.durables,
        "financial_nondurables_fall": credit_2.lowest_upper.nondurables_services,
        "output_unaffected": risk_2.significant_quarters.gdp,
        "financial_raises_uncertainty": credit_2.lower_on_impact.uncertainty,
        "financial_output_falls": credit_2.lowest_upper.gdp,
        "financial_investment_falls": credit_2.lowest_upper.investment,
        "financial_output_ratio": (credit_2.trough / credit_1.trough).gdp,
    }
    return {"figure_2": figure_2, "figure_3": figure_3}


def record_sensitivity(found, cases, last_quarter):
    ratios = cases["Trough, II"] / cases["Trough, I"]
    others = ratios.drop("As configured")
    note = f"Other lags and samples give {others.min():.2f} to {others.max():.2f}."
    found.add("gsz.figure_3.trough_ratio", ratios["As configured"], note=note * bool(len(others)))
    # Leaving out the years of zero rates tests nothing unless the sample has them.
    shortened = cases["Trough, I"].get("To 2008", np.nan) if last_quarter.year >= 2012 else np.nan
    ratio = {"zero_rate_years": shortened / cases.loc["As configured", "Trough, I"]}
    found.add_all("gsz.figure_2", ratio, if_missing=NOT_COVERED)


def record(found, data, responses, cases):
    by_figure = {"figure_1": figure_1(data)}
    by_figure |= figures_2_and_3(responses, snakemake.params.investment)
    for figure, values in by_figure.items():
        found.add_all(f"gsz.{figure}", values, if_missing=NOT_COVERED)
    record_sensitivity(found, cases, data.index[-1])


with job(snakemake):
    files, outcome = snakemake.input, Outcome.load(snakemake.input.outcome)
    found = Findings(outcome.source)
    if outcome.reason:
        found.add_absent("gsz", outcome.source, outcome.reason)
    else:
        record(found, *map(load_frame, (files.data, files.responses, files.sensitivity)))
    found.save(snakemake.output.findings)
