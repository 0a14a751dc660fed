"""Nonlinear impulse responses under aggregate risk (eq. B-8), and their linear counterpart."""

from collections.abc import Mapping
from itertools import islice

import numpy as np
import pandas as pd

from firmvol.errors import InputError
from firmvol.models.gsz.beliefs import Beliefs
from firmvol.models.gsz.shocks import fading_path, impulse_path
from firmvol.models.gsz.simulation import run, simulate
from firmvol.models.gsz.stationary import SteadyState

QUANTITIES = ["output", "consumption", "investment", "hours", "capital", "debt"]


def deviations(shocked: pd.DataFrame, baseline: pd.DataFrame | pd.Series) -> pd.DataFrame:
    """The eight variables of figures 6-8: quantities in 100 × logs, rates in percentage points."""
    ratios = shocked[QUANTITIES] / baseline[QUANTITIES]
    return (100 * np.log(ratios)).assign(
        risk_free_rate=100 * (shocked["risk_free_rate"] - baseline["risk_free_rate"]),
        spread=(shocked["spread_bp"] - baseline["spread_bp"]) / 100,
    )


def from_steady_state(path: pd.DataFrame, steady: SteadyState) -> pd.DataFrame:
    """`deviations` along a perfect-foresight transition."""
    return deviations(path, pd.Series({name: getattr(steady, name) for name in path.columns}))


def impulse_responses(
    beliefs: Beliefs,
    impulses: Mapping[str, float],
    shocks: np.ndarray,
    starts: int,
    burn_in: int = 100,
    horizon: int = 40,
) -> pd.DataFrame:
    """Responses by shock, quarter and variable, with their `low` and `high` over starting states.

    The `starts` states are evenly spaced along a simulation of `shocks`. From each the economy
    runs on without further shocks, once as it is and once for each impulse.
    """
    spacing = (len(shocks) - burn_in) // starts
    if spacing < 1:
        raise InputError(f"{starts} starting states need as many quarters after the burn-in.")
    p = beliefs.steady.parameters
    paths = {name: impulse_path(p, name, size, horizon + 1) for name, size in impulses.items()}
    baselines, shocked = [], {name: list[pd.DataFrame]() for name in impulses}
    history = zip(shocks, run(beliefs, shocks), strict=True)
    for today, quarter in islice(history, burn_in, burn_in + starts * spacing, spacing):
        calm = fading_path(p, today, horizon + 1)
        baselines.append(simulate(beliefs, calm, quarter.before))
        for name, impulse in paths.items():
            shocked[name].append(simulate(beliefs, calm + impulse, quarter.before))
    summaries = {name: _summarise(runs, baselines) for name, runs in shocked.items()}
    return pd.concat(summaries, names=["shock", "quarter", "variable"]).reset_index()


def _summarise(shocked: list[pd.DataFrame], baselines: list[pd.DataFrame]) -> pd.DataFrame:
    def average(runs: list[pd.DataFrame]) -> pd.DataFrame:
        return pd.concat(runs).groupby(level=0).mean()

    each = pd.concat(map(deviations, shocked, baselines)).groupby(level=0)
    columns = {
        "response": deviations(average(shocked), average(baselines)),
        "low": each.min(),
        "high": each.max(),
        "std_error": each.sem(),
    }
    return pd.DataFrame({name: frame.stack() for name, frame in columns.items()})


def linear_investment(beliefs: Beliefs, shock: str, size: float, horizon: int = 40) -> np.ndarray:
    """The response of I = K' − (1 − δ)K, in percent, that the rules alone imply (figure B-1)."""
    p, rules = beliefs.steady.parameters, beliefs.rules
    impulse = impulse_path(p, shock, size, horizon + 1)
    stocks = np.zeros(len(rules.stock_slopes))
    capital = (rules.iterate(stocks, impulse) - rules.iterate(stocks, 0 * impulse))[:, 0]
    return 100 * (capital - (1 - p.delta) * np.append(0, capital[:-1])) / p.delta
