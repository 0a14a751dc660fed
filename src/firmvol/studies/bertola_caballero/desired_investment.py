"""Bertola and Caballero's annual series: investment, the user cost and desired investment."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from firmvol.errors import InputError
from firmvol.measures.frequency import averaged, checked_log, common_sample, with_periods
from firmvol.models.bertola_caballero.rule import Parameters
from firmvol.numerics.checks import require_choice
from firmvol.studies.bertola_caballero.needs import NEEDED, SERIES

FEWEST_YEARS = 12


def investment_series(
    macro: pd.DataFrame | Mapping[str, pd.Series],
    *,
    alpha: float = Parameters.alpha,
    delta: float = Parameters.delta,
    r: float = Parameters.r,
    first: int | None = None,
    last: int | None = None,
    stock_price: str = "year_end",
    projection: bool = True,
) -> pd.DataFrame:
    """Actual investment, and the desired investment (25) that would occur with resale.

    Gamma* = (dlog Y - dlog user cost - alpha Gamma + delta) / (1 - alpha).

    Args:
        macro: A table by year (an index, or a column `year`), or series on periods. It needs
            `equipment_investment` and real `gnp`. It may have `equipment_stock` (net, at the year's
            end; else by perpetual inventory), `equipment_deflator` (else both are real),
            `gnp_deflator`, and `tax_rate` and `tax_credit` as fractions.
        alpha: The elasticity of revenue to equipment.
        delta: The yearly rate of depreciation.
        r: The yearly required return.
        first: The first year; None for the earliest possible.
        last: The last year; None for the latest possible.
        stock_price: Deflate the stock by a "year_end" price, or by that of the "same_year".
        projection: Project the user cost on the tax rate and the relative price (footnote 8).

    Returns:
        By year, `actual` and `desired` gross investment over capital; `log_capital`, `log_output`
        and `log_user_cost`; and the log growth rates `capital_growth` and `output_growth`.
    """
    require_choice("stock_price", stock_price, ("year_end", "same_year"))
    given = {name: series for name, series in _on_periods(macro).items() if not series.empty}
    if lacking := [name for name in NEEDED if name not in given]:
        raise InputError(f"Needs the macro series {' and '.join(lacking)}.")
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


def perpetual_inventory(investment: pd.Series, delta: float) -> pd.Series:
    """Year-end real capital, from a steady state at the mean growth rate of real investment."""
    growth = np.expm1(checked_log(investment).diff().mean())
    capital = [investment.iloc[0] * (1 + growth) / (delta + growth)]
    for invested in investment.iloc[1:]:
        capital.append((1 - delta) * capital[-1] + invested)
    return pd.Series(capital, investment.index)


def _on_periods(macro: pd.DataFrame | Mapping[str, pd.Series]) -> dict[str, pd.Series]:
    if isinstance(macro, pd.DataFrame) and "year" in macro:
        macro = macro.set_index("year")
    series = {name: macro[name].dropna() for name in SERIES if name in macro}
    for name, values in series.items():
        if isinstance(values.index, pd.DatetimeIndex):
            series[name] = with_periods(values)
        elif not isinstance(values.index, pd.PeriodIndex):
            years = pd.to_numeric(values.index, errors="coerce")
            if not (((years >= 1000) & (years % 1 == 0)).all() and years.is_unique):
                raise InputError(f"{name} needs one value a year, with an index or column `year`.")
            series[name] = values.set_axis(pd.PeriodIndex(years.astype(int).astype(str), freq="Y"))
    return series


def _stock_from_investment(macro: dict[str, pd.Series], delta: float) -> pd.Series:
    """A stock in the money of each year, from all the years of investment on record."""
    names = [name for name in ("equipment_investment", "equipment_deflator") if name in macro]
    data = common_sample({name: averaged(macro[name], "Y") for name in names}, "Y", None, None)
    price = data.get("equipment_deflator", 1.0)
    return price * perpetual_inventory(data["equipment_investment"] / price, delta)


def _year_end(log_price: pd.Series) -> pd.Series:
    """Halfway to next year's mean price; the last year continues its own change."""
    return log_price + log_price.diff().shift(-1).ffill() / 2
