"""Random paths that several parts of the economy use."""

import numpy as np


def ar1(innovations: np.ndarray, persistence: float) -> np.ndarray:
    """x(t) = persistence x(t-1) + innovation(t) along the last axis, from its stationary spread."""
    path = innovations.astype(float)
    path[..., 0] /= np.sqrt(1 - persistence**2)
    for t in range(1, path.shape[-1]):
        path[..., t] += persistence * path[..., t - 1]
    return path


def previous(path: np.ndarray) -> np.ndarray:
    """The path one period earlier; the first period repeats itself."""
    return np.concatenate([path[..., :1], path[..., :-1]], axis=-1)


def by_year(quarterly: np.ndarray) -> np.ndarray:
    """[firm, quarter] as [firm, year, quarter of the year]."""
    return quarterly.reshape(len(quarterly), -1, 4)


def by_quarter(annual: np.ndarray) -> np.ndarray:
    """[firm, year] as [firm, quarter], each year's value repeated."""
    return annual.repeat(4, axis=-1)
