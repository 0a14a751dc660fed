"""The two orderings of Gilchrist, Sim and Zakrajšek's VAR (section 2.2), and their sensitivity."""

import logging
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from firmvol.errors import InputError
from firmvol.estimators.var import svar

logger = logging.getLogger(__name__)

SCHEMES = {"I": ["uncertainty", "credit_spread"], "II": ["credit_spread", "uncertainty"]}


class Ordering(NamedTuple):
    """`slow` series react to the two shocks with a lag, and `fast` ones within the quarter."""

    slow: list[str]
    fast: list[str]

    def columns(self, data: pd.DataFrame, scheme: str) -> pd.DataFrame:
        """Those of the series that `data` has, in the scheme's causal order."""
        return data[[name for name in (*self.slow, *SCHEMES[scheme], *self.fast) if name in data]]


def troughs(data: pd.DataFrame, ordering: Ordering, lags: int, horizon: int) -> dict[str, Any]:
    """The trough of the first series, investment, after an uncertainty shock under both schemes."""
    row: dict[str, Any] = {}
    for scheme in SCHEMES:
        fit = svar(ordering.columns(data, scheme), lags, horizon, draws=0)
        path = fit.irf[:, 0, fit.names.index("uncertainty")]
        row |= {f"Trough, {scheme}": path.min(), f"Quarter, {scheme}": path.argmin()}
    # Under scheme II, the spread's share of uncertainty's own innovation gives their correlation.
    spread, own = (
        fit.irf[0, fit.names.index("uncertainty"), fit.names.index(n)] for n in SCHEMES["II"]
    )
    return row | {"Correlation": spread / np.hypot(spread, own)}


def sensitivity(data: pd.DataFrame, ordering: Ordering, lags: int, horizon: int) -> pd.DataFrame:
    """`troughs` with other lags and samples. A case with too few quarters is left out."""
    cases = {"As configured": (data, lags)}
    cases |= {f"{other} lags": (data, other) for other in (2, 6) if other != lags}
    cases |= {"To 2008": (data.loc[:"2008Q4"], lags), "From 1985": (data.loc["1985Q1":], lags)}
    rows = {}
    for name, (sample, case_lags) in cases.items():
        try:
            rows[name] = {"Quarters": len(sample)} | troughs(sample, ordering, case_lags, horizon)
        except InputError as error:
            logger.warning("The sensitivity table leaves out %s: %s", name, error)
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("Case")
