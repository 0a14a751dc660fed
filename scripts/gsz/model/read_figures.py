"""What the paper reads off figures 5 to 8 and B-1, read off ours."""

import pandas as pd

from firmvol.reporting.findings import Findings
from firmvol.workflow.job import job
from firmvol.workflow.store import load_frame, save_frame

FIRST_YEAR, LATER = slice(0, 3), 8  # quarters


def policy_claims(policy):
    """Targets by liquid assets, and the inaction region of the richest firms."""

    def target(panel, action):
        firms = policy.query("panel == @panel and action == @action and feasible")
        return firms.groupby("liquid_assets")["next_capital"].median()

    def inaction(panel):
        idle = policy.query(
            "panel == @panel and action == 0 and liquid_assets == liquid_assets.max()"
        )
        return idle["capital"].max() - idle["capital"].min()

    def variation(targets):
        return targets.max() / targets.min() - 1

    return {
        "two_targets": target("a", -1).max() - target("a", 1).max(),
        "target_rises_with_cash": variation(target("a", 1)),
        "wider_inaction": inaction("b") / inaction("a"),
        "contraction_less_sensitive": variation(target("b", -1)) - variation(target("b", 1)),
    }


def technology_claims(frictions, frictionless):
    year, free_year = frictions.loc[FIRST_YEAR].mean(), frictionless.loc[FIRST_YEAR].mean()
    real = ["consumption", "investment", "hours"]
    return {
        "output_ratio": year["output"] / free_year["output"],
        "investment_ratio": year["investment"] / free_year["investment"],
        "boom": min(year[real].min(), free_year[real].min()),
        "debt_rises": year["debt"],
        "risk_free_rate_rises": year["risk_free_rate"],
        "spread_rises": 100 * year["spread"],
    }


def uncertainty_claims(frictions, frictionless):
    impact, free = frictions.loc[0], frictionless.loc[0]
    return {
        "investment_impact": impact["investment"],
        "spread_impact": 100 * impact["spread"],
        "share_of_frictions": 1 - free["investment"] / impact["investment"],
        # Rounded, so that the sign of the solver's tolerance does not pass for an effect.
        "wait_and_see": round(free["investment"], 2) + 0.0,
        "muted_without_frictions": (free / impact)[["output", "hours"]].max(),
        "consumption_rises": impact["consumption"],
        "risk_free_rate_falls": impact["risk_free_rate"],
        "borrowing_rate_rises": impact["risk_free_rate"] + impact["spread"],
        "spread_persists": 100 * frictions.loc[LATER, "spread"],
        "delevering": impact["debt"] - impact["capital"],
    }


def liquidity_claims(frictions, frictionless):
    impact = frictions.loc[0]
    return {
        "investment_impact": impact["investment"],
        "output_impact": impact["output"],
        "nothing_without_frictions": frictionless["output"].abs().max(),
        "hours_stay_low": frictions.loc[:LATER, "hours"].max(),
        "consumption_rises_first": impact["consumption"],
        "consumption_falls_later": frictions.loc[LATER:, "consumption"].max(),
        "delevering": impact["debt"] - impact["capital"],
        "spread_persists": 100 * frictions.loc[:LATER, "spread"].min(),
        "risk_free_rate_falls": impact["risk_free_rate"],
        "rate_against_spread": -impact["risk_free_rate"] / impact["spread"],
    }


def split_by_channel(paths):
    """Investment's response in both economies, and the share of it that frictions account for."""
    investment = paths["investment"].unstack("quarter")
    horizons = {"impact": investment[0], "first year": investment.loc[:, FIRST_YEAR].mean(axis=1)}
    split = pd.DataFrame(horizons).rename_axis(columns="horizon").stack().unstack("economy")
    return split.assign(share=1 - split["frictionless"] / split["frictions"])


def evidence(responses, split):
    """Notes that set the headline numbers beside their range and their checks."""
    foresight = load_frame(snakemake.input.transitions).loc["frictions"]
    cases = load_frame(snakemake.input.sensitivity)
    notes = {}
    for figure, shock in {"figure_7": "uncertainty", "figure_8": "liquidity"}.items():
        impact = responses.loc["frictions", shock, "investment", 0]
        notes[f"{figure}.investment_impact"] = (
            f"From {impact['low']:.1f} to {impact['high']:.1f} across starting states, and "
            f"{foresight.loc[(shock, 0), 'investment']:.1f} under perfect foresight."
        )
    for claim, column in {"investment": "investment_impact", "spread": "spread_impact_bp"}.items():
        span = (
            f"Other grids and floors give {cases[column].min():.1f} to {cases[column].max():.1f}."
        )
        key = f"figure_7.{claim}_impact"
        notes[key] = f"{notes.get(key, '')} {span}".strip()
    variant = split.xs(("probabilities", "impact"), level=["volatility_moves", "horizon"]).iloc[0]
    notes["figure_7.share_of_frictions"] = notes["figure_7.wait_and_see"] = (
        "Eq. B-5 leaves uncertainty no effect without frictions. If it moves the transition "
        f"probabilities, investment changes by {variant['frictions']:.1f}% with frictions and "
        f"{variant['frictionless']:.1f}% without."
    )
    return notes


with job(snakemake):
    responses = pd.concat(map(load_frame, snakemake.input.responses))
    responses = responses.set_index(["economy", "shock", "variable", "quarter"]).sort_index()
    paths = responses["response"].unstack("variable")
    split = split_by_channel(load_frame(snakemake.input.wait_and_see))
    save_frame(split, snakemake.output.split)

    def both(shock):
        return paths.loc["frictions", shock], paths.loc["frictionless", shock]

    def overstatement(shock):
        impact = responses.loc["frictions", shock, "investment", 0]
        return impact["linear"] / impact["response"]

    claims = {
        "figure_5": policy_claims(load_frame(snakemake.input.policy)),
        "figure_6": technology_claims(*both("technology")),
        "figure_7": uncertainty_claims(*both("uncertainty")),
        "figure_8": liquidity_claims(*both("liquidity")),
        "figure_b1": {shock: overstatement(shock) for shock in ("technology", "uncertainty")},
    }
    found, notes = Findings(), evidence(responses, split)
    for figure, values in claims.items():
        for name, value in values.items():
            found.add(f"gsz.{figure}.{name}", value, note=notes.get(f"{figure}.{name}", ""))
    found.save(snakemake.output.findings)
