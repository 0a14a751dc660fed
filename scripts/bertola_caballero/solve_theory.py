"""Sections 2 and 3: the numbers of figures 1, 2 and 4, and the claims made about them."""

import numpy as np

from firmvol.models.bertola_caballero import Parameters, aggregate_investment, investment_rule
from firmvol.models.bertola_caballero import comparative_statics as statics
from firmvol.reporting.findings import Findings
from firmvol.workflow.job import job
from firmvol.workflow.store import save_frame

HIGH_RATE, LOW_RATE = 0.24, 0.12
EQUIPMENT_SHARE, MARKUP = 0.13, 0.24

with job(snakemake):
    sigma, settings = snakemake.params.sigma, snakemake.params.settings
    technology = snakemake.params.technology
    base = Parameters(
        **technology,
        theta1=settings["z_growth"],
        theta2=settings["price_growth"],
        variance=((1 - technology["alpha"]) * sigma) ** 2,
        allow_infinite_value=True,
    )
    by_variance = statics.rule_by_variance(base, np.linspace(0, 0.5, 101))
    by_beta = statics.rule_by_beta(base, settings["correlations"])
    densities = statics.moving_densities(HIGH_RATE, LOW_RATE, sigma, years=[1.0, 4.0, 16.0])
    save_frame(by_variance, snakemake.output.rule_by_variance)
    save_frame(by_beta, snakemake.output.rule_by_beta)
    save_frame(densities, snakemake.output.densities)

    at_barrier = densities.query("gap == 0").set_index("years")["density"]
    after_fall = aggregate_investment([LOW_RATE] * 2, sigma, start=HIGH_RATE)
    passed_through = (HIGH_RATE - after_fall) / (HIGH_RATE - LOW_RATE)
    mean_rate = (base.theta1 - base.theta2) / (1 - base.alpha) + base.delta
    mean_gap = sigma**2 / (2 * mean_rate)
    values = {
        "figure_1.below_frictionless": by_variance.query("variance > 0")["capital_ratio"].max(),
        **{
            f"figure_1.slope_{name}": statics.trigger_slope(base, name)
            for name in ("theta1", "theta2", "delta", "variance")
        },
        "figure_2.steeper": at_barrier[0] - at_barrier[np.inf],
        "figure_2.smoothing": passed_through[0],
        "figure_2.inertia": passed_through[1] - passed_through[0],
        "figure_4.lowest_excess_return": 100 * by_beta["excess_return"].min(),
        "figure_4.highest_excess_return": 100 * by_beta["excess_return"].max(),
        "figure_4.lowest_capital_ratio": by_beta["capital_ratio"].min(),
        "figure_4.highest_capital_ratio": by_beta["capital_ratio"].max(),
        "figure_4.finite_value": by_beta["finite"].mean(),
        "variance": base.variance,
        "alpha": EQUIPMENT_SHARE / (1 + MARKUP),
        "mean_capital": np.log(investment_rule(base).capital_ratio) + mean_gap,
    }
    found = Findings()
    found.add_all("bertola_caballero", values)
    found.save(snakemake.output.findings)
