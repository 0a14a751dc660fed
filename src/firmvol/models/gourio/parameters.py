"""The estimated model of section 4.2, and the readings of the paper under which it is solved."""

from dataclasses import dataclass

import numpy as np

from firmvol.numerics.checks import require_choice, require_numbers, require_that

SHOCKS = ("sigma_p", "sigma_t", "sigma_ac", "sigma_m")
"""Permanent, transitory, adjustment-cost and iid shocks, in the order of figure 5."""


@dataclass(frozen=True)
class Reading:
    """What the paper leaves open. The defaults are those under which its tables reproduce.

    eta: "elasticity" of q to I/K, so that ψ = η/δ; or "inverse_cost", ψ = 1/η, as in equation (4).
    euler: "equation_9" drops capital's effect on future adjustment costs; "equation_8" keeps it.
    rates: the model's I/K and π/K in "levels", or as deviations in "logs".
    permanent_shock: it enters "current" profit, or is "delayed" by a year.
    matched: the ten "covariances" of section 4.5; the same with "average_growth" over the three
        years, as in table 2's caption; or table 2's standard deviations and "correlations".
    """

    eta: str = "elasticity"
    euler: str = "equation_9"
    rates: str = "levels"
    permanent_shock: str = "current"
    matched: str = "covariances"

    def __post_init__(self) -> None:
        require_choice("eta", self.eta, ("elasticity", "inverse_cost"))
        require_choice("euler", self.euler, ("equation_9", "equation_8"))
        require_choice("rates", self.rates, ("levels", "logs"))
        require_choice("permanent_shock", self.permanent_shock, ("current", "delayed"))
        require_choice("matched", self.matched, ("covariances", "average_growth", "correlations"))


LITERAL = Reading(eta="inverse_cost", euler="equation_8")
"""The model as the text states it."""


@dataclass(frozen=True)
class Parameters:
    """Annual. Profit is zK^α, with log z = log z_P + log z_T + ε_m.

    log z_P is a random walk and log z_T an AR(1) with persistence ρ; each σ is the standard
    deviation of an innovation. Adjusting capital costs (ψ/2)(I/K − δ − ε_ac)² K, where ψ follows
    from η under the `reading`. The defaults are the Monte Carlo's design C (table 1), not the
    paper's estimates. Shocks are to profit; `Economy.from_estimates` converts them, and η.
    """

    eta: float = 3.0
    sigma_p: float = 0.05
    sigma_t: float = 0.15
    rho: float = 0.65
    sigma_m: float = 0.10
    sigma_ac: float = 0.10
    alpha: float = 0.57
    beta: float = 0.93
    delta: float = 0.20
    reading: Reading = Reading()

    def __post_init__(self) -> None:
        require_that(isinstance(self.reading, Reading), "reading", self.reading, "a gourio.Reading")
        require_numbers(self, "eta", above=0)
        require_numbers(self, "sigma_p sigma_t sigma_m sigma_ac", at_least=0)
        require_numbers(self, "rho", above=-1, below=1)
        require_numbers(self, "alpha beta", above=0, below=1)
        require_numbers(self, "delta", above=0, at_most=1)

    @property
    def psi(self) -> float:
        return self.eta / self.delta if self.reading.eta == "elasticity" else 1 / self.eta

    @property
    def user_cost(self) -> float:
        """r = 1/β − 1 + δ. In the steady state q = 1, I/K = δ and π/K = r/α."""
        return 1 / self.beta - 1 + self.delta

    @property
    def sigmas(self) -> np.ndarray:
        return np.array([self.sigma_p, self.sigma_t, self.sigma_ac, self.sigma_m])
