"""Bertola and Caballero's annual series: investment, the user cost and desired investment."""

from typing import Any

import numpy as np
import pandas as pd

from firmvol.errors import InputError
from firmvol.estimators.dols import dynamic_ols
from firmvol.measures.frequency import averaged, checked_log, common_sample

CAPITAL_SERIES = ("equipment_investment", "equipment_stock", "equipment_deflator")
SERIES = (*CAPITAL_SERIES, "gnp", "gnp_deflator", "tax_rate", "tax_credit")
FEWEST_YEARS = 12
THEORY = {"log_output": 1.0, "log_user_cost": -1.0}
"""The long-run elasticities of capital that the model implies."""


def investment_series(
    macro: dict[str, pd.Series],
    *,
    alpha: float,
    delta: float,
    r: float,
    first: int | None,
    last: int | None,
    stock_price: str = "year_end",
    projection: bool = True,
) -> pd.DataFrame:
    """Actual and desired investment by year, with the logs of capital, output and the user cost.

    `macro` holds SERIES; all but investment and GNP may be empty.
    """
    given = {name: series for name, series in macro.items() if not series.empty}
    for name in {"equipment_investment", "gnp"} - set(given):
        raise InputError(f"Bertola and Caballero's study needs a source for macro.{name}.")
    if "equipment_stock" not in given:
        given["equipment_stock"] = _stock_from_investment(given, delta)
        stock_price = "same_year"
    # Changes and the lagged stock need the year before the sample.
    data = common_sample(given, "Y", None if first is None else first - 1, last)
    if len(data) <= FEWEST_YEARS:
        raise InputError(
            f"Only {data.index[0]} to {data.index[-1]} have all the series, and the study needs "
            f"{FEWEST_YEARS} years. Widen bertola_caballero.data.first and last."
        )
    log_price = checked_log(data.get("equipment_deflator", pd.Series(1.0, data.index)))
    stock_log_price = _year_end(log_price) if stock_price == "year_end" else log_price
    log_capital = checked_log(data["equipment_stock"]) - stock_log_price
    actual = data["equipment_investment"] / np.exp(log_price + log_capital.shift())
    if not 0.01 < actual.median() < 1:
        raise InputError(
            f"Investment is {actual.median():.3g} times the stock in a typical year. Give "
            "macro.equipment_investment and equipment_stock in the same units; `scale` converts."
        )
    log_output = checked_log(data["gnp"])
    log_cost = log_user_cost(data, r + delta, projection)
    table = pd.DataFrame(
        {
            "actual": actual,
            "desired": desired_investment(log_output.diff(), log_cost.diff(), actual, alpha, delta),
            "log_capital": log_capital,
            "log_output": log_output,
            "log_user_cost": log_cost,
            "capital_growth": log_capital.diff(),
            "output_growth": log_output.diff(),
        }
    )
    return table.iloc[1:].rename_axis("year")


def desired_investment(
    output_growth: pd.Series, cost_growth: pd.Series, actual: pd.Series, alpha: float, delta: float
) -> pd.Series:
    """Gamma* of equation (25)."""
    return (output_growth - cost_growth - alpha * actual + delta) / (1 - alpha)


def log_user_cost(data: pd.DataFrame, r_plus_delta: float, projection: bool) -> pd.Series:
    """Footnote 8: log[(r + delta)(1 - T) P_k / ((1 - tau) P)], or its projection on what firms see.

    A tax term or relative price that `data` lacks is constant.
    """
    zero = pd.Series(0.0, data.index)
    after_tax = checked_log((1 - data.get("tax_rate", zero)).rename("1 - tax_rate"))
    after_credit = checked_log((1 - data.get("tax_credit", zero)).rename("1 - tax_credit"))
    price = zero
    if "equipment_deflator" in data and "gnp_deflator" in data:
        price = checked_log(data["equipment_deflator"]) - checked_log(data["gnp_deflator"])
    ex_post = np.log(r_plus_delta) + after_credit + price - after_tax
    if not projection:
        return ex_post
    observed = np.column_stack([zero + 1, after_tax, price])
    return zero + observed @ np.linalg.lstsq(observed, ex_post, rcond=None)[0]


def cointegration(series: pd.DataFrame, **settings: Any) -> tuple[pd.DataFrame, float]:
    """Dynamic OLS on `investment_series` beside THEORY, and the p-value of their joint test."""
    varying = [name for name in THEORY if series[name].std() > 1e-9]
    fit = dynamic_ols(series["log_capital"], series[varying], **settings)
    table = pd.DataFrame({"Theory": THEORY, "Estimate": fit.params, "Std. error": fit.std_errors})
    return table, fit.p_value(THEORY) if len(varying) == len(THEORY) else np.nan


def perpetual_inventory(investment: pd.Series, delta: float) -> pd.Series:
    """Year-end real capital, from a steady state at the mean growth rate of real investment."""
    growth = np.expm1(checked_log(investment).diff().mean())
    capital = [investment.iloc[0] * (1 + growth) / (delta + growth)]
    for invested in investment.iloc[1:]:
        capital.append((1 - delta) * capital[-1] + invested)
    return pd.Series(capital, investment.index)


def _stock_from_investment(macro: dict[str, pd.Series], delta: float) -> pd.Series:
    """A stock in the money of each year, from all the years of investment on record."""
    names = [name for name in ("equipment_investment", "equipment_deflator") if name in macro]
    data = common_sample({name: averaged(macro[name], "Y") for name in names}, "Y", None, None)
    price = data.get("equipment_deflator", 1.0)
    return price * perpetual_inventory(data["equipment_investment"] / price, delta)


def _year_end(log_price: pd.Series) -> pd.Series:
    """Halfway to next year's mean price; the last year continues its own change."""
    return log_price + log_price.diff().shift(-1).ffill() / 2
