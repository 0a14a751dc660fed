"""How the estimates from the printed table 2 depend on its rounding and on the reading."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from firmvol.models.gourio.covariances import as_covariances
from firmvol.models.gourio.estimation import VARIANTS, Estimator, estimate, estimate_rows
from firmvol.models.gourio.parameters import LITERAL, Reading

READINGS = {
    "Default": Reading(),
    "The text, literally": LITERAL,
    "η = 1/ψ": Reading(eta="inverse_cost"),
    "Equation (8)": Reading(euler="equation_8"),
    "Rates in logs": Reading(rates="logs"),
    "Delayed permanent shock": Reading(permanent_shock="delayed"),
    "Average growth": Reading(matched="average_growth"),
    "Correlations matched": Reading(matched="correlations"),
}
PLAUSIBLE = set(READINGS) - {"Rates in logs", "Correlations matched"}
"""The other two go against section 4.5, which lists covariances of the rates themselves."""
Table2 = Mapping[str, Sequence[float]]


def estimates_by_reading(table_2: Table2, estimator: Estimator) -> pd.DataFrame:
    """Tidy rows for every sample, variant and reading."""
    rows = []
    for sample, printed in table_2.items():
        for variant in VARIANTS:
            for name, reading in READINGS.items():
                under = replace(estimator, fixed=replace(estimator.fixed, reading=reading))
                fit = estimate(as_covariances(printed), variant, under)
                rows += estimate_rows(fit, sample=sample, variant=variant, reading=name)
    return pd.DataFrame(rows)


def estimates_within_rounding(
    table_2: Table2, estimator: Estimator, draws: int, rng: np.random.Generator
) -> pd.DataFrame:
    """Tidy rows for tables drawn evenly from those that round to `table_2` at two decimals."""
    rows = []
    for sample, printed in table_2.items():
        for draw, error in enumerate(rng.uniform(-0.005, 0.005, (draws, len(printed)))):
            for variant in VARIANTS:
                fit = estimate(as_covariances(printed + error), variant, estimator)
                rows += estimate_rows(fit, sample=sample, variant=variant, draw=draw)
    return pd.DataFrame(rows)
