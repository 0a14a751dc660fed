"""Section 7: the moments and the estimates of each year's cross-section."""

from collections.abc import Sequence

import pandas as pd

from firmvol.errors import InputError
from firmvol.models.gourio.covariances import MOMENTS
from firmvol.models.gourio.estimation import Estimator, estimate, estimate_rows
from firmvol.models.gourio.sample import Panel, SampleMoments, sample_moments


def cross_sections(panel: Panel, years: Sequence[int], min_firms: int) -> dict[int, SampleMoments]:
    """The years, of those that label `panel`, in which `min_firms` are followed for three more."""
    complete = pd.notna(panel.investment_rate + panel.profit_rate)
    sections = {
        int(year): sample_moments(panel, row)
        for row, year in enumerate(years[:-3])
        if (complete[row : row + 4].all(axis=0) & pd.notna(panel.growth[row])).sum() >= min_firms
    }
    if len(sections) < 3:
        raise InputError(
            f"Needs three years in which {min_firms} firms are seen for three more, or a lower "
            "gourio.over_time.min_firms."
        )
    return sections


def yearly_moments(sections: dict[int, SampleMoments]) -> pd.DataFrame:
    """Table 2's moments by year, but with growth as the covariance of its three-year average."""
    rows = {
        year: [section.firms, *section.correlations[:-1], section.values[-1] / 3]
        for year, section in sections.items()
    }
    return pd.DataFrame.from_dict(rows, "index", columns=["firms", *MOMENTS]).rename_axis("year")


def yearly_estimates(sections: dict[int, SampleMoments], estimator: Estimator) -> pd.DataFrame:
    """Variants A and B, as if each year's moments were those of a stationary economy."""
    return pd.DataFrame(
        row
        for year, section in sections.items()
        for variant in "AB"
        for row in estimate_rows(estimate(section, variant, estimator), variant=variant, year=year)
    )
