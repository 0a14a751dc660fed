"""Perfect foresight: the way back to the steady state after one unexpected shock.

No forecasting rule is involved, which makes this an independent check on Krusell and Smith's
method. The unknowns are the wages w_0, w_1, ..., each of which must equal C_t/C_ss.
"""

from dataclasses import asdict

import numpy as np
import pandas as pd

from firmvol.errors import SolverError
from firmvol.models.gsz.aggregates import consumption, measure
from firmvol.models.gsz.credit import foresee
from firmvol.models.gsz.distribution import Quarter, live_quarter, require_interior
from firmvol.models.gsz.firm import Plan, firm_value, make_plan
from firmvol.models.gsz.jacobian import consumption_jacobian
from firmvol.models.gsz.stationary import SteadyState
from firmvol.numerics.anderson import Anderson
from firmvol.numerics.memory import require_memory

MAX_PASSES = 40


def transition(
    steady: SteadyState,
    shocks: np.ndarray,
    tolerance: float = 1e-5,
    jacobian: np.ndarray | None = None,
) -> pd.DataFrame:
    """Aggregates in each quarter of `shocks[quarter, shock]`, after which the steady state holds.

    `tolerance` bounds |C_t/C_ss − w_t|. Experiments of equal length can share a `jacobian`.
    """
    economy, quarters = steady.economy, len(shocks)
    size = 8 * quarters * (28 * steady.quarter.after.mass.size + 2 * len(economy.capital) ** 2)
    require_memory(size, "The transition", "Use fewer quarters or a coarser grid.")
    if jacobian is None:
        jacobian = consumption_jacobian(steady, quarters)
    newton = np.linalg.inv(np.eye(quarters) - jacobian / steady.consumption)
    wages, mixing = np.ones(quarters), Anderson(depth=7)
    for _ in range(MAX_PASSES):
        path = _path_at(steady, shocks, wages)
        gap = np.array([consumption(economy, q) for q in path]) / steady.consumption - wages
        if np.abs(gap).max() < tolerance:
            for quarter in path:
                require_interior(economy, quarter)
            return pd.DataFrame([asdict(measure(economy, quarter)) for quarter in path])
        del path
        wages = mixing.advance(wages, newton @ gap)
        if not (wages > 0).all():
            break
    raise SolverError(
        f"The goods market is still off by {np.abs(gap).max():.1e} along the transition. "
        "Raise the grid's smoothing, or use a smaller shock."
    )


def _path_at(steady: SteadyState, shocks: np.ndarray, wages: np.ndarray) -> list[Quarter]:
    """Solve the firm's problem backward, then move the distribution forward."""
    economy = steady.economy
    prices = [economy.prices(shock, wage) for shock, wage in zip(shocks, wages, strict=True)]

    plans: list[Plan] = []
    value, tomorrow = steady.value, steady.quarter.prices
    for today, log_volatility in zip(prices[::-1], shocks[::-1, 1], strict=True):
        plans.append(make_plan(economy, foresee(economy, tomorrow, np.exp(log_volatility)), value))
        value, tomorrow = firm_value(economy, plans[-1], today), today

    path, holdings = [], steady.quarter.after
    for plan, today in zip(plans[::-1], prices, strict=True):
        path.append(live_quarter(economy, holdings, plan, today))
        holdings = path[-1].after
    return path
