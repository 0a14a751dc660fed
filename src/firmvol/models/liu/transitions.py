"""The path after an unexpected, permanent change in sigma (sections 4.5 and 5.4)."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.linalg import lu_factor, lu_solve

from firmvol.errors import InputError, SolverError
from firmvol.models.liu import distribution, firm
from firmvol.models.liu.jacobian import rate_jacobian
from firmvol.models.liu.lattice import MARGIN, lattice_for
from firmvol.models.liu.parameters import Grid, Parameters
from firmvol.models.liu.productivity import chain
from firmvol.models.liu.stationary import SteadyState, solve_on
from firmvol.numerics.anderson import Anderson
from firmvol.numerics.checks import require_number
from firmvol.numerics.memory import require_memory

TRANSITION_GRID = Grid(dt=0.1, spacing=1.0)
YEARS = 60
TOLERANCE = 1e-7
MOST_PASSES = 60
UNOCCUPIED = 1e-9
MARGIN_AT_BOUNDS = 1.0
"""Many firms sit at a bound of Z, and a change in r moves their capital past any steady state's."""


@dataclass(frozen=True, repr=False, eq=False)
class Transition:
    """`path` has capital, output, investment, consumption and the interest `rate`.

    Each is a mean over the step that starts at the index's year. `surplus` is the largest gap
    between output and its uses (18).
    """

    path: pd.DataFrame
    before: SteadyState
    after: SteadyState
    surplus: float
    passes: int

    @property
    def changes(self) -> pd.DataFrame:
        """From the old steady state, in percent; for the rate, in percentage points."""
        quantities = self.path.drop(columns="rate")
        old = [getattr(self.before, name) for name in quantities]
        rate = self.path["rate"] - self.before.parameters.rho
        return 100 * (quantities / old - 1).assign(rate=rate)

    @property
    def first_year(self) -> pd.Series:
        """Mean `changes` over the first year. Those of the first step have no limit as dt falls."""
        dt = self.before.lattice.dt
        share_of_year = (1 - self.path.index.to_numpy()).clip(0, dt)
        return self.changes.T @ share_of_year

    def __repr__(self) -> str:
        old, new = self.before.parameters.sigma, self.after.parameters.sigma
        heading = f"Transition from sigma = {old:g} to {new:g}: first-year changes in percent"
        return f"{heading}\n{self.first_year.to_string(float_format='{:+.3f}'.format)}"


