"""From annual accounts to investment and profit rates (section 5.1), and to estimates."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from firmvol.errors import InputError
from firmvol.estimators.frames import as_panel
from firmvol.models.gourio.estimation import Estimates, Estimator, estimate
from firmvol.models.gourio.sample import Panel, SampleMoments, sample_moments
from firmvol.numerics.checks import require_choice
from firmvol.numerics.panel_time import lag, window

RATES = {"investment_rate": "investment", "profit_rate": "operating_income"}
"""Each rate, and the flow that is divided by net capital where the rate is not ready-made."""
PROFIT_RATE_BOUNDS, MAX_INVESTMENT_RATE = (-0.5, 4.0), 1.5
"""Outside these, section 5.1 calls a firm an outlier."""


@dataclass(frozen=True, repr=False)
class AccountsEstimates(Estimates):
    """A fit, with the sample's `moments`, its `nobs` firm-years, and the rows `dropped`, by why."""

    moments: SampleMoments
    nobs: int
    dropped: dict[str, int]

    def __str__(self) -> str:
        drops = "".join(f" {why}: {rows:,}." for why, rows in self.dropped.items() if rows)
        return f"{super().__str__()}\n{self.nobs:,} years of {self.moments.firms:,} firms.{drops}"

    __repr__ = __str__


def estimate_accounts(
    accounts: Any,
    variant: str = "C",
    estimator: Estimator | None = None,
    *,
    outliers: str | None = None,
    match_means: bool = False,
    capital: str = "opening",
) -> AccountsEstimates:
    """Gourio's estimator (section 4.5) on a table of annual accounts, real or simulated.

    Args:
        accounts: One row a firm and year, with `firm`, `year`, `investment`, `operating_income`
            and `net_capital`; or with ready-made `investment_rate` and `profit_rate`.
        variant: "A" has permanent shocks, "B" has AR(1) shocks, and "C" has both.
        estimator: The weights, the bounds, and the parameters that are not estimated.
        outliers: None keeps every row. "firms" is the paper's rule, which drops a firm if its π/K
            ever leaves [−0.5, 4] or its I/K exceeds 1.5, and "years" drops only those years.
        match_means: Set δ to the mean of I/K and α to match the mean of π/K, as the paper did for
            its own data. Otherwise they are the estimator's, by default the paper's 0.2 and 0.57.
        capital: Whether rates are over the year's "opening" or "closing" stock.

    Returns:
        The fit. `params` holds `eta`, `rho` and the shocks' standard deviations, which are in
        units of log profit; `std_errors` are clustered by firm.
    """
    require_choice("outliers", outliers, (None, "firms", "years"))
    estimator = estimator or Estimator()
    firms = as_panel(accounts, "firm", "year").reset_index(drop=True)
    if lacking := [name for name in ("firm", "year") if name not in firms]:
        raise InputError(f"Needs annual accounts with the columns {', '.join(lacking)}.")
    firms = add_rates(firms, capital)
    sample = complete = firms[np.isfinite(firms[list(RATES)]).all(axis=1)]
    if outliers:
        outlying = pd.DataFrame(outlying_years(complete)).any(axis=1)
        by_firm = outlying.groupby(complete["firm"]).transform("any")
        sample = complete[~(by_firm if outliers == "firms" else outlying)]
    dropped = {
        "Rows without I/K or π/K": len(firms) - len(complete),
        "Rows dropped as outliers": len(complete) - len(sample),
    }
    if sample["year"].nunique() < 4:
        raise InputError(f"Needs I/K and π/K in four years; of {len(firms):,} rows, {dropped}.")
    if match_means:
        estimator = _matching_means(estimator, sample)
    moments = sample_moments(rates_panel(sample, estimator.fixed.delta))
    fit = estimate(moments, variant, estimator)
    return AccountsEstimates(**vars(fit), moments=moments, nobs=len(sample), dropped=dropped)


def _matching_means(estimator: Estimator, sample: pd.DataFrame) -> Estimator:
    """In the steady state I/K = δ and π/K = (1/β − 1 + δ)/α."""
    delta, profit_rate = sample[list(RATES)].mean()
    user_cost = 1 / estimator.fixed.beta - 1 + delta
    if not (0 < delta <= 1 and user_cost < profit_rate):
        raise InputError(
            f"No δ and α between 0 and 1 match a mean I/K of {delta:.3g} and a mean π/K of "
            f"{profit_rate:.3g}. Turn off match_means, or lower the estimator's discount rate."
        )
    fixed = replace(estimator.fixed, delta=delta, alpha=user_cost / profit_rate)
    return replace(estimator, fixed=fixed)


def add_rates(firms: pd.DataFrame, capital: str = "opening") -> pd.DataFrame:
    """Add I/K and π/K unless they are ready-made, and `capital` where there is a stock."""
    require_choice("capital", capital, ("opening", "closing"))
    needed = [flow for rate, flow in RATES.items() if rate not in firms]
    if lacking := [name for name in [*needed, "net_capital"] if needed and name not in firms]:
        raise InputError(
            f"Needs annual accounts with the columns {', '.join(lacking)}, "
            "or with investment_rate and profit_rate."
        )
    if "net_capital" not in firms:
        return firms
    stock = lag(firms, "net_capital") if capital == "opening" else firms["net_capital"]
    stock = stock.where(stock > 0)
    rates = {rate: firms[flow] / stock for rate, flow in RATES.items() if rate not in firms}
    return firms.assign(capital=stock, **rates)


def outlying_years(
    firms: pd.DataFrame,
    profit_rate_bounds: tuple[float, float] = PROFIT_RATE_BOUNDS,
    max_investment_rate: float = MAX_INVESTMENT_RATE,
) -> dict[str, pd.Series]:
    """For each of the three rules of section 5.1, whether a row breaks it."""
    low, high = profit_rate_bounds
    return {
        f"π/K above {high:g}": firms["profit_rate"] > high,
        f"π/K below {low:g}".replace("-", "−"): firms["profit_rate"] < low,
        f"I/K above {max_investment_rate:g}": firms["investment_rate"] > max_investment_rate,
    }


def three_year_growth(sample: pd.DataFrame, delta: float) -> pd.Series:
    """log K(t+3)/K(t). Without a stock, K accumulates I/K and depreciates at the rate `delta`."""
    if "capital" in sample:
        stocks = window(sample, "capital", 0, 3)
        return np.log(stocks[3] / stocks[0])
    gross = 1 - delta + window(sample, "investment_rate", 0, 2)
    return np.log(gross.where(gross > 0)).sum(axis=1, skipna=False)


def rates_panel(sample: pd.DataFrame, delta: float) -> Panel:
    """The arrays of `sample_moments`, with a row for every year from the first to the last."""
    year = (sample["year"] - sample["year"].min()).to_numpy(dtype=int)
    firm = pd.factorize(sample["firm"], sort=True)[0]
    columns = [*(sample[rate] for rate in RATES), three_year_growth(sample, delta)]
    arrays = np.full((len(columns), year.max() + 1, firm.max() + 1), np.nan)
    arrays[:, year, firm] = [column.to_numpy(dtype=float) for column in columns]
    return Panel(*arrays)
