"""The choice of capital in eq. 23: the best k', given the best bond for each (see `menu.py`)."""

import math
from typing import NamedTuple

import numpy as np
from numba import njit

from firmvol.models.gsz.menu import (
    CUTOFF,
    IMPOSSIBLE,
    ISSUING,
    PAYING,
    Menu,
    regime_values,
    settle_on_bonds,
)

NEGLIGIBLE_MASS = 1e-11


class Allocation(NamedTuple):
    """Where a distribution of firms goes."""

    chosen: np.ndarray  # mass over [regime, i, k', b']
    moves: np.ndarray  # mass over [k, k']
    cash: np.ndarray  # total y in each regime


class _Search(NamedTuple):
    """Scratch space, carried from one firm to the next."""

    open: np.ndarray  # the k' still worth trying, ended by the index past the grid
    short: np.ndarray  # the last r of each k'
    leader: np.ndarray  # the last best k'
    capital: np.ndarray  # these three list the contenders: the near-best pairs of k' and regime
    regime: np.ndarray
    weight: np.ndarray


@njit(cache=True, error_model="numpy")
def maximise(menu: Menu, cash: np.ndarray, cost: np.ndarray) -> np.ndarray:
    """Value beyond d̄, for `cost[k, k']` = ν g and `cash[k, n]` = x − d̄, which rises with n."""
    value = np.empty((len(menu.order), *cash.shape))
    search = _new_search(len(cost))
    for i, k in np.ndindex(value.shape[:2]):
        _reopen(search)
        for n in range(cash.shape[1]):
            top, total = _weigh(search, _compare(menu, i, cash[k, n], cost, k, search), menu.tau)
            value[i, k, n] = top if total == 1 else top + menu.tau * math.log(total)
    return value


@njit(cache=True, error_model="numpy")
def allocate(menu: Menu, cash: np.ndarray, cost: np.ndarray, mass: np.ndarray) -> Allocation:
    """Spread the firms in `mass[i, k, n]` over their choices; arguments as in `maximise`."""
    entering, moves, totals = np.zeros(menu.best.shape), np.zeros(cost.shape), np.zeros(2)
    search = _new_search(len(cost))
    for i, k in np.ndindex(mass.shape[:2]):
        _reopen(search)
        for n in range(cash.shape[1]):
            if mass[i, k, n] < NEGLIGIBLE_MASS:
                continue
            count = _compare(menu, i, cash[k, n], cost, k, search)
            _, total = _weigh(search, count, menu.tau)
            for c in range(count):
                firms = mass[i, k, n] * search.weight[c] / total
                target, regime = search.capital[c], search.regime[c]
                entering[i, target, search.short[target], regime] += firms
                moves[k, target] += firms
                totals[regime] += firms * (cash[k, n] - cost[k, target])
    return Allocation(settle_on_bonds(menu, entering), moves, totals)


@njit(forceinline=True, error_model="numpy")
def _new_search(n_k: int) -> _Search:
    return _Search(
        open=np.empty(n_k + 1, np.int64),
        short=np.zeros(n_k, np.int64),
        leader=np.zeros(1, np.int64),
        capital=np.empty(2 * n_k, np.int64),
        regime=np.empty(2 * n_k, np.int64),
        weight=np.empty(2 * n_k),
    )


@njit(forceinline=True, error_model="numpy")
def _reopen(search: _Search) -> None:
    for target in range(len(search.open)):
        search.open[target] = target


@njit(forceinline=True, error_model="numpy")
def _compare(menu: Menu, i: int, cash: float, cost: np.ndarray, k: int, search: _Search) -> int:
    """List one firm's contenders with their values, and return how many there are.

    A k' is skipped if even its best bond could not come near the best choice so far. Value rises
    at least one for one with cash, so a k' that loses when paying out is closed to richer firms.
    """
    slope, reach = 1 + menu.phi, CUTOFF * menu.tau
    guess = search.leader[0]
    top = max(regime_values(menu, i, guess, cash - cost[k, guess], search.short))
    count = kept = 0
    for target in search.open:
        if target == len(cost):
            break
        y = cash - cost[k, target]
        if y + menu.ceiling[i, PAYING, target] < top - reach:
            continue
        search.open[kept] = target
        kept += 1
        if slope * y + menu.ceiling[i, ISSUING, target] < top - reach:
            continue
        for regime, worth in enumerate(regime_values(menu, i, target, y, search.short)):
            if worth >= top - reach:
                search.capital[count], search.regime[count] = target, regime
                search.weight[count] = worth
                count += 1
                if worth > top:
                    top, search.leader[0] = worth, target
    search.open[kept] = len(cost)
    return count


@njit(forceinline=True, error_model="numpy")
def _weigh(search: _Search, count: int, tau: float) -> tuple[float, float]:
    """Turn the contenders' values into logit weights; return the best value and their sum."""
    top, total = IMPOSSIBLE, 0.0
    for c in range(count):
        top = max(top, search.weight[c])
    for c in range(count):
        gap = search.weight[c] - top
        search.weight[c] = math.exp(gap / tau) if gap < 0 else 1.0
        total += search.weight[c]
    return top, total
