"""The parameters that the studies try to recover. docs/simulation.md has the equations."""

from dataclasses import dataclass

from firmvol.errors import InputError

FIRST_YEAR, LAST_YEAR = 1961, 2008
"""The fiscal years that fit, whatever their last month, in the bundled macro series' calendar."""


@dataclass(frozen=True)
class Parameters:
    first_year: int = FIRST_YEAR
    last_year: int = LAST_YEAR
    firms: int = 1000
    bond_issuers: int = 80
    other_stocks: int = 60
    crsp_format: str = "legacy"

    capital_elasticity: float = 0.25
    labor_elasticity: float = 0.70
    productivity_persistence: float = 0.70
    productivity_volatility_first: float = 0.10
    productivity_volatility_last: float = 0.22
    output_noise: float = 0.02
    investment_noise: float = 0.65
    productivity_trend: float = 0.0
    capital_noise: float = 0.0
    wrong_unit_share: float = 0.0

    volatility_persistence: float = 0.45
    common_volatility: float = 0.10

    spread_on_volatility: float = 0.45
    spread_on_return: float = -0.10
    spread_on_profit: float = -1.8
    spread_on_leverage: float = 0.15

    investment_on_volatility: float = -0.10
    investment_on_spread: float = -0.20
    investment_on_profit: float = 0.60
    investment_persistence: float = 0.0

    returns_to_scale: float = 0.85
    sales_persistence: float = 0.90
    sales_volatility: float = 0.06
    small_firm_cyclicality: float = 3.5
    large_firm_cyclicality: float = 1.5

    def __post_init__(self) -> None:
        if not FIRST_YEAR <= self.first_year <= self.last_year - 9 <= LAST_YEAR - 9:
            raise InputError(
                f"The simulation needs at least ten years between {FIRST_YEAR} and {LAST_YEAR}. "
                "Correct `first_year` and `last_year`."
            )
        if not 0 < 2 * self.bond_issuers <= self.firms:
            raise InputError("`bond_issuers` must be positive and at most half of `firms`.")
        if self.capital_elasticity + self.labor_elasticity >= 1:
            raise InputError("`capital_elasticity` and `labor_elasticity` must sum to less than 1.")
        for name, value in vars(self).items():
            if name.endswith("persistence") and not 0 <= value < 1:
                raise InputError(f"`{name}` is {value}; it must be at least 0 and below 1.")

    @property
    def years(self) -> range:
        return range(self.first_year, self.last_year + 1)
