"""The stationary industry, and the statistics of its firms (section 3.2)."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import linprog

from firmvol.models.li_weinberg.parameters import APPENDIX_AGE_LIMIT, Parameters
from firmvol.numerics.checks import require_number, require_that

YOUNG_UNTIL, MIDDLE_AGED_UNTIL = 24, 80
"""The last ages, in quarters, of "6 years old or less" and of "between the age 7 and 20"."""


@dataclass(frozen=True, repr=False)
class Industry:
    """A unit mass of producing firms. Arrays run over age, then belief.

    Age counts completed quarters of production. The last age stands for all later ones too.
    """

    parameters: Parameters
    beliefs: np.ndarray
    value: np.ndarray
    """v, the value of staying."""
    thresholds: np.ndarray
    """The belief below which a firm of each age exits; -inf if none does."""
    size: np.ndarray
    """The capital k that a firm chooses."""
    mass: np.ndarray
    """γ, the firms that stay and produce."""
    quits: np.ndarray
    """The firms that choose to exit on reaching each age."""
    entry_cost: float
    """C_e, at which entrants break even (3.14)."""

    def __repr__(self) -> str:
        return (
            f"Industry(exit_rate={self.exit_rate:.4f}, entry_cost={self.entry_cost:.2f}, "
            f"mean_age={self.mean_age:.1f} years, capital={self.capital:.2f})"
        )

    def __str__(self) -> str:
        rows = {
            "Exit of all firms, % a quarter": 100 * self.exit_rate,
            "Exit after a firm's first quarter (3.9), %": 100 * self.incumbent_exit_rate,
            "Mean age, years": self.mean_age,
            "Capital per firm": self.capital,
            "Output per firm and quarter": self.output,
            "Entry cost": self.entry_cost,
        }
        return "\n".join(f"{name:<43}{value:9.2f}" for name, value in rows.items())

    @property
    def entry_rate(self) -> float:
        """The firms in their first quarter of production (3.12)."""
        return float(self.mass[0].sum())

    @property
    def exit_rate(self) -> float:
        """The share of firms that die, quit or are dropped in a quarter; it equals entry."""
        p = self.parameters
        too_old = self.mass[APPENDIX_AGE_LIMIT].sum() if p.old_firms == "dropped" else 0.0
        return float(p.death_rate + self.quits[1:].sum() + (1 - p.death_rate) * too_old)

    @property
    def printed_exit_rate(self) -> float:
        """X as (3.9) prints it, over all firms: its sum starts at age 1, and so skips entrants."""
        return float(self.parameters.death_rate * (1 - self.entry_rate) + self.quits[2:].sum())

    @property
    def incumbent_exit_rate(self) -> float:
        """X of (3.9), over the firms that it sums: those aged a quarter or more."""
        return self.printed_exit_rate / (1 - self.entry_rate)

    def age_distribution(self, last_age: int) -> np.ndarray:
        """Γ^i, the share of firms at each true age from 0 to `last_age`."""
        by_age, xi = self.mass.sum(axis=1), self.parameters.death_rate
        tail = by_age[-1] * xi * (1 - xi) ** np.arange(last_age + 1)
        return np.concatenate([by_age[:-1], tail])[: last_age + 1]

    def age_share(self, first: int, last: int) -> float:
        """The share of firms aged `first` to `last` quarters, both included."""
        return float(self.age_distribution(last)[first:].sum())

    @property
    def mean_age(self) -> float:
        """In years."""
        p = self.parameters
        ages = np.arange(len(self.mass), dtype=float)
        ages[-1] += (1 - p.death_rate) / p.death_rate
        if p.old_firms == "pooled":
            ages = np.minimum(ages, APPENDIX_AGE_LIMIT)
        return float(self.mass.sum(axis=1) @ ages / 4)

    @property
    def capital(self) -> float:
        """The demand for savings (3.10), entrants' included."""
        return float((self.mass * self.size).sum())

    @property
    def output(self) -> float:
        """By (2.13), capital earns the share α of output."""
        return self.parameters.user_cost * self.capital / self.parameters.alpha

    @property
    def consumption(self) -> float:
        """What clears the goods market: output and exit values, less depreciation and entry."""
        p = self.parameters
        exit_payments = p.exit_value * self.quits.sum() + p.death_payment * p.death_rate
        entry_costs = self.entry_cost * (self.entry_rate + self.quits[0])
        return float(self.output + exit_payments - p.delta * self.capital - entry_costs)

    @property
    def budget_residual(self) -> float:
        """The household's interest on capital and shares less consumption, over output (3.4).

        Values come from the backward pass and flows from the forward one, so zero checks both.
        Dropping old firms destroys value unforeseen, and then the budget does not balance.
        """
        wealth = self.capital + (self.mass * self.value).sum()
        return float(((1 / self.parameters.beta - 1) * wealth - self.consumption) / self.output)

    @property
    def size_skewness(self) -> float:
        deviation = self.size - self.capital
        variance = (self.mass * deviation**2).sum()
        return float((self.mass * deviation**3).sum() / variance**1.5)

    def mass_below(self, sizes: np.ndarray, weight: np.ndarray | float = 1.0) -> np.ndarray:
        """By age, the weighted mass of firms with capital below each of `sizes` (3.8)."""
        weighted = self.mass * weight
        # A node's firms are spread over its cell, so half of them lie below it.
        cumulative = np.cumsum(weighted, axis=1) - weighted / 2
        rows = zip(self.size, cumulative, strict=True)
        return np.array([np.interp(sizes, size, below) for size, below in rows])

    def output_share_below(self, size: float) -> float:
        """The share of output made by firms with less capital than `size`."""
        return float(self.mass_below(np.array([size]), self.size).sum() / self.capital)

    def size_cutoff(self, output_share: float) -> float:
        """The capital below which firms make this share of output (section 4)."""
        require_number("small firms' output share", output_share, above=0, below=1)
        sizes = self.size[-1]
        shares = self.mass_below(sizes, self.size).sum(axis=0) / self.capital
        return float(np.interp(output_share, shares, sizes))


def lowest_mean_age(young_share: float, middle_aged_share: float) -> float:
    """The lowest mean age, in years, of any stationary population with these two age shares.

    Cohorts only shrink, so the density of age cannot rise. Any such density is a mixture of uniform
    densities that start at age 0, and the mixture with the lowest mean solves a linear programme.
    """
    spans = np.arange(1, 2001)
    young = np.minimum(YOUNG_UNTIL + 1, spans) / spans
    middle_aged = np.minimum(MIDDLE_AGED_UNTIL + 1, spans) / spans - young
    shares = (young_share, middle_aged_share)
    best = linprog(
        (spans - 1) / 2, A_eq=[young, middle_aged, np.ones(len(spans))], b_eq=[*shares, 1]
    )
    require_that(
        best.success, "the pair of age shares", shares, "that of a density that does not rise"
    )
    return float(best.fun / 4)
