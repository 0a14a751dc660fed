"""The simulated accounts as Compustat extracts, with the quirks of real ones."""

import numpy as np
import pandas as pd

from firmvol.data.simulation.economy import Economy
from firmvol.data.simulation.parameters import Parameters
from firmvol.data.simulation.processes import by_quarter, by_year
from firmvol.data.simulation.production import LIFE
from firmvol.data.simulation.sales import quarterly_capital

TYPICAL_PRICE = 25.0
FIRST_QUARTERLY_YEAR = 1971
BOOK_CAPITAL = ["ppegt", "ppent", "dp", "dpact"]
MISTYPED = ["oibdp", "emp", "ppegt", "capx"]


def annual_extract(economy: Economy, rng: np.random.Generator) -> pd.DataFrame:
    """`comp.funda`, in which some firms report no employment."""
    books, firms = economy.books, economy.firms
    firm, year = np.nonzero(books.alive)
    at, closing = (firm, year), (firm, 4 * year + 3)
    dates = _closing_dates(economy, *closing)
    rows = pd.DataFrame(
        {
            **_identity(economy, firm, dates),
            "fyear": year + economy.parameters.first_year,
            "fyr": dates.month,
            "curcd": "USD",
            "at": books.assets[at],
            "capx": books.investment[at],
            "dp": books.gross_capital[at] / LIFE,
            "dpact": books.gross_capital[at] - books.net_capital[at],
            "emp": np.where(firms.reports_employment[firm], books.employees[at], np.nan),
            "oibdp": books.operating_income[at],
            "ppegt": books.gross_capital[at],
            "ppent": books.net_capital[at],
            "sale": by_year(economy.sales).sum(axis=2)[at],
            **dict(zip(("dlc", "dltt", "csho", "prcc_f"), _finance(economy, closing), strict=True)),
        }
    )
    rows["lt"] = rows["dlc"] + rows["dltt"] + 0.2 * rows["at"]
    return _with_quirks(
        _misreported(rows, economy.parameters, rng.spawn(1)[0]), "curcd", "sale", rng
    )


def quarterly_extract(economy: Economy, rng: np.random.Generator) -> pd.DataFrame:
    """`comp.fundq`, in which capital expenditure is a year-to-date total."""
    books, p = economy.books, economy.parameters
    reported = books.alive & (np.array(p.years) >= min(FIRST_QUARTERLY_YEAR, p.last_year - 9))
    at = firm, quarter = np.nonzero(by_quarter(reported))
    year = (firm, quarter // 4)
    rows = pd.DataFrame(
        {
            **_identity(economy, firm, _closing_dates(economy, firm, quarter)),
            "fyearq": quarter // 4 + p.first_year,
            "fqtr": quarter % 4 + 1,
            "curcdq": "USD",
            "atq": books.assets[year],
            "capxy": books.investment[year] * (quarter % 4 + 1) / 4,
            "oibdpq": books.operating_income[year] / 4,
            "ppentq": quarterly_capital(books)[at],
            "saleq": economy.sales[at],
            **dict(zip(("dlcq", "dlttq", "cshoq", "prccq"), _finance(economy, at), strict=True)),
        }
    )
    return _with_quirks(rows, "curcdq", "saleq", rng)


def share_price(economy: Economy) -> np.ndarray:
    return TYPICAL_PRICE * np.exp(economy.equity.valuation)


def _closing_dates(economy: Economy, firm: np.ndarray, quarter: np.ndarray) -> pd.DatetimeIndex:
    return economy.firms.quarters.end_time.normalize()[economy.firms.calendar[firm, quarter]]


def _identity(economy: Economy, firm: np.ndarray, dates: pd.DatetimeIndex) -> dict[str, object]:
    return {
        "gvkey": economy.firms.gvkey[firm],
        "datadate": dates,
        "indfmt": "INDL",
        "consol": "C",
        "popsrc": "D",
        "datafmt": "STD",
        "fic": "USA",
        "sic": economy.firms.of_industry("sic")[firm],
        "naics": economy.firms.of_industry("naics")[firm],
    }


def _finance(economy: Economy, at: tuple[np.ndarray, ...]) -> tuple[np.ndarray, ...]:
    """Short debt, long debt, shares and their price."""
    value, price = economy.market_value[at], share_price(economy)[at]
    debt = value * np.exp(economy.equity.log_leverage[at])
    return 0.2 * debt, 0.8 * debt, value / price, price


def _misreported(rows: pd.DataFrame, p: Parameters, rng: np.random.Generator) -> pd.DataFrame:
    """Add noise to the book values of capital, and put a few cells in thousands."""
    rows[BOOK_CAPITAL] *= rng.lognormal(0, p.capital_noise, (len(rows), 1))
    is_wrong = rng.random((len(rows), len(MISTYPED))) < p.wrong_unit_share
    rows[MISTYPED] *= np.where(is_wrong, 1000, 1)
    return rows


def _with_quirks(
    rows: pd.DataFrame, currency: str, sales: str, rng: np.random.Generator
) -> pd.DataFrame:
    """Lose a few reports, restate others, and add firms that report in Canadian dollars."""
    rows = rows[rng.random(len(rows)) > 0.002]
    restated = rows[rng.random(len(rows)) < 0.03].assign(datafmt="SUMM_STD")
    restated[sales] *= 1.1
    canadian = rows[rows["gvkey"] % 50 == 0].assign(fic="CAN", **{currency: "CAD"})
    canadian["gvkey"] -= 100_000
    together = pd.concat([restated, rows, canadian]).sort_values(
        ["gvkey", "datadate"], kind="stable"
    )
    return together.round(dict.fromkeys(together.select_dtypes(float), 3))
