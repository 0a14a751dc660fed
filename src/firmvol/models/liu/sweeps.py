"""The steps of `firm` and of `distribution` along a whole path, without a new array at each."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from firmvol.models.liu import distribution, firm
from firmvol.models.liu.stationary import SteadyState


def targets_backward(final: SteadyState, rates: np.ndarray) -> np.ndarray:
    """`firm.target_position` at each step, [step, Z], if `final` follows these interest rates."""
    lattice, moves = final.lattice, final.chain.moves
    # The marginal product is a function of K times one of Z, so it rides along in the product.
    product = lattice.marginal_product
    later = np.column_stack([np.ones_like(product), product[:, 0]])
    weights = np.vstack([moves.T, product[0] / product[0, 0]])
    waiting, positions = final.waiting.copy(), np.empty((len(rates), len(moves)))
    scale = np.empty((len(weights), 1))
    for step in reversed(range(len(rates))):
        scale[-1], scale[:-1] = firm.discounting(lattice, rates[step])
        np.minimum(waiting[:-1], 1, out=later[1:, :-1])
        np.matmul(later, scale * weights, out=waiting)
        positions[step] = firm.target_position(waiting)
    return positions


def aggregates_forward(
    initial: SteadyState, positions: np.ndarray, first_moves: np.ndarray, moves: np.ndarray
) -> np.ndarray:
    """Capital and output at each step, [aggregate, step], for firms with these targets."""
    nodes, states = initial.cumulative.shape
    weights = distribution.aggregation_weights(initial.lattice).mT.reshape(2, -1)
    # Row n is zero below the node `nodes` - n, and one from there on.
    from_node = sliding_window_view(np.repeat([0.0, 1.0], nodes), nodes)
    below = positions.astype(int)
    cumulative, depreciated = initial.cumulative.T.copy(), np.empty((states, nodes))
    totals, each = np.empty((len(positions), 2)), np.arange(states)
    for step, position in enumerate(positions):
        depreciated[:, :-1], depreciated[:, -1] = cumulative[:, 1:], cumulative[:, -1]
        np.matmul((moves if step else first_moves).T, depreciated, out=cumulative)
        cumulative *= from_node[nodes - below[step]]
        cumulative[each, below[step]] *= below[step] + 1 - position
        distribution.require_inside(cumulative.T)
        totals[step] = weights @ cumulative.ravel()
    return totals.T
