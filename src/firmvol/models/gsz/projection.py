"""A function of the aggregate state, as a quadratic fitted where the economy is likely to be.

Debt is nearly a combination of p⁻ and K, so the corners of a box in the state are absurd and a
fit on one diverges. The nodes lie instead along the Cholesky axes of the state's covariance.
"""

from itertools import product

import numpy as np

RADIUS = 1.5  # standard deviations
LEAST_VARIANCE = 1e-6  # keeps the nodes apart along axes on which the state hardly moves


class Projection:
    def __init__(self, mean: np.ndarray, covariance: np.ndarray) -> None:
        size = len(mean)
        axes = np.linalg.cholesky(covariance + LEAST_VARIANCE * np.eye(size))
        self._mean, self._standardise = mean, np.linalg.inv(axes).T
        self._pairs = np.triu_indices(size + 1)
        steps = [step for step in product((0, -1, 1), repeat=size) if np.count_nonzero(step) <= 2]
        self.nodes = mean + RADIUS * np.array(steps) @ axes.T
        self._least_squares = np.linalg.pinv(self.basis(self.nodes))

    def basis(self, states: np.ndarray) -> np.ndarray:
        """[state, term]: every product of up to two coordinates."""
        linear = np.column_stack([np.ones(len(states)), (states - self._mean) @ self._standardise])
        return linear[:, self._pairs[0]] * linear[:, self._pairs[1]]

    def fit(self, values: np.ndarray) -> np.ndarray:
        """Coefficients [term, ...] for `values[node, ...]`."""
        return np.tensordot(self._least_squares, values, axes=1)

    def evaluate(self, coefficients: np.ndarray, states: np.ndarray) -> np.ndarray:
        return np.tensordot(self.basis(states), coefficients, axes=1)
