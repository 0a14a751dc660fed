"""The cross-section of firms, held as `cumulative[i, j]` = P(K <= K_i and Z = Z_j).

Capital drifts at -delta K and is reflected at b(Z); (14) instead treats the jump b - K as a
rate. After a step K' = max(K exp(-delta dt), b(Z')), so K' is at most K_i if K was at most
K_(i+1) and the target is at most K_i.
"""

import numpy as np

from firmvol.errors import SolverError
from firmvol.models.liu.lattice import Lattice
from firmvol.models.liu.productivity import Chain

NEGLIGIBLE = 1e-100
"""Smaller probabilities are set to zero, before they underflow and slow the arithmetic."""
EDGE_TOLERANCE = 1e-6


def target_at_most(lattice: Lattice, position: np.ndarray) -> np.ndarray:
    """P(target <= K_i), when firms are split between the two nodes around their target."""
    shares = np.arange(1.0, len(lattice.capital) + 1)[:, None] - position
    return shares.clip(0, 1, out=shares)


def before_investing(moves: np.ndarray, cumulative: np.ndarray) -> np.ndarray:
    """The distribution after a step's depreciation and shocks."""
    return np.vstack([cumulative[1:], cumulative[-1]]) @ moves


def stationary_cumulative(lattice: Lattice, chain: Chain, position: np.ndarray) -> np.ndarray:
    """The distribution that a step leaves unchanged, by one sweep down from the highest capital."""
    cumulative = target_at_most(lattice, position)
    above = chain.stationary
    for node in cumulative[::-1]:
        node *= above @ chain.moves
        node[node < NEGLIGIBLE] = 0
        above = node
    return cumulative


def aggregation_weights(lattice: Lattice) -> np.ndarray:
    """Weights on `cumulative` that give capital (11) and output (12), by summing by parts."""
    output = lattice.marginal_product * lattice.capital[:, None] / lattice.alpha
    capital = np.broadcast_to(lattice.capital[:, None], output.shape)
    return -np.diff([capital, output], axis=1, append=0)


def require_inside(cumulative: np.ndarray) -> None:
    at_edges = cumulative[0].sum() + (cumulative[-1] - cumulative[-2]).sum()
    if at_edges > EDGE_TOLERANCE:
        raise SolverError(
            f"A share of {at_edges:.1e} of firms reached the edge of the grid of capital. "
            "Use a smaller time step, or a smaller change in sigma."
        )
