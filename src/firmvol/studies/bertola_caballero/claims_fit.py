"""What section 4 says of the fitted path of investment."""

import math

import pandas as pd

from firmvol.models.bertola_caballero.smoothing import autocorrelation
from firmvol.reporting.findings import Findings, ids
from firmvol.studies.bertola_caballero.fit import LARGE_SIGMA, STARTS, Fit, fit_investment
from firmvol.studies.bertola_caballero.readings import plausible, too_few_years

CLAIMS = ids("""
    bertola_caballero.fitted_sd bertola_caballero.fitted_autocorrelation
    bertola_caballero.r_squared bertola_caballero.r_squared_rises
    bertola_caballero.residual_autocorrelation
    bertola_caballero.sigma bertola_caballero.sigma_over_aggregate
    bertola_caballero.sd_ratio_04 bertola_caballero.sd_ratio_05
    bertola_caballero.sd_ratio_07 bertola_caballero.sd_ratio_08
""")


def add_fit(found: Findings, fit: Fit, readings: pd.DataFrame, start: float | None = None) -> None:
    """Each range is over other starting distributions and the plausible `other_readings`."""
    others = [fit_investment(fit.paths, fit.sigma, share * fit.start) for share in STARTS]
    same = fit.paths[["desired", "actual"]].to_numpy().round(12).tolist()
    others += [
        fit_investment(series, fit.sigma, start)
        for series in plausible(readings)
        if series[["desired", "actual"]].to_numpy().round(12).tolist() != same
    ]
    spans = pd.DataFrame([_read_off(other) for other in others])
    explained = fit.by_sigma.loc[fit.sigma, "explained"]
    for claim, value in _read_off(fit).items():
        span, note, error = list(spans[claim]), "", None
        if claim == "bertola_caballero.r_squared":
            span.append(explained)
            note = (
                f"This is the squared correlation; 1 − var(error)/var(actual) is {explained:.2f}."
            )
        elif claim == "bertola_caballero.residual_autocorrelation":
            error = 1.96 / math.sqrt(len(fit.paths))
        elif math.isnan(value):
            note = "No σ_I matches the volatility of these data."
        thin = too_few_years(fit.paths)
        found.add(claim, value, readings=span, error=error, note=note, thin=thin)


def _read_off(fit: Fit) -> dict[str, float]:
    table, paths = fit.by_sigma, fit.paths
    chosen, residual = table.loc[fit.sigma], (paths["actual"] - paths["fitted"]).to_numpy()
    return {
        "bertola_caballero.fitted_sd": chosen["sd"],
        "bertola_caballero.fitted_autocorrelation": chosen["autocorrelation"],
        "bertola_caballero.r_squared": chosen["r_squared"],
        "bertola_caballero.r_squared_rises": table["r_squared"][LARGE_SIGMA] - chosen["r_squared"],
        "bertola_caballero.residual_autocorrelation": autocorrelation(residual),
        "bertola_caballero.sigma": table.index[table["matched"]].min(),
        "bertola_caballero.sigma_over_aggregate": fit.sigma / paths["desired"].std(),
        "bertola_caballero.sd_ratio_04": table["sd_ratio"][0.4],
        "bertola_caballero.sd_ratio_05": table["sd_ratio"][0.5],
        "bertola_caballero.sd_ratio_07": table["sd_ratio"][0.7],
        "bertola_caballero.sd_ratio_08": table["sd_ratio"][0.8],
    }
