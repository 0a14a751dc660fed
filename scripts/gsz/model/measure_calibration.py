"""Section 4 and Table B-2: steady states and simulations -> calibration moments and findings."""

from dataclasses import replace

import numpy as np
import pandas as pd

from firmvol.models.gsz import Parameters
from firmvol.models.gsz.statistics import calibration_moments, lenders_excess_return
from firmvol.reporting.findings import Findings
from firmvol.studies.gsz.exhibits.model_labels import parameter_values
from firmvol.workflow.job import job
from firmvol.workflow.store import load_frame, load_json, save_frame

UNPRINTED = ("dividend_floor", "zeta", "z_width")  # in our Table B1, but not in the paper's


def moments_of(steady, history, rounds):
    """One economy in its steady state and on average under aggregate shocks."""
    p = Parameters(**steady["parameters"])
    at_rest = pd.DataFrame([steady["aggregates"]] * 2)
    floors = {"steady state": p.dividend_floor, "shocks": rounds["dividend_floor"].iloc[-1]}
    columns = {}
    for name, quarters in {"steady state": at_rest, "shocks": history}.items():
        columns[name] = calibration_moments(quarters[list(steady["aggregates"])], p)
        if p.frictions:
            excess = lenders_excess_return(quarters)
            columns[name]["dividend_floor"] = floors[name]
            columns[name]["excess_return_bp"] = excess.mean()
            columns[name]["excess_return_se_bp"] = excess.sem()
    return pd.DataFrame(columns).T.rename_axis("setting")


def record_calibration(found, mean, history, p):
    targeted = bool(snakemake.params.issuer_share)
    floor = f"The dividend floor is {mean['dividend_floor']:.4f}."
    found.add("gsz.table_b1.issuers", 100 * mean["issuer_share"], calibrated=targeted, note=floor)
    # The paper set ξ for this spread, and the default reading of the chain is one that delivers it.
    found.add(
        "gsz.table_b1.spread",
        mean["spread_bp"],
        calibrated=p == replace(Parameters(), dividend_floor=p.dividend_floor),
        note="It depends on the reading of the productivity chain: see model_sensitivity_spread.",
    )
    gross = f"Over gross profit it is {100 * mean['payout_of_gross_profit']:.0f}%."
    found.add("gsz.table_b1.payout", 100 * mean["payout_of_net_profit"], note=gross)
    low, high = 200 * p.sigma * np.exp(history["uncertainty"].quantile([0.001, 0.999]))
    sizes = {shock: abs(change) for shock, change in snakemake.params.impulses.items()}
    set_by_parameters = {
        "table_b1.risk_free_rate": 100 * mean["risk_free_rate"],
        "table_b1.lowest_volatility": low,
        "table_b1.highest_volatility": high,
        "table_b1.volatility_shock": 200 * p.sigma * p.omega_sigma,
        "figure_7.shock_size": sizes["uncertainty"] / p.omega_sigma,
    }
    for name, value in set_by_parameters.items():
        found.add(f"gsz.{name}", value, calibrated=True)
    values = {
        "table_b1.leverage": mean["leverage"],
        "table_b1.operating_costs": 100 * mean["operating_cost_share"],
        "table_b1.liquidity_shock": -100 * np.expm1(-p.omega_p),
        "figure_5.sellers": 100 * mean["seller_share"],
        "figure_8.shock_size": sizes["liquidity"] / p.omega_p,
    }
    found.add_all("gsz", values)


def record_parameters(found, steady):
    """Table B-1's values are taken over, not found, so none of them counts as reproduced."""
    for name, value in parameter_values(steady).items():
        if name not in UNPRINTED:
            found.add(f"gsz.table_b1.{name}", value, calibrated=True)


def record_rules(found, forecasts):
    for (economy, rule), row in forecasts.iterrows():
        for name, value in row.drop(["mean_error", "max_error", "r_squared"]).dropna().items():
            found.add(f"gsz.table_b2.{economy}_{rule}_on_{name}", value)
        note = f"Run on its own forecasts, the rule errs by up to {row['max_error']:.2f}%."
        found.add(f"gsz.table_b2.{economy}_{rule}_r_squared", row["r_squared"], note=note)
    rules = forecasts.loc["frictions"]
    weak = "Debt is nearly collinear with capital and p⁻, so this slope is poorly determined."
    on_debt = rules["debt"]
    found.add("gsz.table_b2.debt_overhang", on_debt["capital"], note=weak)
    found.add("gsz.table_b2.debt_is_wealth", on_debt["consumption"], note=weak)
    relative = abs(on_debt["consumption"] / rules.loc["consumption", "capital"])
    found.add("gsz.table_b2.debt_matters_little", relative, note=weak)


def by_economy(files):
    return dict(list(pd.concat(map(load_frame, files)).groupby("economy")))


with job(snakemake):
    steady = load_json(snakemake.input.steady)
    histories, rounds = by_economy(snakemake.input.histories), by_economy(snakemake.input.rounds)
    moments = {name: moments_of(steady[name], histories[name], rounds[name]) for name in steady}
    save_frame(pd.concat(moments, names=["economy"]), snakemake.output.moments)

    found = Findings()
    parameters = Parameters(**steady["frictions"]["parameters"])
    record_parameters(found, steady["frictions"])
    record_calibration(
        found, moments["frictions"].loc["shocks"], histories["frictions"], parameters
    )
    forecasts = pd.concat(map(load_frame, snakemake.input.forecasts))
    record_rules(found, forecasts.set_index(["economy", "rule"]))
    found.save(snakemake.output.findings)
