"""Perfect-foresight experiments, and how results change with one setting at a time."""

import logging
from collections.abc import Callable, Iterable, Mapping

import numpy as np
import pandas as pd

from firmvol.errors import FirmvolError
from firmvol.models.gsz.jacobian import consumption_jacobian
from firmvol.models.gsz.records import Record, aggregates_of, configured
from firmvol.models.gsz.responses import from_steady_state
from firmvol.models.gsz.shocks import impulse_path, position
from firmvol.models.gsz.stationary import SteadyState, steady_state
from firmvol.models.gsz.statistics import moments_from_responses
from firmvol.models.gsz.transition import transition

logger = logging.getLogger(__name__)


def foresight_responses(
    steady: SteadyState, impulses: Mapping[str, float], quarters: int
) -> pd.DataFrame:
    """The eight responses of figures 6-8 to each impulse, indexed by shock and quarter."""
    jacobian = consumption_jacobian(steady, quarters)
    responses = {}
    for shock, size in impulses.items():
        shocks = impulse_path(steady.parameters, shock, size, quarters)
        responses[shock] = from_steady_state(transition(steady, shocks, jacobian=jacobian), steady)
    return pd.concat(responses, names=["shock", "quarter"])


def uncertainty_effects(steady: SteadyState, size: float, quarters: int) -> dict[str, float]:
    """What a rise in σ does on impact and over its first year, and what that implies for Table 5.

    If responses add up linearly, two series correlate as their responses to one shock do.
    """
    shocks = impulse_path(steady.parameters, "uncertainty", size, quarters)
    path = transition(steady, shocks)
    response, volatility = from_steady_state(path, steady), shocks[:, position("uncertainty")]

    def correlation(margin: str) -> float:
        moves = path[margin] - getattr(steady, margin)
        return moves @ volatility / (np.linalg.norm(moves) * np.linalg.norm(volatility))

    return {
        "investment_impact": response["investment"].iloc[0],
        "investment_first_year": response["investment"].iloc[:4].mean(),
        "spread_impact_bp": 100 * response["spread"].iloc[0],
        "extensive_correlation": correlation("investor_share"),
        "intensive_correlation": correlation("mean_purchase"),
    }


def liquidity_moments(steady: SteadyState, quarters: int) -> dict[str, float]:
    """Table 4's row for liquidity shocks, from the response to a fall of one s.d. in p⁻."""
    p = steady.parameters
    path = transition(steady, impulse_path(p, "liquidity", -p.omega_p, quarters))
    moments = moments_from_responses(from_steady_state(path, steady))
    return {**moments, "STD(I)": moments["RSTD(I)"] * moments["STD(Y)"]}


def one_at_a_time(
    settings: Record,
    cases: Iterable[Record],
    outcomes: Callable[[SteadyState], dict[str, float]] = lambda steady: {},
) -> pd.DataFrame:
    """The steady state and further `outcomes`, as configured and then under each case's changes.

    A case with no solution keeps its row, with the reason under `failure`.
    """
    rows: dict[str, Record] = {}
    baseline = steady_state(*configured(settings))
    for changes in [{}, *cases]:
        label = ", ".join(f"{name}: {value}" for name, value in changes.items()) or "As configured"
        try:
            steady = steady_state(*configured(settings, **changes), start=baseline)
            rows[label] = {**aggregates_of(steady), **outcomes(steady), "failure": ""}
        except FirmvolError as error:
            if not changes:
                raise
            rows[label] = {"failure": str(error)}
        logger.info("%s. %s", label, rows[label]["failure"] or "Solved.")
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("case")
