"""National accounts and cross-sectional statistics of one quarter (eq. 35 and 36).

Operating costs are rebated to the household, and neither dilution nor bankruptcy costs appear
in eq. 36, so consumption is gross output less the costs of adjusting capital.
"""

from dataclasses import dataclass

import numpy as np

from firmvol.models.gsz.distribution import Quarter
from firmvol.models.gsz.economy import Economy
from firmvol.models.gsz.menu import ISSUING, PAYING

LUMPY = 0.10  # investment above this share of capital is lumpy (Table 5)


@dataclass(frozen=True)
class Aggregates:
    """Flows are per quarter, stocks at its end, and rates are fractions unless named bp."""

    wage: float
    output: float
    consumption: float
    investment: float  # without the fixed cost F_k k
    hours: float
    capital: float
    debt: float  # face value
    leverage: float  # b/(π + k), footnote 25
    gross_profit: float
    dividends: float
    equity_issued: float
    issuer_share: float
    investor_share: float
    lumpy_share: float
    seller_share: float
    mean_purchase: float  # among firms that invest
    risk_free_rate: float  # annualised
    spread_bp: float  # annualised, the mean over borrowers
    spread_sd_bp: float
    bond_proceeds: float
    priced_default_rate: float  # of the bonds sold this quarter
    default_rate: float  # of the bonds due this quarter
    debt_repaid: float
    bankruptcy_costs: float


def gross_profit(economy: Economy, quarter: Quarter) -> float:
    """∫ a z ψ(w) k^γ dμ, which is the share 1 − (1 − α)χ of output."""
    firms = quarter.before.mass.sum(axis=2)
    scale = economy.chain.expected @ firms @ economy.capital_gamma
    return economy.profitability(quarter.prices) * scale


def consumption(economy: Economy, quarter: Quarter) -> float:
    """Eq. 36."""
    output = gross_profit(economy, quarter) / (1 - economy.parameters.labor_share)
    costs = economy.adjustment_cost(quarter.prices.resale)
    return output - np.vdot(quarter.allocation.moves, costs)


def measure(economy: Economy, quarter: Quarter) -> Aggregates:
    p, wage, firms = economy.parameters, quarter.prices.wage, quarter.after.mass
    profit = gross_profit(economy, quarter)
    output = profit / (1 - p.labor_share)
    capital = firms.sum(axis=(0, 2)) @ economy.capital
    debt = np.vdot(firms, quarter.after.debt)
    return Aggregates(
        wage=wage,
        output=output,
        consumption=consumption(economy, quarter),
        hours=p.labor_share * output / wage,
        capital=capital,
        debt=debt,
        leverage=debt / (profit + capital),
        gross_profit=profit,
        default_rate=quarter.arrival.default_rate,
        debt_repaid=quarter.arrival.repaid,
        bankruptcy_costs=quarter.arrival.bankruptcy_costs,
        **_investment(economy, quarter),
        **_equity(economy, quarter),
        **_bond_market(quarter),
    )


def _investment(economy: Economy, quarter: Quarter) -> dict[str, float]:
    moves, expansion = quarter.allocation.moves, economy.expansion
    buyers = moves * (expansion > 0)
    return {
        "investment": np.vdot(moves, economy.investment(quarter.prices.resale)),
        "investor_share": buyers.sum(),
        "lumpy_share": np.vdot(moves, expansion > LUMPY * economy.capital[:, None]),
        "seller_share": np.vdot(moves, expansion < 0),
        "mean_purchase": np.vdot(buyers, expansion) / buyers.sum() if buyers.any() else 0.0,
    }


def _equity(economy: Economy, quarter: Quarter) -> dict[str, float]:
    chosen, _, cash = quarter.allocation
    proceeds = quarter.plan.bonds.proceeds
    balance = quarter.prices.wage * (cash + np.tensordot(chosen, proceeds, axes=3))
    if not economy.parameters.frictions:
        # The histogram then tracks only mean net worth, which determines only the net payout.
        return {"dividends": balance.sum(), "equity_issued": 0.0, "issuer_share": 0.0}
    return {
        "dividends": economy.parameters.dividend_floor + balance[PAYING],
        "equity_issued": -balance[ISSUING],
        "issuer_share": chosen[ISSUING].sum(),
    }


def _bond_market(quarter: Quarter) -> dict[str, float]:
    bonds, wage, firms = quarter.plan.bonds, quarter.prices.wage, quarter.after.mass
    safe_yield = 1 / (wage * quarter.plan.outlook.discount)
    borrowers = (firms > 0) & (bonds.proceeds > 0)
    mean = variance = 0.0
    if borrowers.any():
        spreads = 4e4 * (bonds.debt[borrowers] / (wage * bonds.proceeds[borrowers]) - safe_yield)
        weights = firms[borrowers] / firms[borrowers].sum()
        mean = weights @ spreads
        variance = weights @ (spreads - mean) ** 2
    return {
        "risk_free_rate": 4 * (safe_yield - 1),
        "spread_bp": mean,
        "spread_sd_bp": np.sqrt(variance),
        "bond_proceeds": wage * np.vdot(firms, bonds.proceeds),
        "priced_default_rate": np.vdot(firms, bonds.default_chance),
    }
