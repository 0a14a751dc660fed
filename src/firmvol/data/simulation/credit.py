"""Bonds, their spreads, and the investment of their issuers.

Spreads follow equation (3) of Gilchrist, Sim and Zakrajšek, and investment their equation (5).
"""

import numpy as np
import pandas as pd

from firmvol.data.simulation.equity import TYPICAL_VOLATILITY, Equity
from firmvol.data.simulation.parameters import Parameters
from firmvol.data.simulation.population import INDUSTRIES, Population
from firmvol.data.simulation.processes import ar1, by_year, previous
from firmvol.data.simulation.production import Accounts

MOST_BONDS = 3
TERMS = (7, 10, 10, 20, 30)
LAST_MONTHS = 12
"""A bond is refinanced when it has this many months left."""
TYPICAL_SPREAD = 0.016
CALL_PREMIUM = 0.1


class CreditMarket:
    """Each issuer keeps one to three bonds outstanding, in `slots` that it refinances in turn.

    Issuers come first among the firms, so an issuer's number is also its firm's.
    """

    def __init__(
        self, firms: Population, equity: Equity, p: Parameters, rng: np.random.Generator
    ) -> None:
        self._p, self._rng = p, rng
        self.issuers = n = int(firms.is_issuer.sum())
        self._entry = firms.entry[:n]
        self._calendar = firms.calendar[:n]
        self._volatility = equity.volatility[:n]
        self._firm_effect = rng.normal(0, 0.06, n)
        self._last_rate = np.zeros(n)
        self.rating = np.rint(rng.normal(9, 2.5, n)).clip(1, 16)
        self.slots = self._draw_slots(12 * len(p.years))

        # Everything in the log spread but profits, which depend on past investment.
        by_firm = (
            np.log(TYPICAL_SPREAD)
            + p.spread_on_volatility * np.log(self._volatility / TYPICAL_VOLATILITY)
            + p.spread_on_return * 4 * equity.log_return[:n]
            + p.spread_on_leverage * (previous(equity.log_leverage[:n]) - np.log(0.4))
            + 0.08 * (self.rating[:, None] - 9)
            + rng.normal(0, 0.05, len(INDUSTRIES))[firms.industry[:n], None]
            + rng.normal(0, 0.05, len(firms.quarters))[self._calendar]
            + ar1(rng.normal(0, 0.15, self._calendar.shape), 0.8)
        )
        slots = self.slots
        slots["quarter"] = slots["month"] // 3
        slots["log_spread"] = (
            by_firm[slots["firm"], slots["quarter"]]
            + CALL_PREMIUM * slots["callable"]
            + rng.normal(0, 0.08, len(slots))
        )
        means = np.exp(slots["log_spread"]).groupby([slots["firm"], slots["quarter"]]).mean()
        self._spread_before_profits = means.to_numpy().reshape(n, -1)

    def investment_rule(self, t: int, books: Accounts) -> np.ndarray:
        """log I/K, less the time effect, from the fiscal year's volatility, spread and profits."""
        p, n = self._p, self.issuers
        volatility = np.sqrt((by_year(self._volatility)[:, t] ** 2).mean(axis=1))
        profits = np.exp(p.spread_on_profit * self._profit_over_assets(books)[:, t])
        spread = (by_year(self._spread_before_profits)[:, t] * profits).mean(axis=1)
        profit_rate = books.operating_income[:n, t] / books.opening_capital[:n, t]
        self._last_rate = (
            p.investment_on_volatility * np.log(volatility / TYPICAL_VOLATILITY)
            + p.investment_on_spread * np.log(spread / TYPICAL_SPREAD)
            + p.investment_on_profit * np.log((0.5 + profit_rate).clip(min=0.05))
            + p.investment_persistence * np.where(self._entry < t, self._last_rate, 0)
            + self._firm_effect
            + self._rng.normal(0, 0.2, n)
        )
        return self._last_rate

    def quotes(self, books: Accounts, quarters: pd.PeriodIndex) -> pd.DataFrame:
        """The terms and the true spread of each living issuer's bonds at each month's end."""
        slots = self.slots[books.alive[self.slots["firm"], self.slots["month"] // 12]]
        firm, quarter = slots["firm"].to_numpy(), slots["quarter"].to_numpy()
        profits = self._profit_over_assets(books).reshape(self.issuers, -1)[firm, quarter]
        month = quarters[self._calendar[firm, quarter]].asfreq("M", "start") + slots["month"] % 3
        month = pd.PeriodIndex(month)
        issued = month - slots["age"].to_numpy()
        return pd.DataFrame(
            {
                "firm": firm,
                "issue": slots["issue"].to_numpy(),
                "date": month.end_time.normalize(),
                "issued": issued.start_time + pd.Timedelta(days=14),
                "maturity": (issued + 12 * slots["term"].to_numpy()).start_time
                + pd.Timedelta(days=14),
                "callable": slots["callable"].to_numpy(),
                "amount": slots["amount"].to_numpy(),
                "rating": self.rating[firm],
                "spread": np.exp(
                    slots["log_spread"].to_numpy() + self._p.spread_on_profit * profits
                ),
            }
        )

    def _profit_over_assets(self, books: Accounts) -> np.ndarray:
        """[issuer, year, quarter]: the quarter's operating income over last quarter's assets."""
        assets = books.assets[: self.issuers]
        earlier_assets = np.stack([previous(assets), assets, assets, assets], axis=-1)
        return books.operating_income[: self.issuers, :, None] / 4 / earlier_assets

    def _draw_slots(self, months: int) -> pd.DataFrame:
        """A row for each issuer, slot and fiscal month: the bond that fills it, and its age."""
        rng = self._rng
        owners = np.arange(self.issuers).repeat(rng.integers(1, MOST_BONDS + 1, self.issuers))
        per_slot = months // (12 * min(TERMS) - LAST_MONTHS) + 2
        term = rng.choice(TERMS, (len(owners), per_slot))
        quoted = 12 * term - LAST_MONTHS
        born = quoted.cumsum(axis=1) - quoted - rng.integers(0, 60, (len(owners), 1))
        month = np.arange(months)
        turn = (born[:, None, :] <= month[:, None]).sum(axis=2) - 1
        issue = (per_slot * np.arange(len(owners))[:, None] + turn).ravel()
        every_month = np.tile(month, len(owners))
        return pd.DataFrame(
            {
                "firm": owners.repeat(months),
                "month": every_month,
                "issue": issue,
                "age": every_month - born.ravel()[issue],
                "term": term.ravel()[issue],
                "callable": (rng.random(term.size) < 0.6)[issue],
                "amount": np.round(rng.lognormal(np.log(200), 0.6, term.size))[issue],
            }
        )
