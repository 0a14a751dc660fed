"""What the paper reads off figures 5 to 8 and B-1, read off ours."""

import numpy as np
import pandas as pd

from firmvol.reporting.findings import Findings

FIRST_YEAR, LATER = slice(0, 3), 8  # quarters
SELLS, WAITS, BUYS = -1, 0, 1


def policy_claims(policy: pd.DataFrame) -> dict[str, float]:
    """Targets from the poorest firms to the richest, and the inaction region of the richest."""
    by_action = policy.groupby(["panel", "action", "liquid_assets"])
    widths = by_action["capital"].max() - by_action["capital"].min()

    def targets(panel: str, action: int) -> np.ndarray:
        found = by_action["next_capital"].median()
        return found[panel, action].to_numpy() if (panel, action) in found else np.full(1, np.nan)

    def rise(panel: str, action: int) -> float:
        return targets(panel, action)[-1] / targets(panel, action)[0] - 1

    return {
        "gsz.figure_5.two_targets": targets("a", SELLS)[-1] - targets("a", BUYS)[-1],
        "gsz.figure_5.target_rises_with_cash": rise("a", BUYS),
        "gsz.figure_5.wider_inaction": widths["b", WAITS].iloc[-1] / widths["a", WAITS].iloc[-1],
        "gsz.figure_5.contraction_less_sensitive": rise("b", SELLS) - rise("b", BUYS),
    }


def technology_claims(frictions: pd.DataFrame, frictionless: pd.DataFrame) -> dict[str, float]:
    year, free_year = frictions.loc[FIRST_YEAR].mean(), frictionless.loc[FIRST_YEAR].mean()
    real = ["consumption", "investment", "hours"]
    return {
        "gsz.figure_6.output_ratio": year["output"] / free_year["output"],
        "gsz.figure_6.investment_ratio": year["investment"] / free_year["investment"],
        "gsz.figure_6.boom": min(year[real].min(), free_year[real].min()),
        "gsz.figure_6.debt_rises": year["debt"],
        "gsz.figure_6.risk_free_rate_rises": year["risk_free_rate"],
        "gsz.figure_6.spread_rises": 100 * year["spread"],
    }


def uncertainty_claims(frictions: pd.DataFrame, frictionless: pd.DataFrame) -> dict[str, float]:
    impact, free = frictions.loc[0], frictionless.loc[0]
    # Rounded, so that the sign of the solver's tolerance does not pass for an effect.
    waiting = round(free["investment"], 2) + 0.0
    # Where uncertainty cannot act without frictions, comparing the two economies tests nothing.
    compared = free / impact if waiting else np.nan * free
    return {
        "gsz.figure_7.investment_impact": impact["investment"],
        "gsz.figure_7.spread_impact": 100 * impact["spread"],
        "gsz.figure_7.share_of_frictions": 1 - compared["investment"],
        "gsz.figure_7.wait_and_see": waiting,
        "gsz.figure_7.muted_without_frictions": compared[["output", "hours"]].max(),
        "gsz.figure_7.consumption_rises": impact["consumption"],
        "gsz.figure_7.risk_free_rate_falls": impact["risk_free_rate"],
        "gsz.figure_7.borrowing_rate_rises": impact["risk_free_rate"] + impact["spread"],
        "gsz.figure_7.spread_persists": 100 * frictions.loc[LATER, "spread"],
        "gsz.figure_7.delevering": impact["debt"] - impact["capital"],
    }


def liquidity_claims(frictions: pd.DataFrame, frictionless: pd.DataFrame) -> dict[str, float]:
    impact = frictions.loc[0]
    return {
        "gsz.figure_8.investment_impact": impact["investment"],
        "gsz.figure_8.output_impact": impact["output"],
        "gsz.figure_8.nothing_without_frictions": frictionless["output"].abs().max(),
        "gsz.figure_8.hours_stay_low": frictions.loc[:LATER, "hours"].max(),
        "gsz.figure_8.consumption_rises_first": impact["consumption"],
        "gsz.figure_8.consumption_falls_later": frictions.loc[LATER:, "consumption"].max(),
        "gsz.figure_8.delevering": impact["debt"] - impact["capital"],
        "gsz.figure_8.spread_persists": 100 * frictions.loc[:LATER, "spread"].min(),
        "gsz.figure_8.risk_free_rate_falls": impact["risk_free_rate"],
        "gsz.figure_8.rate_against_spread": -impact["risk_free_rate"] / impact["spread"],
    }


def split_by_channel(paths: pd.DataFrame) -> pd.DataFrame:
    """Investment's response in both economies, and the share of it that frictions account for."""
    impact = paths.xs(0, level="quarter").unstack("economy")
    first_year = paths["investment"].unstack("quarter").loc[:, FIRST_YEAR].mean(axis=1)
    split = impact["investment"].join(first_year.unstack("economy").add_suffix("_first_year"))
    return split.assign(
        share=1 - split["frictionless"] / split["frictions"],
        spread_bp=100 * impact["spread", "frictions"],
    )


def evidence(
    responses: pd.DataFrame, foresight: pd.DataFrame, cases: pd.DataFrame, split: pd.DataFrame
) -> dict[str, str]:
    """Notes that set the headline numbers beside their range and their checks."""
    notes = {}
    for figure, shock in {"figure_7": "uncertainty", "figure_8": "liquidity"}.items():
        impact = responses.loc["frictions", shock, "investment", 0]
        notes[f"gsz.{figure}.investment_impact"] = (
            f"From {impact['low']:.1f} to {impact['high']:.1f} across starting states, and "
            f"{foresight['investment']['frictions', shock, 0]:.1f} under perfect foresight."
        )
    for claim, column in {"investment": "investment_impact", "spread": "spread_impact_bp"}.items():
        span = (
            f"Other grids and floors give {cases[column].min():.1f} to {cases[column].max():.1f}."
        )
        key = f"gsz.figure_7.{claim}_impact"
        notes[key] = f"{notes.get(key, '')} {span}".strip()
    variant = split.xs("probabilities", level="volatility_moves").iloc[0]
    no_effect = (
        "Eq. B-5 leaves uncertainty no effect without frictions. If it moves the transition "
        f"probabilities, investment changes by {variant['frictions']:.1f}% with frictions and "
        f"{variant['frictionless']:.1f}% without."
    )
    affected = ("share_of_frictions", "wait_and_see", "muted_without_frictions")
    return notes | {f"gsz.figure_7.{claim}": no_effect for claim in affected}


def figure_findings(
    policy: pd.DataFrame,
    responses: pd.DataFrame,
    foresight: pd.DataFrame,
    cases: pd.DataFrame,
    split: pd.DataFrame,
) -> Findings:
    responses = responses.set_index(["economy", "shock", "variable", "quarter"]).sort_index()
    paths = responses["response"].unstack("variable")
    impact = responses.xs(("frictions", "investment", 0), level=(0, 2, 3))
    overstatement = impact["linear"] / impact["response"]

    def both(shock: str) -> tuple[pd.DataFrame, pd.DataFrame]:
        return paths.loc["frictions", shock], paths.loc["frictionless", shock]

    claims = {
        **policy_claims(policy),
        **technology_claims(*both("technology")),
        **uncertainty_claims(*both("uncertainty")),
        **liquidity_claims(*both("liquidity")),
        "gsz.figure_b1.technology": overstatement["technology"],
        "gsz.figure_b1.uncertainty": overstatement["uncertainty"],
    }
    found, notes = Findings(), evidence(responses, foresight, cases, split)
    for claim, value in claims.items():
        found.add(claim, value, note=notes.get(claim, ""))
    return found
