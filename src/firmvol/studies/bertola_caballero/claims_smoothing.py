"""The smoothing that the paper's printed moments imply, without its series."""

import math

import pandas as pd

from firmvol.provenance import Source
from firmvol.reporting.findings import Findings

SOURCE = Source("published", "moments of desired investment in section 4, given to an AR(1)")


def smoothing_claims(moments: pd.DataFrame, sigma: float) -> Findings:
    """Medians of `moments_by_sigma` over the paths, each with its 95% interval as the range."""
    draws = {
        "bertola_caballero.printed_moments.sd": moments.loc[sigma, "sd"],
        "bertola_caballero.printed_moments.autocorrelation": moments.loc[sigma, "autocorrelation"],
        "bertola_caballero.printed_moments.sd_ratio_04": moments.loc[0.4, "sd_ratio"],
        "bertola_caballero.printed_moments.sd_ratio_05": moments.loc[0.5, "sd_ratio"],
        "bertola_caballero.printed_moments.sd_ratio_07": moments.loc[0.7, "sd_ratio"],
        "bertola_caballero.printed_moments.sd_ratio_08": moments.loc[0.8, "sd_ratio"],
    }
    found = Findings(SOURCE)
    for claim, values in draws.items():
        margin = min(1.96 * 0.5 / math.sqrt(len(values)), 0.5)  # of the median's rank
        low, high = values.quantile([0.05, 0.95])
        note = f"The median of {len(values)} paths; nine in ten lie from {low:.3g} to {high:.3g}."
        interval = values.quantile([0.5 - margin, 0.5 + margin])
        found.add(claim, values.median(), readings=interval, note=note)
    return found
