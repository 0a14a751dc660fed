"""Put the simulated economy together, and say what was true in it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from firmvol.data.simulation.aggregates import Aggregates
from firmvol.data.simulation.bond_prices import priced
from firmvol.data.simulation.credit import CreditMarket
from firmvol.data.simulation.equity import Equity, common_volatility, daily_returns, draw_equity
from firmvol.data.simulation.parameters import Parameters
from firmvol.data.simulation.population import Population, draw_population
from firmvol.data.simulation.processes import by_quarter
from firmvol.data.simulation.production import LIFE, Accounts, productivity_volatility, run_firms
from firmvol.data.simulation.sales import draw_sales, sales_volatility


@dataclass(frozen=True)
class Economy:
    parameters: Parameters
    firms: Population
    books: Accounts
    equity: Equity
    sales: np.ndarray
    market_value: np.ndarray
    daily: pd.DataFrame
    quotes: pd.DataFrame
    quarterly_truth: pd.DataFrame

    def firm_truth(self) -> pd.DataFrame:
        """Each firm-year's ω, its shock (none in the year of entry) and that shock's σ."""
        firm, year = np.nonzero(self.books.alive)
        names = ("productivity", "shock", "volatility")
        return pd.DataFrame(
            {
                "firm": self.firms.gvkey[firm].astype(str),
                "year": year + self.parameters.first_year,
                "reports_employment": self.firms.reports_employment[firm],
                **{name: getattr(self.books, name)[firm, year] for name in names},
            }
        )

    def annual_truth(self) -> pd.DataFrame:
        """σ(t), and what it becomes among the surviving firms that report employment."""
        firms = self.firm_truth().query("reports_employment").dropna()
        paths = {
            "productivity_volatility": pd.Series(
                productivity_volatility(self.parameters), self.parameters.years
            ),
            "mean_volatility": np.sqrt((firms["volatility"] ** 2).groupby(firms["year"]).mean()),
            "shock_dispersion": firms.groupby("year")["shock"].std(),
        }
        return pd.DataFrame(paths).rename_axis("year").reset_index()

    def bond_truth(self) -> pd.DataFrame:
        bonds = self.quotes.assign(bond=cusips(self.quotes["issue"]))
        return bonds[["bond", "date", "spread", "yield"]]


def cusips(issues: pd.Series) -> pd.Series:
    return "SIM" + issues.astype("str").str.zfill(6)


def simulate(aggregates: Aggregates, p: Parameters, seed: int) -> Economy:
    """Each part has its own random stream, so a setting of one leaves the others' draws alone."""
    who, common, stocks, bonds, real, demand, days = np.random.default_rng(seed).spawn(7)
    firms = draw_population(p, who)
    macro = aggregates.quarterly(firms.quarters)
    macro["uncertainty"] = v = common_volatility(macro["stress"].to_numpy(), p, common)
    macro["sales_volatility"] = sales_volatility(v, p)

    factors = aggregates.trading_days(firms.quarters)
    equity = draw_equity(firms, v, factors, p, stocks)
    credit = CreditMarket(firms, equity, p, bonds)
    prices = aggregates.annual(range(p.first_year - LIFE, p.last_year + 1))
    books = run_firms(firms, prices, credit.investment_rule, p, real)

    fundamental = 0.8 * books.assets * np.exp(1.2 * books.productivity)
    traded = by_quarter(books.alive) & firms.has_daily_returns[:, None]
    truth = macro[["uncertainty", "sales_volatility", "cycle"]].rename_axis("quarter")
    return Economy(
        parameters=p,
        firms=firms,
        books=books,
        equity=equity,
        sales=draw_sales(firms, books, macro, p, demand),
        market_value=by_quarter(fundamental) * np.exp(equity.valuation),
        daily=daily_returns(firms, traded, equity, factors, days),
        quotes=priced(credit.quotes(books, firms.quarters), aggregates.yield_curve),
        quarterly_truth=truth.reset_index(),
    )
