"""Finite Markov chains: Tauchen's approximation to an AR(1), and stationary distributions."""

import numpy as np
from scipy.special import ndtr

from firmvol.errors import InputError
from firmvol.numerics.checks import require_number


def tauchen(n: int, rho: float, sigma: float, width: float = 3.0) -> tuple[np.ndarray, np.ndarray]:
    """Nodes and transition matrix for x' = ρx + σε, ε ~ N(0, 1) (Tauchen, 1986).

    `sigma` is the standard deviation of the innovation. The `n` nodes are equally spaced and
    reach `width` unconditional standard deviations, σ/√(1 − ρ²), on each side of zero.
    """
    require_number("n", n, at_least=2, whole=True)
    require_number("rho", rho, above=-1, below=1)
    require_number("sigma", sigma, above=0)
    require_number("width", width, above=0)
    edge = width * sigma / np.sqrt(1 - rho**2)
    nodes = np.linspace(-edge, edge, n)
    return nodes, normal_transition(nodes, rho * nodes, sigma)


def normal_transition(nodes: np.ndarray, means: np.ndarray, sigma: float) -> np.ndarray:
    """P[i, j]: the chance that a draw from N(means[i], σ²) lies nearest to the rising nodes[j]."""
    borders = np.concatenate([[-np.inf], (nodes[:-1] + nodes[1:]) / 2, [np.inf]])
    scores = (borders - np.asarray(means)[:, None]) / sigma
    low, high = scores[:, :-1], scores[:, 1:]
    # Above the mean, differences of the upper tail keep the digits that 1 − Φ would lose.
    return np.where(low > 0, ndtr(-low) - ndtr(-high), ndtr(high) - ndtr(low))


def stationary_distribution(transition: np.ndarray) -> np.ndarray:
    """The π with πP = π for an irreducible chain whose rows sum to one.

    State reduction (Grassmann, Taksar and Heyman, 1985) never subtracts, so it stays accurate
    for the very persistent chains on which an eigenvector or a linear solve fails.
    """
    reduced = np.array(transition, dtype=float)
    n = len(reduced)
    if reduced.shape != (n, n) or (reduced < 0).any() or not np.allclose(reduced.sum(axis=1), 1):
        raise InputError("A transition matrix must be square, with rows of chances that sum to 1.")
    for last in range(n - 1, 0, -1):
        leaving = reduced[last, :last].sum()
        if leaving == 0:
            raise InputError(
                f"The Markov chain never moves from state {last} to a lower one, so it is not "
                "irreducible. Use more nodes, a narrower grid or less persistence."
            )
        reduced[:last, last] /= leaving
        reduced[:last, :last] += np.outer(reduced[:last, last], reduced[last, :last])
    weights = np.ones(n)
    for state in range(1, n):
        weights[state] = weights[:state] @ reduced[:state, state]
    return weights / weights.sum()
