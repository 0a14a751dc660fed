"""The maximum over (k', b') in eq. 23, without trying every pair.

Let y = x − ν g(k', k) − d̄ be cash before borrowing, F = q b' the proceeds of a bond and W the
value of carrying on. A firm with y + F ≥ 0 pays it out; one with less issues shares and loses
φ on each. Beyond d̄ it is worth

    min(y + F, (1 + φ)(y + F)) + W.

F and W do not depend on today's k or n. So the bonds of each k' are sorted by F once, and if
the first r of them leave the firm short, the best it can do with that k' is

    max(y + paying[r], (1 + φ)y + issuing[r]),

where `paying` is the running maximum of F + W from the top and `issuing` that of (1 + φ)F + W
from the bottom. Every maximum is the smooth τ log Σ exp(·/τ), which makes choices logit.
Without that, whole cohorts switch at once and no wage clears the goods market.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import njit

PAYING, ISSUING = 0, 1
CUTOFF = 15.0  # choices this many τ below the best have a chance of 3e-7, and are dropped
NEGLIGIBLE_MASS = 1e-11
IMPOSSIBLE = -1e100


class Menu(NamedTuple):
    """The bonds of each [i, k'], sorted by proceeds."""

    order: np.ndarray  # [i, k', rank]: where that bond stands on the debt grid
    proceeds: np.ndarray  # [i, k', rank]
    best: np.ndarray  # [i, k', r, regime]: `paying` and `issuing` above
    share: np.ndarray  # [i, k', rank, regime]: this bond's logit share of its running maximum
    ceiling: np.ndarray  # [i, regime, k']: the maximum over all bonds
    phi: float
    tau: float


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


def rank_bonds(proceeds: np.ndarray, continuation: np.ndarray, phi: float, tau: float) -> Menu:
    return Menu(*_rank(proceeds, continuation, float(phi), float(tau)), float(phi), float(tau))


@njit(cache=True, error_model="numpy")
def _rank(
    proceeds: np.ndarray, continuation: np.ndarray, phi: float, tau: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    n_z, n_k, n_b = proceeds.shape
    order, ranked = np.empty((n_z, n_k, n_b), np.int64), np.empty((n_z, n_k, n_b))
    best, share = np.empty((n_z, n_k, n_b + 1, 2)), np.empty((n_z, n_k, n_b, 2))
    ceiling = np.empty((n_z, 2, n_k))
    for i in range(n_z):
        # Insertion sort, starting from the order of the previous k', which is nearly right.
        for k in range(n_k):
            for rank in range(n_b):
                bond = order[i, k - 1, rank] if k else rank
                place = rank
                while place and ranked[i, k, place - 1] > proceeds[i, k, bond]:
                    order[i, k, place] = order[i, k, place - 1]
                    ranked[i, k, place] = ranked[i, k, place - 1]
                    place -= 1
                order[i, k, place], ranked[i, k, place] = bond, proceeds[i, k, bond]

            best[i, k, n_b, PAYING] = best[i, k, 0, ISSUING] = paying = issuing = IMPOSSIBLE
            for up in range(n_b):
                down = n_b - 1 - up
                worth = ranked[i, k, down] + continuation[i, k, order[i, k, down]]
                paying, share[i, k, down, PAYING] = _smooth_max(worth, paying, tau)
                worth = (1 + phi) * ranked[i, k, up] + continuation[i, k, order[i, k, up]]
                issuing, share[i, k, up, ISSUING] = _smooth_max(worth, issuing, tau)
                best[i, k, down, PAYING], best[i, k, up + 1, ISSUING] = paying, issuing
            ceiling[i, PAYING, k], ceiling[i, ISSUING, k] = paying, issuing
    return order, ranked, best, share, ceiling


@njit(forceinline=True, error_model="numpy")
def _smooth_max(new: float, old: float, tau: float) -> tuple[float, float]:
    """τ log(exp(new/τ) + exp(old/τ)), and the logit share of `new`."""
    if abs(new - old) > CUTOFF * tau:
        return (new, 1.0) if new > old else (old, 0.0)
    odds = math.exp((old - new) / tau)
    return new + tau * math.log(1 + odds), 1 / (1 + odds)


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
    return Allocation(_settle_on_bonds(menu, entering), moves, totals)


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
    top = max(_regime_values(menu, i, guess, cash - cost[k, guess], search.short))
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
        for regime, worth in enumerate(_regime_values(menu, i, target, y, search.short)):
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


@njit(forceinline=True, error_model="numpy")
def _regime_values(
    menu: Menu, i: int, target: int, y: float, short: np.ndarray
) -> tuple[float, float]:
    """The value of capital `target` to a firm that pays out, and to one that issues shares."""
    r = short[target]
    while r > 0 and y + menu.proceeds[i, target, r - 1] >= 0:
        r -= 1
    while r < menu.proceeds.shape[2] and y + menu.proceeds[i, target, r] < 0:
        r += 1
    short[target] = r
    paying, issuing = menu.best[i, target, r, PAYING], menu.best[i, target, r, ISSUING]
    return y + paying, (1 + menu.phi) * y + issuing


@njit(forceinline=True, error_model="numpy")
def _settle_on_bonds(menu: Menu, entering: np.ndarray) -> np.ndarray:
    """Payers walk up the sorted bonds from r and issuers down; each bond keeps its share."""
    n_z, n_k, n_b = menu.order.shape
    chosen = np.zeros((2, n_z, n_k, n_b))
    for i, k in np.ndindex(n_z, n_k):
        payers = issuers = 0.0
        for up in range(n_b):
            down = n_b - 1 - up
            payers += entering[i, k, up, PAYING]
            issuers += entering[i, k, down + 1, ISSUING]
            if payers > 0:
                chosen[PAYING, i, k, menu.order[i, k, up]] = payers * menu.share[i, k, up, PAYING]
                payers *= 1 - menu.share[i, k, up, PAYING]
            if issuers > 0:
                staying = issuers * menu.share[i, k, down, ISSUING]
                chosen[ISSUING, i, k, menu.order[i, k, down]] = staying
                issuers -= staying
    return chosen
