"""The stationary industry at each calibration, as the records and tables that later steps read."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import pandas as pd

from firmvol.models.li_weinberg import summaries
from firmvol.models.li_weinberg.industry import Industry
from firmvol.studies.li_weinberg.claims_industry import by_count


def calibration(industry: Industry, small_output_share: float) -> dict[str, Any]:
    return {
        "parameters": asdict(industry.parameters),
        "size_cutoff": industry.size_cutoff(small_output_share),
        "equilibrium": summaries.moments(industry) | summaries.aggregates(industry),
        "counts": by_count(industry).to_dict("index"),
    }


def ages_and_sizes(industries: Mapping[str, Industry]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The numbers of figures 1-4, by calibration."""
    edges = summaries.size_bins(list(industries.values()))
    ages = {name: summaries.by_age(each) for name, each in industries.items()}
    sizes = {name: summaries.size_density(each, edges) for name, each in industries.items()}
    return pd.concat(ages, names=["calibration"]), pd.concat(sizes, names=["calibration"])
