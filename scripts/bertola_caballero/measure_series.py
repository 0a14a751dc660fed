"""Section 4: macro series -> actual and desired investment, their moments, and dynamic OLS."""

import numpy as np
import pandas as pd

from firmvol.models.bertola_caballero.smoothing import autocorrelation
from firmvol.reporting.findings import Findings
from firmvol.studies.bertola_caballero.desired_investment import (
    CAPITAL_SERIES,
    SERIES,
    cointegration,
    investment_series,
)
from firmvol.workflow.job import job
from firmvol.workflow.store import load_macro, save_frame, source_of

NO_USER_COST = "The user cost is constant without macro series for equipment prices and taxes."


def other_readings(macro, settings):
    """The series under each other reading of the data that these inputs allow."""
    nothing = macro["gnp"].iloc[:0]
    other_price = "same_year" if settings["stock_price"] == "year_end" else "year_end"
    readings = {
        f"stock_price: {other_price}": (macro, {"stock_price": other_price}),
        f"projection: {not settings['projection']}".lower(): (
            macro,
            {"projection": not settings["projection"]},
        ),
        "No taxes": (macro | {"tax_rate": nothing, "tax_credit": nothing}, {}),
        "Stock by perpetual inventory": (macro | {"equipment_stock": nothing}, {}),
        "Sample to the end of the data": (macro, {"last": None}),
    }
    tables = {
        name: investment_series(inputs, **(settings | changed))
        for name, (inputs, changed) in readings.items()
    }
    return pd.concat(tables, names=["reading"])


with job(snakemake):
    macro, settings = load_macro(snakemake.input, *SERIES), snakemake.params.settings
    source = source_of(*snakemake.input)
    series = investment_series(macro, **settings)
    estimates, p_value = cointegration(series, **snakemake.params.dynamic_ols)
    save_frame(series, snakemake.output.series, source)
    save_frame(other_readings(macro, settings), snakemake.output.readings, source)
    save_frame(estimates, snakemake.output.cointegration, source)

    actual, desired = series["actual"].to_numpy(), series["desired"].to_numpy()
    growth = series[["capital_growth", "output_growth"]].mean()
    t_statistic = autocorrelation(desired) * np.sqrt(len(desired))
    # Each number takes the label of the series that it uses, not of the whole study.
    by_series = {
        CAPITAL_SERIES: {
            "actual_mean": actual.mean(),
            "actual_sd": actual.std(ddof=1),
            "actual_autocorrelation": autocorrelation(actual),
            "capital_growth": growth["capital_growth"],
        },
        ("gnp",): {"output_growth": 100 * growth["output_growth"]},
        (*CAPITAL_SERIES, "gnp"): {"z_growth": 100 * growth @ [-settings["alpha"], 1]},
        SERIES: {
            "desired_sd": desired.std(ddof=1),
            "desired_autocorrelation": autocorrelation(desired),
            "desired_t_statistic": t_statistic,
            "desired_significant": abs(t_statistic),
            "desired_positive": desired.min(),
            "desired_more_variable": desired.std() / actual.std(),
            "mean_over_sd": actual.mean() / desired.std(ddof=1),
            "correlation": np.corrcoef(actual, desired)[0, 1],
            "output_elasticity": estimates.loc["log_output", "Estimate"],
            "user_cost_elasticity": estimates.loc["log_user_cost", "Estimate"],
            "output_elasticity_se": estimates.loc["log_output", "Std. error"],
            "user_cost_elasticity_se": estimates.loc["log_user_cost", "Std. error"],
            "elasticities_not_rejected": p_value,
        },
    }
    found = Findings()
    for used, values in by_series.items():
        label = source_of(*(snakemake.input[name] for name in used))
        found.add_all("bertola_caballero", values, source=label, if_missing=NO_USER_COST)
    found.save(snakemake.output.findings)
