"""The standard facts on firms' investment rates, measured alike in a model and in data."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from firmvol.errors import InputError
from firmvol.estimators.frames import as_panel
from firmvol.measures.ledger import Ledger
from firmvol.models.gourio.accounts import RATES, add_rates
from firmvol.numerics.checks import require_numbers
from firmvol.numerics.panel_time import lag
from firmvol.studies.comparison.cells import Row, in_groups, mean_and_error

GROUPS = 20
"""Standard errors come from the spread of the facts over this many groups of firms."""
FEWEST_ROWS = 30


@dataclass(frozen=True)
class Definitions:
    """A rate nearer zero than `inaction` is none, and one above `spike` is a spike.

    The share `winsorize` of each rate, at each end, is pulled in to the next value.
    """

    inaction: float = 0.01
    spike: float = 0.20
    winsorize: float = 0.005

    def __post_init__(self) -> None:
        require_numbers(self, "inaction spike", above=0)
        require_numbers(self, "winsorize", at_least=0, below=0.5)


def investment_facts(annual: pd.DataFrame, definitions: Definitions | None = None) -> Row:
    """Facts on the investment rate i(t) = I(t)/K(t − 1), pooled over all firms and years.

    Args:
        annual: One row for each `firm` and `year`, with `investment` and `net_capital` or a
            ready-made `investment_rate`; and `operating_income` or `profit_rate`, if there is any.
        definitions: The thresholds of inaction and spikes, and the treatment of outliers.

    Returns:
        The rate's `mean`, `sd`, `autocorrelation` and `profit_correlation`, all winsorized, and the
        shares `inaction`, `spikes` and `negative`, as fractions. Each has a standard error, such
        as `sd_error`. `firm_years` counts the rows used, and `dropped` those without a rate.
    """
    if not len(annual):
        raise InputError("Needs annual accounts, and the input has no rows.")
    definitions = definitions or Definitions()
    firms = as_panel(annual, "firm", "year").reset_index(drop=True)
    ledger = Ledger("The panel", len(firms))
    rates = _rates(firms)
    rates = ledger.keep(rates, rates["investment_rate"].notna(), "No investment rate")
    ledger.require_rows(FEWEST_ROWS, "A rate needs a firm's capital in the year before.")
    both, share = rates[list(RATES)], definitions.winsorize
    tamed = both.clip(both.quantile(share), both.quantile(1 - share), axis=1)
    rates = rates.assign(rate=tamed["investment_rate"], profit_rate=tamed["profit_rate"])
    rates["previous"] = lag(rates, "rate")
    by_group = pd.DataFrame(_facts(group, definitions) for group in in_groups(rates, GROUPS))
    counts = {"firm_years": len(rates), "dropped": len(firms) - len(rates)}
    return mean_and_error(by_group) | _facts(rates, definitions) | counts


def _rates(firms: pd.DataFrame) -> pd.DataFrame:
    firms = firms.dropna(axis=1, how="all")
    if "investment_rate" not in firms and not {"investment", "net_capital"} <= set(firms):
        raise InputError("Needs the columns investment and net_capital, or investment_rate.")
    if "profit_rate" not in firms and not {"operating_income", "net_capital"} <= set(firms):
        firms = firms.assign(profit_rate=np.nan)
    return add_rates(firms)[["firm", "year", *RATES]].replace([np.inf, -np.inf], np.nan)


def _facts(rates: pd.DataFrame, definitions: Definitions) -> Row:
    raw, correlations = rates["investment_rate"], rates[["rate", "previous", "profit_rate"]].corr()
    return {
        "mean": rates["rate"].mean(),
        "sd": rates["rate"].std(),
        "autocorrelation": correlations.at["rate", "previous"],
        "inaction": (raw.abs() < definitions.inaction).mean(),
        "spikes": (raw > definitions.spike).mean(),
        "negative": (raw <= -definitions.inaction).mean(),
        "profit_correlation": correlations.at["rate", "profit_rate"],
    }
