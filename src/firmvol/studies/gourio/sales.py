"""How far firms' sales wander, and how volatile firms are (Gourio's figures 1, 3, 6 and 7)."""

import numpy as np
import pandas as pd

from firmvol.errors import InputError
from firmvol.measures.ledger import Ledger
from firmvol.numerics.panel_time import difference, window
from firmvol.studies.gourio.sample import by_year_and_firm

PATHS = "ABCD"


def relative_log_sales(balanced: pd.DataFrame, ledger: Ledger) -> pd.DataFrame:
    """Log sales [year, firm] less the year's mean, which removes inflation and common growth."""
    always_sells = (balanced["sales"] > 0).groupby(balanced["firm"]).transform("all")
    balanced = ledger.keep(balanced, always_sells, "Sales missing or not positive in some year")
    if balanced["firm"].nunique() <= len(PATHS) or balanced["year"].nunique() < 4:
        raise InputError("Needs five firms with sales in each of at least four balanced years.")
    log_sales = np.log(by_year_and_firm(balanced, "sales"))
    return log_sales.sub(log_sales.mean(axis=1), axis=0)


def anonymous_paths(log_sales: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """Four firms drawn at random, without names or levels."""
    chosen = log_sales.iloc[:, rng.choice(log_sales.shape[1], len(PATHS), replace=False)]
    return (chosen - chosen.iloc[0]).set_axis([f"Firm {letter}" for letter in PATHS], axis=1)


def autocorrelations(log_sales: pd.DataFrame) -> pd.Series:
    """Corr(log sales(t), log sales(t + lag)), pooled over firms and years, at every lag."""
    values = log_sales.to_numpy()
    by_lag = {
        lag: np.corrcoef(values[:-lag].ravel(), values[lag:].ravel())[0, 1]
        for lag in range(1, len(values))
    }
    return pd.Series(by_lag).rename_axis("lag")


def median_volatility(firms: pd.DataFrame, half_window: int) -> pd.DataFrame:
    """By year, the median of firms' own s.d. over a full centred window (Comin and Philippon).

    The columns are those of sales growth, I/K and π/K that the panel has.
    """
    if "sales" in firms:
        firms = firms.assign(log_sales=np.log(firms["sales"].where(firms["sales"] > 0)))
        firms = firms.assign(sales_growth=difference(firms, "log_sales"))
    volatility = {
        name: window(firms, name, -half_window, half_window).std(axis=1, skipna=False)
        for name in ("sales_growth", "investment_rate", "profit_rate")
        if name in firms
    }
    medians = pd.DataFrame(volatility, firms.index).groupby(firms["year"]).median()
    if (medians := medians.dropna(how="all")).empty:
        raise InputError(
            f"Needs firms with sales, I/K or π/K in {2 * half_window + 1} consecutive years, "
            "or a lower gourio.over_time.half_window."
        )
    return medians
