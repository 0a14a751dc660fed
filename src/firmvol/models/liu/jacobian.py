"""How the paths of capital and output respond to the path of the interest rate.

This is the fake-news algorithm of Auclert, Bardóczy, Rognlie and Straub (2021), around a steady
state. The interest rate acts only through the firms' targets, so one backward and one forward
pass give every derivative.
"""

import numpy as np

from firmvol.models.liu import distribution, firm
from firmvol.models.liu.stationary import SteadyState

BUMP = 1e-6


def rate_jacobian(steady: SteadyState, steps: int) -> np.ndarray:
    """d(capital, output)(t) / dr(s), as [aggregate, t, s]."""
    jacobian = _effects_of_targets(steady, steps) @ _target_shifts(steady, steps).T
    for t in range(1, steps):
        jacobian[:, t, 1:] += jacobian[:, t - 1, :-1]
    return jacobian


def _target_shifts(steady: SteadyState, steps: int) -> np.ndarray:
    """The derivative of today's target position in r, s steps ahead: [s, productivity]."""
    shifts = np.empty((steps, len(steady.position)))
    waiting = steady.waiting
    for s in range(steps):
        r = steady.parameters.rho + BUMP * (s == 0)
        waiting = firm.step_back(steady.lattice, steady.chain.moves, r, waiting)
        shifts[s] = (firm.target_position(waiting) - steady.position) / BUMP
    return shifts


def _effects_of_targets(steady: SteadyState, steps: int) -> np.ndarray:
    """The derivative of each aggregate in the target t steps earlier: [aggregate, t, Z]."""
    moves = steady.chain.moves
    at_target = steady.position.astype(int), np.arange(len(moves))
    investors = distribution.before_investing(moves, steady.cumulative)[at_target]
    stays = distribution.target_at_most(steady.lattice, steady.position)
    effects = np.empty((2, steps, len(moves)))
    for effect, weights in zip(
        effects, distribution.aggregation_weights(steady.lattice), strict=True
    ):
        for t in range(steps):
            effect[t] = -investors * weights[at_target]
            weights[1:] = (stays * weights)[:-1] @ moves.T
            weights[0] = 0
    return effects
