"""Values and exit rules under two aggregate states, at a constant interest rate (section 4)."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from firmvol.errors import SolverError
from firmvol.models.li_weinberg.beliefs import Belief, belief_variance
from firmvol.models.li_weinberg.equilibrium import bellman, value_without_learning
from firmvol.models.li_weinberg.grid import GaussianChain, Grid, crossing
from firmvol.models.li_weinberg.investment import expected_productivity, profit
from firmvol.models.li_weinberg.parameters import HIGH, LOW, Parameters, TwoStateShock
from firmvol.models.li_weinberg.surprises import Surprises, quadratic_weights, surprise_nodes

TOLERANCE, MAX_ITERATIONS = 1e-9, 100_000


@dataclass(frozen=True, repr=False)
class Economy:
    """The firm's problem, in a form that can be solved one age at a time."""

    parameters: Parameters
    shock: TwoStateShock
    chain: GaussianChain
    nodes: Surprises

    def value(self, age: int, worth: np.ndarray) -> np.ndarray:
        """v in (2.12), [last state, surprise, θ_{t-1}], for firms that came in aged `age`.

        `worth` is E max(w, v') at the next age, [current state, θ_t].
        """
        p, nodes, here = self.parameters, self.nodes, self.nodes.of_age(age)
        steps = nodes.revision[:, here] / self.chain.spacing
        revised = np.array([_shifted(worth[now], steps[now]) for now in (LOW, HIGH)])
        continuation = np.einsum("ijn,jnb->inb", nodes.posterior[..., here], revised)
        scale = np.exp(self.chain.beliefs / (1 - p.alpha))
        return bellman(p, profit(p, nodes.forecast[:, here, None]) * scale, continuation)

    def worth(self, age: int, value: np.ndarray) -> np.ndarray:
        """E max(w, v) before the surprise is seen, [last state, θ_{t-1}]."""
        chance = self.shock.transition @ self.nodes.chance[:, self.nodes.of_age(age)]
        return np.einsum("in,inb->ib", chance, np.maximum(value, self.parameters.exit_value))

    def entrant_productivity(self) -> np.ndarray:
        """E exp(θ + ε) for an entrant, at each belief."""
        p = self.parameters
        return expected_productivity(p, Belief(self.chain.beliefs, belief_variance(p, 0)))

    def entrant_forecast(self) -> np.ndarray:
        """E exp(m') by [last state, belief]. An entrant has no output from which to guess z_t."""
        return np.outer(self.shock.transition @ self.shock.outlook, self.entrant_productivity())


@dataclass(frozen=True, repr=False)
class Cycle:
    """The solved firm's problem."""

    economy: Economy
    worth: np.ndarray
    """E max(w, v) by [age, last state, θ_{t-1}]."""
    thresholds: np.ndarray
    """[last state, node]: a firm with this surprise exits if θ_{t-1} is below the threshold."""
    entry_thresholds: np.ndarray
    """[last state]: an entrant exits at once below this belief; -inf unless it may."""

    def value(self, age: int) -> np.ndarray:
        """v by [last state, surprise, θ_{t-1}], for firms that came in aged `age`."""
        return self.economy.value(age, self.worth[min(age + 1, len(self.worth) - 1)])

    def thresholds_by_age(self, state: int) -> np.ndarray:
        """The mean threshold on θ_t at ages 1, 2, ... while the economy stays in `state`."""
        nodes = self.economy.nodes
        on_new_belief = self.thresholds[state] + nodes.revision[state]
        # Extreme surprises can put a threshold off the grid; they carry next to no weight.
        on_grid = np.isfinite(on_new_belief)
        age, chance = nodes.age[on_grid], nodes.chance[state, on_grid]
        ages = len(self.worth)
        total = np.bincount(age, chance * on_new_belief[on_grid], ages)
        weight = np.bincount(age, chance, ages)
        return np.divide(total, weight, out=np.full(ages, -np.inf), where=weight > 0)[:-1]


def solve_cycle(
    parameters: Parameters | None = None,
    shock: TwoStateShock | None = None,
    grid: Grid | None = None,
) -> Cycle:
    """Solve (2.12) backward over age, from the firms that have stopped learning."""
    p, shock = parameters or Parameters(), shock or TwoStateShock()
    chain = (grid or Grid()).chain(p)
    economy = Economy(p, shock, chain, surprise_nodes(p, shock, chain))

    worth = np.empty((chain.frozen_age + 1, 2, len(chain.beliefs)))
    thresholds = np.empty_like(economy.nodes.forecast)
    later = _worth_without_learning(economy)
    for age in reversed(range(chain.frozen_age + 1)):
        value = economy.value(age, later)
        thresholds[:, economy.nodes.of_age(age)] = _crossings(economy, value)
        later = worth[age] = economy.worth(age, value)

    entry_thresholds = np.full(2, -np.inf)
    if p.entrants_may_exit:
        entering = bellman(p, profit(p, economy.entrant_forecast()), shock.transition @ worth[0])
        entry_thresholds = _crossings(economy, entering)
    return Cycle(economy, worth, thresholds, entry_thresholds)


def _worth_without_learning(economy: Economy) -> np.ndarray:
    """Iterate on the last age, which is its own successor."""
    p, chain = economy.parameters, economy.chain
    age = chain.frozen_age
    productivity = expected_productivity(p, Belief(chain.beliefs, belief_variance(p, age)))
    guess = np.maximum(value_without_learning(p, profit(p, productivity)), p.exit_value)
    worth = np.array([guess, guess])
    for _ in range(MAX_ITERATIONS):
        previous, worth = worth, economy.worth(age, economy.value(age, worth))
        if np.abs(worth / previous - 1).max() < TOLERANCE:
            return worth
    raise SolverError(
        "Li and Weinberg: mature firms' value did not converge. Lower beta or raise death_rate."
    )


def _crossings(economy: Economy, value: np.ndarray) -> np.ndarray:
    beliefs, exit_value = economy.chain.beliefs, economy.parameters.exit_value
    return np.apply_along_axis(lambda row: crossing(beliefs, row, exit_value), -1, value)


def _shifted(values: np.ndarray, cells: np.ndarray) -> np.ndarray:
    """Row n is `values` read `cells[n]` further up the grid, and flat beyond its ends."""
    nearest, weights = quadratic_weights(cells)
    margin = np.abs(nearest).max() + 1
    windows = sliding_window_view(np.pad(values, margin, "edge"), len(values))
    neighbours = windows[margin + nearest[:, None] + np.array([-1, 0, 1])]
    return np.einsum("nk,nkb->nb", weights, neighbours)
