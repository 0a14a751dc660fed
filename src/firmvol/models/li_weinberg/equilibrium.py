"""Solve the stationary economy of section 3.

The interest rate is 1/β and age only rises, so nothing is iterated: values take one pass backward
over age, and the distribution one pass forward.
"""

from dataclasses import replace

import numpy as np
from scipy.optimize import brentq

from firmvol.errors import SolverError
from firmvol.models.li_weinberg.appendix_grid import AppendixGrid
from firmvol.models.li_weinberg.beliefs import Belief, belief_variance
from firmvol.models.li_weinberg.grid import BeliefChain, Grid, check_edges, crossings
from firmvol.models.li_weinberg.industry import Industry
from firmvol.models.li_weinberg.investment import (
    break_even_belief,
    capital,
    expected_productivity,
    profit,
)
from firmvol.models.li_weinberg.parameters import APPENDIX_AGE_LIMIT, Parameters
from firmvol.numerics.checks import own_parameters, require_number


def stationary(
    parameters: Parameters | None = None, grid: Grid | AppendixGrid | None = None
) -> Industry:
    """The stationary equilibrium (3.10-3.14) of an industry with a unit mass of firms.

    Args:
        parameters: By default those of table 1.
        grid: A `Grid`, or the `AppendixGrid` of the paper's own method.

    Returns:
        The industry: values, exit thresholds, capital and the mass of firms, by age and belief.
    """
    p = own_parameters(parameters, Parameters)
    chain = (grid or Grid()).chain(p)
    ages = np.arange(chain.frozen_age + 1)[:, None]
    productivity = expected_productivity(p, Belief(chain.beliefs, belief_variance(p, ages)))

    value = _values(p, chain, profit(p, productivity))
    thresholds = crossings(chain.beliefs, value, p.exit_value)
    # Without learning the value has a kink at the threshold, which interpolation would miss.
    thresholds[-1] = break_even_belief(p, belief_variance(p, chain.frozen_age))
    if not p.entrants_may_exit:
        thresholds[0] = -np.inf
    mass, quits = _cohort(p, chain, thresholds)
    if mass.sum() < 1e-9:
        raise SolverError(
            "Li and Weinberg: every entrant exits before producing. Lower exit_value."
        )
    check_edges(p, chain.beliefs, mass.sum(axis=0))

    entrant_value = np.maximum(value[0], p.exit_value) if p.entrants_may_exit else value[0]
    return Industry(
        parameters=p,
        beliefs=chain.beliefs,
        value=value,
        thresholds=thresholds,
        size=capital(p, productivity),
        mass=mass / mass.sum(),
        quits=quits / mass.sum(),
        entry_cost=float(chain.entrants @ entrant_value),
    )


steady_state = stationary
"""The name that all five models share."""


def bellman(p: Parameters, expected_profit: np.ndarray, continuation: np.ndarray) -> np.ndarray:
    """The value of staying (2.12), where `continuation` is E max(w, v')."""
    later = (1 - p.death_rate) * continuation + p.death_rate * p.death_payment
    return p.beta * (expected_profit + later)


def value_without_learning(p: Parameters, expected_profit: np.ndarray) -> np.ndarray:
    """A firm that learns nothing either stays for good or exits at its next chance."""
    nothing = np.zeros_like(expected_profit)
    for_good = bellman(p, expected_profit, nothing) / (1 - p.beta * (1 - p.death_rate))
    return bellman(p, expected_profit, np.maximum(for_good, p.exit_value))


def _values(p: Parameters, chain: BeliefChain, profits: np.ndarray) -> np.ndarray:
    value = np.empty_like(profits)
    value[-1] = value_without_learning(p, profits[-1])
    for age in reversed(range(chain.frozen_age)):
        continuation = chain.expect(age, np.maximum(value[age + 1], p.exit_value))
        value[age] = bellman(p, profits[age], continuation)
    return value


def _cohort(
    p: Parameters, chain: BeliefChain, thresholds: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Follow a unit of entrants (3.5-3.6, 3.13): who produces, and who quits, by age."""
    last_age = APPENDIX_AGE_LIMIT if p.old_firms == "dropped" else chain.frozen_age
    mass = np.zeros((chain.frozen_age + 1, len(chain.beliefs)))
    quits = np.zeros(chain.frozen_age + 1)
    deciding = chain.entrants
    for age in range(last_age + 1):
        staying = chain.staying(thresholds[age])
        mass[age] = deciding * staying
        quits[age] = deciding @ (1 - staying)
        if age < last_age:
            deciding = (1 - p.death_rate) * chain.advance(age, mass[age])
    # The last row holds every later age too, and only death thins it.
    mass[-1] /= p.death_rate
    return mass, quits


def calibrate_exit_value(
    parameters: Parameters, exit_rate: float, grid: Grid | None = None
) -> Parameters:
    """Find the exit value w at which `exit_rate` of all firms, entrants too, exit in a quarter.

    Args:
        parameters: The other parameters.
        exit_rate: The target, as a fraction.
        grid: The beliefs' grid.

    Returns:
        The parameters with that exit value.
    """

    def excess_exit(exit_value: float) -> float:
        return stationary(replace(parameters, exit_value=exit_value), grid).exit_rate - exit_rate

    never_exiting = stationary(replace(parameters, exit_value=0.0), grid)
    require_number("The target exit rate", exit_rate, above=never_exiting.exit_rate, below=1)
    high = never_exiting.entry_cost
    for _ in range(20):
        if excess_exit(high) > 0:
            return replace(parameters, exit_value=brentq(excess_exit, 0.0, high, rtol=1e-8))
        high *= 1.3
    raise SolverError(
        f"Li and Weinberg: no exit value gives an exit rate of {exit_rate}; lower it."
    )