class VolatilityShock:
    """What the transitions for all psi share: two steady states, and the firms' response to r."""

    def __init__(self, p: Parameters, sigma: float, grid: Grid, years: float) -> None:
        economies = p, replace(p, sigma=sigma)
        require_number("years", years, at_least=max(1, 2 * grid.dt))
        if min(p.sigma, sigma) == 0:
            raise InputError("A transition needs both sigmas positive.")
        self.steps = math.ceil(years / grid.dt - 1e-9)
        require_memory(64 * self.steps**2, "The transition", "Raise dt, or use fewer years.")
        margin = MARGIN if p.bounds is None else MARGIN_AT_BOUNDS
        whole = lattice_for(grid, *economies, margin=margin)
        below = np.array([solve_on(whole, e).cumulative.sum(axis=1) for e in economies])
        occupied = (below.max(axis=0) > UNOCCUPIED) & (below.min(axis=0) < 1 - UNOCCUPIED)
        self.lattice = whole.cut_to(occupied, margin)
        self.before, self.after = (solve_on(self.lattice, economy) for economy in economies)

    def at_fixed_rate(self) -> Transition:
        """Partial equilibrium: r stays at rho, and consumption is whatever is not invested."""
        path = self.firms_path(np.full(self.steps, self.after.parameters.rho))
        path["consumption"] = path["output"] - path["investment"]
        return Transition(path, self.before, self.after, surplus=0.0, passes=1)

    def in_equilibrium(self, psi: float) -> Transition:
        """Find the path of r that clears the goods market, by quasi-Newton steps.

        The update of section 4.5, step 6, has the wrong sign, and crawls with the right one.
        """
        rates = np.full(self.steps, self.after.parameters.rho)
        newton, mixing = lu_factor(self.surplus_jacobian(psi)), Anderson(depth=10)
        for passes in range(1, MOST_PASSES + 1):
            path = self.firms_path(rates)
            path["consumption"] = self.consumption(rates, psi)
            surplus = (path["output"] - path["investment"] - path["consumption"]).to_numpy()
            largest = float(np.abs(surplus).max())
            if largest < TOLERANCE * self.after.output:
                return Transition(path, self.before, self.after, largest, passes)
            rates = mixing.advance(rates, -lu_solve(newton, surplus))
        raise SolverError(
            f"The goods market is off by {largest:.1e} after {MOST_PASSES} passes. "
            "Use a smaller change in sigma, or a larger time step."
        )

    def firms_path(self, rates: np.ndarray) -> pd.DataFrame:
        """Steps 1 to 3 of section 4.5: targets backward in time, then the distribution forward."""
        lattice, moves = self.lattice, self.after.chain.moves
        waiting, positions = self.after.waiting, []
        for r in rates[::-1]:
            waiting = firm.step_back(lattice, moves, r, waiting)
            positions.append(firm.target_position(waiting))

        weights = distribution.aggregation_weights(lattice).reshape(2, -1)
        cumulative, totals = self.before.cumulative, []
        for step, position in enumerate(positions[::-1]):
            arriving = moves if step else self._first_moves
            cumulative = distribution.step_forward(lattice, arriving, position, cumulative)
            distribution.require_inside(cumulative)
            totals.append(weights @ cumulative.ravel())
        capital, output = np.transpose(totals)
        investment = self._investment(capital, self.before.capital)
        years = pd.Index((lattice.dt * np.arange(self.steps)).round(10), name="year")
        columns = {"capital": capital, "output": output, "investment": investment, "rate": rates}
        return pd.DataFrame(columns, years)

    def consumption(self, rates: np.ndarray, psi: float) -> np.ndarray:
        """From r = rho + psi dlog C / dt, by (5), backward from the new steady state."""
        growth = (rates - self.after.parameters.rho) * self.lattice.dt / psi
        return self.after.consumption * np.exp(-growth[::-1].cumsum()[::-1])

    def surplus_jacobian(self, psi: float) -> np.ndarray:
        """d(Y - I - C)(t) / dr(s) at the new steady state."""
        of_consumption = -self.after.consumption * self.lattice.dt / psi
        return self._dividend_jacobian - of_consumption * np.tri(self.steps).T

    @cached_property
    def _first_moves(self) -> np.ndarray:
        """A node is productivity in mid-step, so half of the first move is under the old sigma."""
        state, half = self.lattice.state, self.lattice.dt / 2
        old, new = (chain(s.parameters, state, half).moves for s in (self.before, self.after))
        return old @ new

    @cached_property
    def _dividend_jacobian(self) -> np.ndarray:
        capital, output = rate_jacobian(self.after, self.steps)
        return output - self._investment(capital, 0.0)

    def _investment(self, capital: np.ndarray, initial: float) -> np.ndarray:
        """I = dK/dt + delta K, for capital that is a mean over each step."""
        delta, dt = self.lattice.delta, self.lattice.dt
        earlier = np.insert(capital[:-1], 0, initial, axis=0)
        return delta * (earlier + (capital - earlier) / -math.expm1(-delta * dt))


def transition(
    p: Parameters | None = None,
    sigma: float = 0.2,
    *,
    fixed_rate: bool = False,
    grid: Grid = TRANSITION_GRID,
    years: float = YEARS,
) -> Transition:
    """From the steady state of `p` to the one with `sigma`, which is assumed after `years`."""
    p = p or Parameters()
    shock = VolatilityShock(p, sigma, grid, years)
    return shock.at_fixed_rate() if fixed_rate else shock.in_equilibrium(p.psi)
