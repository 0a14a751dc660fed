"""Group codes, and covariances clustered in one or more ways."""

from itertools import combinations

import numpy as np
import pandas as pd
from scipy import sparse


def interacted(groups: list[np.ndarray]) -> np.ndarray:
    """Codes from 0 for each combination of the groups' codes that occurs."""
    combined = groups[0]
    for codes in groups[1:]:
        combined = pd.factorize(combined * (codes.max() + 1) + codes)[0]
    return combined


def members(codes: np.ndarray, values: np.ndarray) -> sparse.csr_array:
    """[level, row]: each row's value, in the line of its level."""
    starts = np.arange(len(codes) + 1, dtype=np.int32)
    shape = int(codes.max()) + 1, len(codes)
    return sparse.csc_array((values, codes.astype(np.int32), starts), shape).tocsr()


def level_sums(codes: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """[column, level]: each column's sum over the rows of each level."""
    return np.array([np.bincount(codes, column) for column in columns.T])


def is_nested(codes: np.ndarray, clusters: np.ndarray) -> bool:
    """Whether each level lies within a single cluster; both are codes from 0, all in use."""
    if codes is clusters:
        return True
    if codes.max() < clusters.max():
        return False
    home = np.empty(codes.max() + 1, dtype=clusters.dtype)
    home[codes] = clusters
    return bool((home[codes] == clusters).all())


def singletons(groups: list[np.ndarray]) -> np.ndarray:
    """Rows that an effect fits exactly, being alone in a level once other such rows are gone."""
    alone = np.zeros(len(groups[0]), dtype=bool)
    while True:
        found = alone.sum()
        for codes in groups:
            counts = np.bincount(codes, ~alone) if alone.any() else np.bincount(codes)
            if (counts == 1).any():
                alone |= (counts == 1)[codes]
        if alone.sum() == found:
            return alone


def clustered_meat(scores: np.ndarray, clusters: list[np.ndarray]) -> np.ndarray:
    """Cameron, Gelbach and Miller's sum: for two ways, V(a) + V(b) - V(a and b)."""
    meat = np.zeros((scores.shape[1], scores.shape[1]))
    for ways in range(1, len(clusters) + 1):
        for subset in combinations(clusters, ways):
            codes = interacted(list(subset))
            one_row_each = codes.max() + 1 == len(codes)
            totals = scores.T if one_row_each else level_sums(codes, scores)
            meat += (-1) ** (ways + 1) * (totals @ totals.T)
    return meat


def without_negative_eigenvalues(covariance: np.ndarray, scale: np.ndarray) -> np.ndarray | None:
    """The repaired covariance, or None if it needs no repair. `scale` removes the units."""
    units = np.outer(scale, scale)
    values, vectors = np.linalg.eigh(covariance * units)
    if values[0] >= -1e-12 * abs(values[-1]):
        return None
    return (vectors * np.maximum(values, 0)) @ vectors.T / units
