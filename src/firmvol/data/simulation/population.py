"""Who the firms are: industry, year of entry, size at entry and fiscal calendar."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from firmvol.data.simulation.parameters import Parameters
from firmvol.numerics.memory import require_memory

INDUSTRIES = pd.DataFrame(
    [
        # name, SIC, NAICS, share of firms, returns to scale less their mean, relative volatility
        ("Crops", 100, 111000, 0.025, -0.03, 1.0),
        ("Oil and gas", 1311, 211111, 0.05, 0.04, 1.1),
        ("Electricity", 4911, 221122, 0.04, -0.01, 0.7),
        ("Building", 1531, 236117, 0.025, -0.03, 1.0),
        ("Food", 2030, 311421, 0.08, 0.02, 0.8),
        ("Drugs", 2834, 325412, 0.08, 0.02, 1.15),
        ("Steel", 3312, 331111, 0.07, 0.0, 0.9),
        ("Machinery", 3560, 333900, 0.11, 0.0, 0.9),
        ("Semiconductors", 3674, 334413, 0.11, 0.0, 1.25),
        ("Wholesale", 5080, 423830, 0.04, 0.01, 0.8),
        ("Grocers", 5411, 445110, 0.06, 0.03, 0.8),
        ("Trucking", 4213, 484121, 0.035, 0.01, 0.9),
        ("Software", 7372, 511210, 0.07, -0.01, 1.25),
        ("Banks", 6020, 522110, 0.04, 0.0, 0.9),
        ("Equipment rental", 7359, 532490, 0.025, -0.02, 1.0),
        ("Engineering", 8711, 541330, 0.035, 0.0, 1.0),
        ("Staffing", 7363, 561320, 0.025, 0.0, 1.0),
        ("Hospitals", 8062, 622110, 0.025, -0.03, 1.0),
        ("Recreation", 7990, 713990, 0.025, -0.03, 1.0),
        ("Restaurants", 5812, 722110, 0.03, 0.01, 0.8),
    ],
    columns=["name", "sic", "naics", "share", "scale_gap", "volatility"],
)
ENTRY_RATE = 0.045
ISSUER_TURNOVER = 0.025
"""Bond issuers enter at this rate, and leave at it through mergers."""
REPORTING_SHARE = 0.7
"""Of the firms without bonds, those that report employment."""
TYPICAL_SIZE = np.log(250.0)
"""Log real capital, in millions of the last year's dollars, of the median entrant."""
YEAR_ENDS = {0: 0.65, -1: 0.12, -2: 0.15, 1: 0.08}
"""Quarters from December to the fiscal year's end, and the share of firms with each."""


@dataclass(frozen=True)
class Population:
    """Every firm that will ever exist. Arrays elsewhere are [firm, fiscal year or quarter]."""

    industry: np.ndarray
    entry: np.ndarray
    size: np.ndarray
    is_issuer: np.ndarray
    reports_employment: np.ndarray
    is_listed: np.ndarray
    has_daily_returns: np.ndarray
    quarters: pd.PeriodIndex
    calendar: np.ndarray
    """[firm, fiscal quarter]: the place in `quarters` of each fiscal quarter."""

    def __len__(self) -> int:
        return len(self.entry)

    def of_industry(self, column: str) -> np.ndarray:
        return INDUSTRIES[column].to_numpy()[self.industry]

    @property
    def gvkey(self) -> np.ndarray:
        """Beyond Compustat's range, so that a simulated firm never matches a real one."""
        return 900_001 + np.arange(len(self))

    @property
    def permno(self) -> np.ndarray:
        return 700_000 + len(self) - np.arange(len(self))


def draw_population(p: Parameters, rng: np.random.Generator) -> Population:
    years = len(p.years)
    require_memory(
        p.firms * (1 + ENTRY_RATE * years) * years * 1_500
        + (p.bond_issuers + p.other_stocks) * years * 60_000,
        "The simulated economy",
        "Lower `simulation.firms`, `bond_issuers` or `other_stocks`.",
    )
    issuers = _entry_years(p.bond_issuers, ISSUER_TURNOVER, years, rng)
    others = _entry_years(p.firms - p.bond_issuers, ENTRY_RATE, years, rng)
    n = len(issuers) + len(others)
    is_issuer = np.arange(n) < len(issuers)

    industry = rng.choice(len(INDUSTRIES), n, p=INDUSTRIES["share"])
    nonfinancial = INDUSTRIES["share"].where(INDUSTRIES["sic"] // 1000 != 6, 0)
    industry[is_issuer] = rng.choice(
        len(INDUSTRIES), len(issuers), p=nonfinancial / nonfinancial.sum()
    )
    size = TYPICAL_SIZE + np.where(is_issuer, rng.normal(1.8, 0.6, n), rng.normal(0, 1.1, n))

    luck = rng.random(n)
    has_daily_returns = is_issuer | (luck < p.other_stocks / (p.firms - p.bond_issuers))
    year_end = rng.choice(list(YEAR_ENDS), n, p=list(YEAR_ENDS.values()))
    quarters = pd.period_range(f"{p.first_year - 1}Q3", f"{p.last_year + 1}Q1", freq="Q")
    return Population(
        industry=industry,
        entry=np.concatenate([issuers, others]),
        size=size,
        is_issuer=is_issuer,
        reports_employment=~is_issuer & (rng.random(n) < REPORTING_SHARE),
        is_listed=has_daily_returns | (luck < 0.8),
        has_daily_returns=has_daily_returns,
        quarters=quarters,
        calendar=2 + year_end[:, None] + np.arange(4 * years),
    )


def _entry_years(incumbents: int, rate: float, years: int, rng: np.random.Generator) -> np.ndarray:
    entrants = rng.poisson(rate * incumbents, years - 1)
    return np.arange(years).repeat([incumbents, *entrants])
