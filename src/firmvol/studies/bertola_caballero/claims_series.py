"""What section 4 says of actual and desired investment, and of the long-run elasticities."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from firmvol.models.bertola_caballero.smoothing import autocorrelation
from firmvol.provenance import Source, weakest
from firmvol.reporting.findings import Findings, ids
from firmvol.studies.bertola_caballero.cointegration import cointegration
from firmvol.studies.bertola_caballero.needs import CAPITAL_SERIES
from firmvol.studies.bertola_caballero.readings import plausible, too_few_years

USES_ONLY = {
    "bertola_caballero.actual_mean": CAPITAL_SERIES,
    "bertola_caballero.actual_sd": CAPITAL_SERIES,
    "bertola_caballero.actual_autocorrelation": CAPITAL_SERIES,
    "bertola_caballero.capital_growth": CAPITAL_SERIES,
    "bertola_caballero.output_growth": ("gnp",),
    "bertola_caballero.z_growth": (*CAPITAL_SERIES, "gnp"),
}
"""These numbers take the label of the series that they use, and not that of the whole study."""
OF_THE_REAL_STOCK = ("bertola_caballero.capital_growth", "bertola_caballero.z_growth")
"""The paper has the Bureau's stock in constant dollars; ours only stands in for it."""
CLAIMS = (
    *USES_ONLY,
    *ids("""
    bertola_caballero.desired_sd bertola_caballero.desired_autocorrelation
    bertola_caballero.desired_t_statistic bertola_caballero.desired_significant
    bertola_caballero.desired_positive bertola_caballero.desired_more_variable
    bertola_caballero.mean_over_sd bertola_caballero.correlation
    bertola_caballero.output_elasticity bertola_caballero.output_elasticity_se
    bertola_caballero.user_cost_elasticity bertola_caballero.user_cost_elasticity_se
    bertola_caballero.elasticities_not_rejected
    """),
)
NO_USER_COST = "The user cost is constant without macro series for equipment prices and taxes."
ASSUMED = "With a stock by perpetual inventory, this is the assumed δ plus growth."


def add_moments(
    found: Findings,
    series: pd.DataFrame,
    readings: pd.DataFrame,
    alpha: float,
    sources: Mapping[str, Source],
    has_stock: bool,
) -> None:
    """`sources` are those of the macro series, and `readings` is `other_readings`."""
    spans = pd.DataFrame([_moments(other, alpha) for other in plausible(readings)])
    for claim, value in _moments(series, alpha).items():
        assumed = claim == "bertola_caballero.actual_mean" and not has_stock
        source = weakest(*(sources[name] for name in USES_ONLY.get(claim, sources)))
        if claim in OF_THE_REAL_STOCK and source.kind == "original":
            source = replace(source, kind="stand-in")
        found.add(
            claim,
            value,
            source=source,
            readings=spans[claim],
            calibrated=assumed,
            note=ASSUMED if assumed else "",
            thin=too_few_years(series),
        )


def add_elasticities(found: Findings, series: pd.DataFrame, settings: Mapping[str, int]) -> None:
    """The paper tests each elasticity alone. The range is over the leads and lags it omits."""
    table = cointegration(series, **settings)
    leads_and_lags = [n for n in (1, 2) if len(series) >= 6 * n + 7]
    others = [cointegration(series, **{**settings, "leads": n, "lags": n}) for n in leads_and_lags]
    spans = pd.DataFrame([_elasticities(other) for other in others])
    for claim, value in _elasticities(table).items():
        span, note = list(spans.get(claim, [])), NO_USER_COST if math.isnan(value) else ""
        if claim == "bertola_caballero.elasticities_not_rejected" and not note:
            span.append(table.loc["both", "p-value"])
            note = f"Tested jointly, the p-value is {span[-1]:.3f}."
        found.add(claim, value, readings=span, note=note, thin=too_few_years(series))


def _moments(series: pd.DataFrame, alpha: float) -> dict[str, float]:
    actual, desired = series["actual"].to_numpy(), series["desired"].to_numpy()
    capital_growth, output_growth = series[["capital_growth", "output_growth"]].mean()
    t_statistic = autocorrelation(desired) * math.sqrt(len(desired))
    return {
        "bertola_caballero.actual_mean": actual.mean(),
        "bertola_caballero.actual_sd": actual.std(ddof=1),
        "bertola_caballero.actual_autocorrelation": autocorrelation(actual),
        "bertola_caballero.capital_growth": capital_growth,
        "bertola_caballero.output_growth": 100 * output_growth,
        "bertola_caballero.z_growth": 100 * (output_growth - alpha * capital_growth),
        "bertola_caballero.desired_sd": desired.std(ddof=1),
        "bertola_caballero.desired_autocorrelation": autocorrelation(desired),
        "bertola_caballero.desired_t_statistic": t_statistic,
        "bertola_caballero.desired_significant": abs(t_statistic),
        "bertola_caballero.desired_positive": desired.min(),
        "bertola_caballero.desired_more_variable": desired.std() / actual.std(),
        "bertola_caballero.mean_over_sd": actual.mean() / desired.std(ddof=1),
        "bertola_caballero.correlation": np.corrcoef(actual, desired)[0, 1],
    }


def _elasticities(table: pd.DataFrame) -> dict[str, float]:
    output, cost = table.loc["log_output"], table.loc["log_user_cost"]
    smaller = np.minimum(output["p-value"], cost["p-value"])
    return {
        "bertola_caballero.output_elasticity": output["Estimate"],
        "bertola_caballero.output_elasticity_se": output["Std. error"],
        "bertola_caballero.user_cost_elasticity": cost["Estimate"],
        "bertola_caballero.user_cost_elasticity_se": cost["Std. error"],
        "bertola_caballero.elasticities_not_rejected": smaller,
    }
