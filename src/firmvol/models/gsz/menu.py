"""The choice of debt in eq. 23, solved for every level of cash at once.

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


def rank_bonds(proceeds: np.ndarray, continuation: np.ndarray, phi: float, tau: float) -> Menu:
    phi, tau = float(phi), float(tau)
    order, ranked = _sort(proceeds)
    best, share = _running_maxima(order, ranked, continuation, phi, tau)
    ceiling = np.stack([best[:, :, 0, PAYING], best[:, :, -1, ISSUING]], axis=1)
    return Menu(order, ranked, best, share, ceiling, phi, tau)


@njit(cache=True)
def _sort(proceeds: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Insertion sort, starting from the order of the previous k', which is nearly right."""
    order, ranked = np.empty(proceeds.shape, np.int64), np.empty(proceeds.shape)
    for i, k in np.ndindex(proceeds.shape[:2]):
        for rank in range(proceeds.shape[2]):
            bond = order[i, k - 1, rank] if k else rank
            place = rank
            while place and ranked[i, k, place - 1] > proceeds[i, k, bond]:
                order[i, k, place] = order[i, k, place - 1]
                ranked[i, k, place] = ranked[i, k, place - 1]
                place -= 1
            order[i, k, place], ranked[i, k, place] = bond, proceeds[i, k, bond]
    return order, ranked


@njit(cache=True, error_model="numpy")
def _running_maxima(
    order: np.ndarray, proceeds: np.ndarray, continuation: np.ndarray, phi: float, tau: float
) -> tuple[np.ndarray, np.ndarray]:
    n_z, n_k, n_b = order.shape
    best, share = np.empty((n_z, n_k, n_b + 1, 2)), np.empty((n_z, n_k, n_b, 2))
    for i, k in np.ndindex(n_z, n_k):
        best[i, k, n_b, PAYING] = best[i, k, 0, ISSUING] = paying = issuing = IMPOSSIBLE
        for up in range(n_b):
            down = n_b - 1 - up
            worth = proceeds[i, k, down] + continuation[i, k, order[i, k, down]]
            paying, share[i, k, down, PAYING] = _smooth_max(worth, paying, tau)
            worth = (1 + phi) * proceeds[i, k, up] + continuation[i, k, order[i, k, up]]
            issuing, share[i, k, up, ISSUING] = _smooth_max(worth, issuing, tau)
            best[i, k, down, PAYING], best[i, k, up + 1, ISSUING] = paying, issuing
    return best, share


@njit(forceinline=True, error_model="numpy")
def _smooth_max(new: float, old: float, tau: float) -> tuple[float, float]:
    """τ log(exp(new/τ) + exp(old/τ)), and the logit share of `new`."""
    if abs(new - old) > CUTOFF * tau:
        return (new, 1.0) if new > old else (old, 0.0)
    odds = math.exp((old - new) / tau)
    return new + tau * math.log(1 + odds), 1 / (1 + odds)


@njit(forceinline=True, error_model="numpy")
def regime_values(
    menu: Menu, i: int, target: int, y: float, short: np.ndarray
) -> tuple[float, float]:
    """The value of capital `target` to a firm that pays out, and to one that issues shares.

    `short[target]` holds a guess at r, and is left holding r itself.
    """
    r = short[target]
    while r > 0 and y + menu.proceeds[i, target, r - 1] >= 0:
        r -= 1
    while r < menu.proceeds.shape[2] and y + menu.proceeds[i, target, r] < 0:
        r += 1
    short[target] = r
    paying, issuing = menu.best[i, target, r, PAYING], menu.best[i, target, r, ISSUING]
    return y + paying, (1 + menu.phi) * y + issuing


@njit(forceinline=True, error_model="numpy")
def settle_on_bonds(menu: Menu, entering: np.ndarray) -> np.ndarray:
    """Payers walk up the sorted bonds from r and issuers down; each bond keeps its share.

    `entering` is the mass over [i, k', r, regime], and the result that over [regime, i, k', b'].
    """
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
