"""Prices that give the simulated bonds their true spreads over a matching Treasury.

This is written apart from the measurement of spreads, so that each checks the other.
"""

import numpy as np
import pandas as pd

CURVE = ["beta0", "beta1", "beta2", "beta3", "tau1", "tau2"]


def priced(quotes: pd.DataFrame, curve: pd.DataFrame) -> pd.DataFrame:
    """Add `coupon`, near par at the first quote, the semiannual `yield` and the clean `price`."""
    if curve.empty:  # its download failed: any curve will do, since no spread can be measured
        flat = dict(zip(CURVE, [0.05, 0, 0, 0, 1, 1], strict=True))
        curve = pd.DataFrame({"date": quotes["date"].iloc[:1], **flat})
    latest = (curve["date"].searchsorted(quotes["date"], side="right") - 1).clip(min=0)
    svensson = curve[CURVE].to_numpy()[latest]
    at_par = pd.Series(_zero_yield(np.full(len(quotes), 8.0), svensson), quotes.index)
    at_par = (at_par + quotes["spread"]).groupby(quotes["issue"]).transform("first")
    coupon = (np.round(800 * at_par) / 800).clip(lower=0.00125).to_numpy()

    # One entry for each payment still due on each quote, counted back from maturity.
    date = quotes["date"].to_numpy("datetime64[D]")
    last_month = quotes["maturity"].to_numpy("datetime64[M]")
    due = ((last_month - date.astype("datetime64[M]")).astype(int) + 5) // 6
    quote = np.arange(len(quotes)).repeat(due)
    back = np.arange(len(quote)) - (due.cumsum() - due)[quote]
    years = (_payday(last_month[quote], back) - date[quote]).astype(int) / 365.25
    cash = 50 * coupon[quote] + 100 * (back == 0)

    def value(rate: np.ndarray, flows: np.ndarray = cash) -> np.ndarray:
        return np.bincount(quote, flows * np.exp(-rate * years))

    treasury = value(_zero_yield(years, svensson[quote]))
    rate = at_par.to_numpy().copy()
    for _ in range(5):  # Newton's method on the log price, which is nearly linear in the rate
        worth = value(rate[quote])
        rate += np.log(worth / treasury) * worth / value(rate[quote], cash * years)
    bond_yield = 2 * np.expm1(rate / 2) + quotes["spread"].to_numpy()

    last_paid, next_paid = _payday(last_month, due), _payday(last_month, due - 1)
    accrued = 50 * coupon * ((date - last_paid) / (next_paid - last_paid))
    price = value(2 * np.log1p(bond_yield / 2)[quote]) - accrued
    return quotes.assign(coupon=coupon, price=price, **{"yield": bond_yield})


def _payday(maturity_month: np.ndarray, payments_back: np.ndarray) -> np.ndarray:
    return (maturity_month - 6 * payments_back).astype("datetime64[D]") + 14


def _zero_yield(years: np.ndarray, svensson: np.ndarray) -> np.ndarray:
    """Continuously compounded, from Svensson's six parameters."""
    level, slope, hump, second_hump, tau1, tau2 = svensson.T
    near, far = years / tau1, years / tau2
    fade, late_fade = -np.expm1(-near) / near, -np.expm1(-far) / far
    humps = hump * (fade - np.exp(-near)) + second_hump * (late_fade - np.exp(-far))
    return level + slope * fade + humps
