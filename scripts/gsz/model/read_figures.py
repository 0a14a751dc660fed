"""What the paper reads off figures 5 to 8 and B-1, read off ours."""

import numpy as np
import pandas as pd

from firmvol.reporting.findings import Findings
from firmvol.workflow.job import job
from firmvol.workflow.store import load_frame, save_frame

FIRST_YEAR, LATER = slice(0, 3), 8  # quarters
SELLS, WAITS, BUYS = -1, 0, 1


def policy_claims(policy):
    """Targets from the poorest firms to the richest, and the inaction region of the richest."""
    by_action = policy.groupby(["panel", "action", "liquid_assets"])
    widths = by_action["capital"].max() - by_action["capital"].min()

    def targets(panel, action):
        found = by_action["next_capital"].median()
        return found[panel, action].to_numpy() if (panel, action) in found else np.full(1, np.nan)

    def rise(panel, action):
        return targets(panel, action)[-1] / targets(panel, action)[0] - 1

    return {
        "two_targets": targets("a", SELLS)[-1] - targets("a", BUYS)[-1],
        "target_rises_with_cash": rise("a", BUYS),
        "wider_inaction": widths["b", WAITS].iloc[-1] / widths["a", WAITS].iloc[-1],
        "contraction_less_sensitive": rise("b", SELLS) - rise("b", BUYS),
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
    # Rounded, so that the sign of the solver's tolerance does not pass for an effect.
    waiting = round(free["investment"], 2) + 0.0
    # Where uncertainty cannot act without frictions, comparing the two economies tests nothing.
    compared = free / impact if waiting else np.nan * free
    return {
        "investment_impact": impact["investment"],
        "spread_impact": 100 * impact["spread"],
        "share_of_frictions": 1 - compared["investment"],
        "wait_and_see": waiting,
        "muted_without_frictions": compared[["output", "hours"]].max(),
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
    impact = paths.xs(0, level="quarter").unstack("economy")
    first_year = paths["investment"].unstack("quarter").loc[:, FIRST_YEAR].mean(axis=1)
    split = impact["investment"].join(first_year.unstack("economy").add_suffix("_first_year"))
    return split.assign(
        share=1 - split["frictionless"] / split["frictions"],
        spread_bp=100 * impact["spread", "frictions"],
    )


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
    variant = split.xs("probabilities", level="volatility_moves").iloc[0]
    no_effect = (
        "Eq. B-5 leaves uncertainty no effect without frictions. If it moves the transition "
        f"probabilities, investment changes by {variant['frictions']:.1f}% with frictions and "
        f"{variant['frictionless']:.1f}% without."
    )
    affected = ("share_of_frictions", "wait_and_see", "muted_without_frictions")
    return notes | {f"figure_7.{claim}": no_effect for claim in affected}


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
