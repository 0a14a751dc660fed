"""Simulated firms, which meet Gaussian shocks and use neither the solver's nodes nor its chain."""

import math
from functools import lru_cache

import numpy as np
import pandas as pd

from firmvol.models.liu.parameters import Grid, Parameters
from firmvol.models.liu.productivity import state_drift, state_range, to_productivity, to_state
from firmvol.models.liu.stationary import SteadyState, steady_state
from firmvol.numerics.accounts import balanced_panel, require_panel
from firmvol.numerics.checks import own_parameters

BURN_IN, YEARS = 20, 30
STEPS_A_YEAR = 20


class Firms:
    """Firms with the `state` Z or log Z and their `capital`, who follow the solved targets."""

    def __init__(self, steady: SteadyState, state: np.ndarray, capital: np.ndarray) -> None:
        self.state, self.capital = state, capital
        self._p, self._nodes = steady.parameters, steady.lattice.state
        self._targets = steady.lattice.capital_at(steady.position)
        self._slopes = np.append(np.diff(self._targets), 0)
        p, dt = self._p, steady.lattice.dt
        self.lost = -math.expm1(-p.delta * dt)
        # With this step the Euler scheme has the mean reversion and the variance of (33) exactly.
        reverts = p.process != "geometric"
        self._step = -math.expm1(-p.theta * dt) / p.theta if reverts else dt
        variance = -math.expm1(-2 * p.theta * dt) / (2 * p.theta) if reverts else dt
        self._sd = p.sigma * math.sqrt(variance)

    def advance(self, shocks: np.ndarray) -> np.ndarray:
        """Move one time step on standard normal `shocks`, and return what each firm buys."""
        (low, high), nodes = state_range(self._p), self._nodes
        state = self.state + self._step * state_drift(self._p, self.state) + self._sd * shocks
        self.state = high - np.abs(high - low - np.abs(state - low))  # reflection at both ends
        # The nodes are equally spaced, so no search is needed to interpolate.
        place = (self.state - nodes[0]) * ((len(nodes) - 1) / (np.ptp(nodes) or 1))
        node = place.clip(0, len(nodes) - 1, out=place).astype(int)
        target = self._targets[node] + (place - node) * self._slopes[node]
        left = (1 - self.lost) * self.capital
        self.capital = np.maximum(left, target)
        return self.capital - left

    @property
    def output(self) -> np.ndarray:
        z = to_productivity(self._p, self.state)
        return z * (self.capital / z) ** self._p.alpha


def simulated_aggregates(steady: SteadyState, firms: int, rng: np.random.Generator) -> pd.DataFrame:
    """Means of capital, output and investment, and their standard errors.

    Firms come in pairs with opposite shocks, and all start alike.
    """
    p, dt, shape = steady.parameters, steady.lattice.dt, (2, firms // 2)
    panel = Firms(steady, np.full(shape, to_state(p, p.mean)), np.full(shape, steady.capital))
    steps, totals, signs = round(YEARS / dt), np.zeros((3, *shape)), np.array([[1], [-1]])
    for step in range(-round(BURN_IN / dt), steps):
        bought = panel.advance(signs * rng.standard_normal(shape[1]))
        if step >= 0:
            totals[0] += panel.capital
            totals[1] += panel.output
            totals[2] += bought
    totals[2] *= p.delta / panel.lost
    pairs = pd.DataFrame(totals.mean(axis=1).T / steps, columns=["capital", "output", "investment"])
    return pd.DataFrame({"mean": pairs.mean(), "std_error": pairs.sem()})


def simulate_accounts(
    parameters: Parameters | None = None, firms: int = 2000, years: int = 30, seed: int = 0
) -> pd.DataFrame:
    """The yearly accounts of firms drawn from the steady state, as an `annual` input table.

    Args:
        parameters: The economy; by default the paper's, before the rise in sigma.
        firms: How many firms. None enters or exits.
        years: How many years, numbered from 2001.
        seed: Of the random draws.

    Returns:
        One row for each `firm` and `year`, in units of output. `sales` is K^alpha Z^(1 - alpha)
        summed over the year, and so is `operating_income`, since capital is the only input.
        `net_capital` at the year's end is last year's plus `investment` less `depreciation`.
        `log_productivity` is (1 - alpha) log Z at the year's end.
    """
    require_panel(firms, years, seed)
    p, rng = own_parameters(parameters, Parameters), np.random.default_rng(seed)
    steady = _solved(p)
    shares = steady.distribution.ravel()
    drawn = rng.choice(shares.size, firms, p=shares / shares.sum())
    k, z = np.unravel_index(drawn, steady.cumulative.shape)
    panel = Firms(steady, steady.lattice.state[z], steady.capital_grid[k])
    # A node is the capital held on average over a step; these turn it into that at each end.
    at_start = p.delta / STEPS_A_YEAR / panel.lost
    at_end = at_start * (1 - panel.lost)

    sales, investment, depreciation, capital, productivity = np.zeros((5, years, firms))
    for year in range(years):
        for _ in range(STEPS_A_YEAR):
            investment[year] += at_start * panel.advance(rng.standard_normal(firms))
            depreciation[year] += p.delta / STEPS_A_YEAR * panel.capital
            sales[year] += panel.output / STEPS_A_YEAR
        capital[year] = at_end * panel.capital
        productivity[year] = (1 - p.alpha) * np.log(to_productivity(p, panel.state))
    columns = {
        "sales": sales,
        "operating_income": sales,
        "investment": investment,
        "net_capital": capital,
        "depreciation": depreciation,
        "log_productivity": productivity,
    }
    return balanced_panel(columns)


@lru_cache(maxsize=2)
def _solved(p: Parameters) -> SteadyState:
    return steady_state(p, Grid(dt=1 / STEPS_A_YEAR))
