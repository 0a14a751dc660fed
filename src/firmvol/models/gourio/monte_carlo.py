"""The Monte Carlo of section 4.6 (table 1)."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from scipy.special import ndtri

from firmvol.models.gourio.estimation import VARIANTS, Estimator, estimate, estimate_rows
from firmvol.models.gourio.sample import draw_shocks, sample_moments, simulate_panel


def monte_carlo(
    designs: dict[str, dict[str, float]],
    replications: Iterable[int],
    estimator: Estimator,
    firms: int = 503,
    years: int = 27,
    seed: int = 0,
) -> pd.DataFrame:
    """Estimates on panels drawn from each variant's true values in `designs`, as tidy rows.

    A panel depends only on the seed, its variant and its number, so replications can be split
    over jobs in any way.
    """
    rows = []
    for number in replications:
        for variant, truth in designs.items():
            rng = np.random.default_rng([seed, list(VARIANTS).index(variant), number])
            panel = simulate_panel(estimator.parameters(truth), draw_shocks(firms, years, rng))
            fit = estimate(sample_moments(panel), variant, estimator)
            for row in estimate_rows(fit, variant=variant, replication=number):
                rows.append(row | {"truth": truth[str(row["parameter"])]})
    return pd.DataFrame(rows)


def summarise_monte_carlo(draws: pd.DataFrame) -> pd.DataFrame:
    """By variant and parameter. An estimate on a bound has no interval, and so never covers."""
    draws = draws.sort_values(["variant", "replication"], kind="stable")
    covers = (draws.estimate - draws.truth).abs() <= ndtri(0.975) * draws.std_error
    groups = draws.assign(covers=covers).groupby(["variant", "parameter"], sort=False)
    return groups.agg(
        truth=("truth", "first"),
        mean=("estimate", "mean"),
        sd=("estimate", "std"),
        median_std_error=("std_error", "median"),
        coverage=("covers", "mean"),
        on_bound=("on_bound", "mean"),
        panels=("estimate", "size"),
    )
