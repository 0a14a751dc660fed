"""Our values of section 4's calibration and of Table B-2's forecasting rules."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from firmvol.models.gsz.parameters import Parameters
from firmvol.reporting.findings import Findings, ids
from firmvol.studies.gsz.model_calibration import Record, parameter_values

PARAMETERS = ids("""
    gsz.table_b1.alpha gsz.table_b1.chi gsz.table_b1.operating_cost gsz.table_b1.adjustment_cost
    gsz.table_b1.delta gsz.table_b1.purchase_price gsz.table_b1.net_worth_floor gsz.table_b1.eta
    gsz.table_b1.xi gsz.table_b1.phi gsz.table_b1.beta gsz.table_b1.rho_z gsz.table_b1.z_nodes
    gsz.table_b1.sigma gsz.table_b1.rho_sigma gsz.table_b1.omega_sigma gsz.table_b1.rho_a
    gsz.table_b1.omega_a gsz.table_b1.resale_price gsz.table_b1.rho_p gsz.table_b1.omega_p
""")
SLOPES = ids("""
    gsz.table_b2.frictions_capital_on_capital gsz.table_b2.frictions_capital_on_debt
    gsz.table_b2.frictions_capital_on_technology gsz.table_b2.frictions_capital_on_uncertainty
    gsz.table_b2.frictions_capital_on_liquidity gsz.table_b2.frictions_debt_on_capital
    gsz.table_b2.frictions_debt_on_debt gsz.table_b2.frictions_debt_on_technology
    gsz.table_b2.frictions_debt_on_uncertainty gsz.table_b2.frictions_debt_on_liquidity
    gsz.table_b2.frictions_consumption_on_capital gsz.table_b2.frictions_consumption_on_debt
    gsz.table_b2.frictions_consumption_on_technology
    gsz.table_b2.frictions_consumption_on_uncertainty
    gsz.table_b2.frictions_consumption_on_liquidity gsz.table_b2.frictionless_capital_on_capital
    gsz.table_b2.frictionless_capital_on_technology gsz.table_b2.frictionless_capital_on_uncertainty
    gsz.table_b2.frictionless_capital_on_liquidity gsz.table_b2.frictionless_consumption_on_capital
    gsz.table_b2.frictionless_consumption_on_technology
    gsz.table_b2.frictionless_consumption_on_uncertainty
    gsz.table_b2.frictionless_consumption_on_liquidity
""")
FITS = ids("""
    gsz.table_b2.frictions_capital_r_squared gsz.table_b2.frictions_debt_r_squared
    gsz.table_b2.frictions_consumption_r_squared gsz.table_b2.frictionless_capital_r_squared
    gsz.table_b2.frictionless_consumption_r_squared
""")


def record_parameters(found: Findings, steady: Record) -> None:
    """Table B-1's values are taken over, not found, so none of them counts as reproduced."""
    values = parameter_values(steady)
    for claim in PARAMETERS:
        found.add(claim, values[claim.rpartition(".")[2]], calibrated=True)


def record_shocks(
    found: Findings, p: Parameters, history: pd.DataFrame, impulses: Mapping[str, float]
) -> None:
    """What the text says of the sizes of shocks, which follows from the parameters."""
    low, high = 200 * p.sigma * np.exp(history["uncertainty"].quantile([0.001, 0.999]))
    set_by_parameters = {
        "gsz.table_b1.lowest_volatility": low,
        "gsz.table_b1.highest_volatility": high,
        "gsz.table_b1.volatility_shock": 200 * p.sigma * p.omega_sigma,
        "gsz.figure_7.shock_size": abs(impulses["uncertainty"]) / p.omega_sigma,
    }
    for claim, value in set_by_parameters.items():
        found.add(claim, value, calibrated=True)
    found.add("gsz.table_b1.liquidity_shock", -100 * np.expm1(-p.omega_p))
    found.add("gsz.figure_8.shock_size", abs(impulses["liquidity"]) / p.omega_p)


def record_targets(found: Findings, moments: pd.DataFrame, p: Parameters, targeted: bool) -> None:
    """`moments` are those with frictions; `targeted` says that d̄ was set for the issuers."""
    mean = moments.loc["shocks"]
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
    found.add("gsz.table_b1.risk_free_rate", 100 * mean["risk_free_rate"], calibrated=True)
    found.add("gsz.table_b1.leverage", mean["leverage"])
    found.add("gsz.table_b1.operating_costs", 100 * mean["operating_cost_share"])
    found.add("gsz.figure_5.sellers", 100 * mean["seller_share"])


def record_rules(found: Findings, forecasts: pd.DataFrame) -> None:
    """`forecasts` has the rows of `rule_table`, indexed by economy and rule."""
    rows = {
        f"gsz.table_b2.{economy}_{rule}": forecasts.loc[economy, rule]
        for economy, rule in forecasts.index
    }
    for claim in SLOPES:
        rule, state = claim.split("_on_")
        found.add(claim, rows[rule][state])
    for claim in FITS:
        row = rows[claim.removesuffix("_r_squared")]
        note = f"Run on its own forecasts, the rule errs by up to {row['max_error']:.2f}%."
        found.add(claim, row["r_squared"], note=note)
    rules = forecasts.loc["frictions"]
    weak = "Debt is nearly collinear with capital and p⁻, so this slope is poorly determined."
    on_debt = rules["debt"]
    found.add("gsz.table_b2.debt_overhang", on_debt["capital"], note=weak)
    found.add("gsz.table_b2.debt_is_wealth", on_debt["consumption"], note=weak)
    relative = abs(on_debt["consumption"] / rules["capital"]["consumption"])
    found.add("gsz.table_b2.debt_matters_little", relative, note=weak)
