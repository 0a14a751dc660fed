"""Beliefs on a grid, and how they move from one age to the next."""

from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np
from scipy.special import ive

from firmvol.errors import SolverError
from firmvol.models.li_weinberg.beliefs import belief_variance
from firmvol.models.li_weinberg.investment import break_even_belief
from firmvol.models.li_weinberg.parameters import APPENDIX_AGE_LIMIT, Parameters
from firmvol.numerics.checks import require_numbers
from firmvol.numerics.memory import require_memory

EDGE_TOLERANCE = 1e-5
"""The largest share of firms or of capital allowed in the outer hundredth of the grid."""


class BeliefChain(Protocol):
    """Beliefs as a Markov chain whose steps shrink with age and stop at `frozen_age`."""

    beliefs: np.ndarray
    entrants: np.ndarray
    frozen_age: int

    def expect(self, age: int, values: np.ndarray) -> np.ndarray:
        """The expectation, at each belief held at `age`, of `values` a quarter later."""

    def advance(self, age: int, mass: np.ndarray) -> np.ndarray:
        """Where the firms of `age` are a quarter later, before any exit (3.5)."""

    def staying(self, threshold: float) -> np.ndarray:
        """The share of the firms at each belief that are above the exit threshold."""


@dataclass(frozen=True)
class Grid:
    """Numerical settings. The range of beliefs and the frozen age follow the parameters."""

    points: int = 2001
    width: float = 5.5
    """How many population standard deviations the grid covers on each side."""
    frozen_age: int | None = None
    """The age in quarters at which learning stops; by default, once little is left to learn."""

    def __post_init__(self) -> None:
        require_numbers(self, "points", at_least=101, whole=True)
        require_numbers(self, "width", above=0)
        if self.frozen_age is not None:
            require_numbers(self, "frozen_age", above=APPENDIX_AGE_LIMIT, whole=True)

    def halved(self) -> "Grid":
        """A grid with half the points, to measure the error of this one."""
        return replace(self, points=max(self.points // 2 + 1, 101))

    def chain(self, p: Parameters) -> "GaussianChain":
        frozen_age = self.frozen_age or _age_when_learning_fades(p)
        require_memory(
            80 * self.points * frozen_age,
            f"A grid of {self.points:,} beliefs at {frozen_age:,} ages",
            "Lower the grid's points or frozen_age.",
        )
        reach = self.width * np.sqrt(p.ability_variance)
        # Capital is lognormal in θ, so it is centred above the firms themselves.
        centre_of_capital = p.mean_ability + p.ability_variance / (1 - p.alpha)
        top = max(centre_of_capital + reach, float(break_even_belief(p)) + 0.6 * reach)
        return GaussianChain(p, np.linspace(p.mean_ability - reach, top, self.points), frozen_age)


def _age_when_learning_fades(p: Parameters) -> int:
    """The first age at which survival times the remaining doubt about θ is 0.3% of σ."""
    ages = np.arange(APPENDIX_AGE_LIMIT + 1, 5000)
    doubt = np.sqrt(belief_variance(p, ages) / p.ability_variance)
    faded = (1 - p.death_rate) ** ages * doubt < 0.003
    return int(ages[faded.argmax()] if faded.any() else ages[-1])


class GaussianChain:
    """Beliefs are a martingale: θ'' ~ N(θ', σ_a² - σ_{a+1}²), on an evenly spaced grid."""

    def __init__(self, p: Parameters, beliefs: np.ndarray, frozen_age: int) -> None:
        self.beliefs, self.frozen_age = beliefs, frozen_age
        self.spacing = beliefs[1] - beliefs[0]
        variances = np.asarray(belief_variance(p, np.arange(frozen_age + 1)))
        self._kernels = [step_kernel(step / self.spacing**2) for step in -np.diff(variances)]
        exponent = -0.5 * (beliefs - p.mean_ability) ** 2 / (p.ability_variance - variances[0])
        density = np.exp(exponent - exponent.max())
        self.entrants = density / density.sum()

    def advance(self, age: int, mass: np.ndarray) -> np.ndarray:
        return spread(mass, self._kernels[age])

    def expect(self, age: int, values: np.ndarray) -> np.ndarray:
        # The steps are symmetric, so looking ahead is the same sum as moving forward.
        return self.advance(age, values)

    def staying(self, threshold: float) -> np.ndarray:
        return np.clip((self.beliefs - threshold) / self.spacing + 0.5, 0, 1)


def step_kernel(variance: float) -> np.ndarray:
    """The discrete Gaussian exp(-t) I_n(t), whose variance is exactly t cells squared.

    Old firms' steps are shorter than a cell. Rounding them would stop learning, and linear
    interpolation would overstate it.
    """
    reach = int(6 * np.sqrt(variance)) + 6
    side = ive(np.arange(reach + 1), variance)
    kernel = np.concatenate([side[:0:-1], side])
    return kernel / kernel.sum()


def spread(mass: np.ndarray, kernel: np.ndarray) -> np.ndarray:
    """Move beliefs by one step of `kernel`, reflecting them at the ends of the grid."""
    reach = len(kernel) // 2
    if reach > len(mass):
        return np.convolve(np.pad(mass, reach, "symmetric"), kernel, "valid")
    mirrored = np.concatenate([mass[:reach][::-1], mass, mass[-reach:][::-1]])
    return np.convolve(mirrored, kernel, "valid")


def crossings(beliefs: np.ndarray, value: np.ndarray, exit_value: float) -> np.ndarray:
    """Where each rising row of `value` reaches w (Lemma 2.1); infinite if off the grid."""
    rows = value.reshape(-1, len(beliefs))
    found = [np.interp(exit_value, row, beliefs, left=-np.inf, right=np.inf) for row in rows]
    return np.reshape(found, value.shape[:-1])


def check_edges(p: Parameters, beliefs: np.ndarray, mass: np.ndarray) -> None:
    """Raise if firms, or their capital, pile up at an end of the grid. `mass` is by belief."""
    rim = max(len(beliefs) // 100, 1)
    size = mass * np.exp((beliefs - beliefs[-1]) / (1 - p.alpha))
    share = max(mass[:rim].sum() / mass.sum(), size[-rim:].sum() / size.sum())
    if not share <= EDGE_TOLERANCE:
        raise SolverError(
            f"Li and Weinberg: {share:.1e} of the distribution lies at an edge of the belief grid "
            f"[{beliefs[0]:.2f}, {beliefs[-1]:.2f}]. Raise the grid's width."
        )
