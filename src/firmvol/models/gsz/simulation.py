"""The economy under aggregate shocks, with the goods market cleared in every quarter.

The rules only shape expectations. Today's wage is the one at which w = C/C_ss, whatever they
had forecast. Firms are a histogram, so the only sampling error is that of the aggregate shocks.
"""

from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from firmvol.errors import SolverError
from firmvol.models.gsz.aggregates import consumption, measure
from firmvol.models.gsz.beliefs import Beliefs
from firmvol.models.gsz.distribution import Holdings, Quarter, live_quarter, require_interior
from firmvol.models.gsz.parameters import SHOCKS
from firmvol.models.gsz.stationary import SteadyState

CLEARING_TOLERANCE = 1e-5  # on |C/C_ss − w|
MAX_TRIALS = 60


def simulate(beliefs: Beliefs, shocks: np.ndarray, start: Holdings | None = None) -> pd.DataFrame:
    """The shocks and the aggregates of every quarter, from `start` or the steady state."""
    economy = beliefs.steady.economy
    rows = [vars(measure(economy, quarter)) for quarter in run(beliefs, shocks, start)]
    return pd.DataFrame(shocks, columns=list(SHOCKS)).join(pd.DataFrame(rows))


def run(
    beliefs: Beliefs, shocks: Iterable[np.ndarray], start: Holdings | None = None
) -> Iterator[Quarter]:
    holdings = start or beliefs.steady.quarter.after
    slope = -5.0
    for today in shocks:
        state = np.concatenate([today, _log_stocks(beliefs.steady, holdings)])
        quarter, slope = _clear_market(beliefs, holdings, state, slope)
        require_interior(beliefs.steady.economy, quarter)
        yield quarter
        holdings = quarter.after


def _log_stocks(steady: SteadyState, holdings: Holdings) -> np.ndarray:
    stocks = [holdings.mass.sum(axis=(0, 2)) @ steady.economy.capital / steady.capital]
    if steady.parameters.frictions:
        debt = np.vdot(holdings.mass, holdings.debt)
        if min(debt, steady.debt) <= 0:
            raise SolverError("Firms are net savers, so eq. 38 has no log B. Raise resale_price.")
        stocks.append(debt / steady.debt)
    return np.log(stocks)


def _clear_market(
    beliefs: Beliefs, holdings: Holdings, state: np.ndarray, slope: float
) -> tuple[Quarter, float]:
    """Find the wage by secant steps, bisecting when one leaves the bracket.

    Also return the last slope of the gap C/C_ss − w, with which the next quarter starts.
    """
    economy, plan = beliefs.steady.economy, beliefs.plan(state)
    wage = float(np.exp(beliefs.rules.log_wage(state)))
    low, high, last = wage / 2, wage * 2, None
    for _ in range(MAX_TRIALS):
        quarter = live_quarter(economy, holdings, plan, economy.prices(state, wage))
        gap = consumption(economy, quarter) / beliefs.steady.consumption - wage
        if abs(gap) < CLEARING_TOLERANCE:
            return quarter, slope
        if last and wage != last[0]:
            slope = min(-1.0, (gap - last[1]) / (wage - last[0]))
        low, high = (wage, high) if gap > 0 else (low, wage)
        last, step = (wage, gap), wage - gap / slope
        wage = step if low < step < high else (low + high) / 2
    raise SolverError("No wage clears the goods market. Raise the grid's smoothing.")
