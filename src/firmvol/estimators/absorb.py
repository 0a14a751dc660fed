"""Remove fixed effects and group trends from columns without building dummies densely.

The effect with the most levels, or the one with trends, is projected out exactly. The others
then solve their own small normal equations: directly, or by conjugate gradients if there are many.
"""

from dataclasses import dataclass
from itertools import accumulate, product

import numpy as np
from scipy import sparse
from scipy.linalg import cho_solve, lapack
from scipy.sparse.csgraph import connected_components

from firmvol.errors import SolverError
from firmvol.estimators.clusters import level_sums, members

MOST_LEVELS_SOLVED_DIRECTLY = 1000
# Rows multiplied densely at once: enough to spread Python's overhead, few enough to be alike.
_BLOCK = 500
# Spans of entry dates within which firms are ordered by how long they stay.
_COHORTS = 6


@dataclass(frozen=True)
class Absorbed:
    effects: list[np.ndarray]
    """For each effect, its [level, column] coefficients, up to a normalisation."""
    rank: int
    """Of all dummies and trends. With over two effects of many levels, an upper bound."""
    n_trends: int


def absorb(columns: np.ndarray, groups: list[np.ndarray], time: np.ndarray | None) -> Absorbed:
    """Overwrite `columns` with their residuals.

    `groups` are codes from 0. With `time` from 0, each level of the first also has a trend.

    With B the first effect's orthonormal basis and D the others' dummies, the overlap is O = B D.
    D's coefficients solve (D'D - O'O) e = D'x - O'B x, and B's are then B x - O e.
    """
    basis, n_trends = _orthonormal_basis(groups[0], time)
    rank = basis[0].shape[0] + n_trends
    loadings = [_times(term, columns) for term in basis]
    others: list[np.ndarray] = []
    if len(groups) > 1:
        overlaps = _overlaps(basis, groups[1:])
        effects, added_rank = _other_effects(columns, groups, overlaps, loadings)
        rank += added_rank
        others = np.split(effects, _starts(groups[1:])[1:-1])
        for codes, coefficients in zip(groups[1:], others, strict=True):
            for column, values in zip(columns.T, coefficients.T, strict=True):
                column -= values[codes]
        for overlap, loading in zip(overlaps, loadings, strict=True):
            _subtract(loading, overlap, effects)
    for term, loading in zip(basis, loadings, strict=True):
        _subtract(columns, term.T, loading)
    first = loadings[0] / np.sqrt(np.diff(basis[0].indptr))[:, None]
    return Absorbed([first, *others], rank, n_trends)


def _other_effects(
    columns: np.ndarray,
    groups: list[np.ndarray],
    overlaps: list[sparse.csr_array],
    loadings: list[np.ndarray],
) -> tuple[np.ndarray, int]:
    """The coefficients e of all effects after the first, and the rank that they add."""
    gram = _gram(groups[1:])
    right = np.vstack([level_sums(codes, columns).T for codes in groups[1:]])
    for overlap, loading in zip(overlaps, loadings, strict=True):
        _subtract(right, overlap.T, loading)
    if len(right) <= MOST_LEVELS_SOLVED_DIRECTLY:
        return _solve_directly(gram.toarray(), overlaps, right)
    added_rank = pairwise_rank(groups) - len(loadings[0])
    return _conjugate_gradients(gram, overlaps, right, columns), added_rank


def _times(matrix: sparse.sparray, columns: np.ndarray) -> np.ndarray:
    """A column at a time, since scipy would first copy them all into row order."""
    return np.column_stack([matrix @ column for column in columns.T])


def _subtract(columns: np.ndarray, matrix: sparse.sparray, coefficients: np.ndarray) -> None:
    for column, values in zip(columns.T, coefficients.T, strict=True):
        column -= matrix @ values


def _starts(groups: list[np.ndarray]) -> list[int]:
    """Where each group's dummies start when they stand side by side, and where they all end."""
    return list(accumulate((int(codes.max()) + 1 for codes in groups), initial=0))


def pairwise_rank(groups: list[np.ndarray]) -> int:
    """The dummies' rank as reghdfe counts it: exact for two effects, an upper bound for more."""
    rank = 0
    for position, codes in enumerate(groups):
        redundant = (_components(earlier, codes) for earlier in groups[:position])
        rank += int(codes.max()) + 1 - max(redundant, default=0)
    return rank


def _components(first: np.ndarray, second: np.ndarray) -> int:
    """Sets of levels that no row links to each other; each makes one dummy redundant."""
    size = first.max() + second.max() + 2
    links = (np.ones(len(first), dtype=bool), (first, second + first.max() + 1))
    return connected_components(sparse.coo_array(links, shape=(size, size)), directed=False)[0]


def _orthonormal_basis(
    codes: np.ndarray, time: np.ndarray | None
) -> tuple[list[sparse.csr_array], int]:
    """A [level, row] matrix for the levels' constants and one for their trends; the trend count."""
    level = members(codes, np.ones(len(codes), dtype=bool))
    counts, starts = np.diff(level.indptr), level.indptr[:-1]
    level.data = (counts**-0.5).repeat(counts)
    if time is None:
        return [level], 0
    slope = time[level.indices]
    slope -= (np.add.reduceat(slope, starts) / counts).repeat(counts)
    spread = np.add.reduceat(slope**2, starts)
    # A group seen at one date has no trend.
    has_trend = spread > 1e-20 * counts * time.max() ** 2
    slope *= (has_trend / np.sqrt(np.where(has_trend, spread, 1))).repeat(counts)
    trend = sparse.csr_array((slope, level.indices, level.indptr), shape=level.shape)
    return [level, trend], int(has_trend.sum())


def _overlaps(basis: list[sparse.csr_array], groups: list[np.ndarray]) -> list[sparse.csr_array]:
    """Each term times the dummies, with entries left unsorted and repeated ones not added up."""
    *starts, width = _starts(groups)
    places = np.empty((len(groups[0]), len(groups)), dtype=np.int32)
    for column, codes, start in zip(places.T, groups, starts, strict=True):
        np.add(codes[basis[0].indices], start, out=column)
    pattern, shape = (places.ravel(), len(groups) * basis[0].indptr), (basis[0].shape[0], width)
    entries = [np.broadcast_to(term.data[:, None], places.shape).ravel() for term in basis]
    return [sparse.csr_array((values, *pattern), shape) for values in entries]


def _gram(groups: list[np.ndarray]) -> sparse.coo_array:
    """D'D: the number of rows that each pair of levels shares."""

    def shared(a: np.ndarray, b: np.ndarray) -> sparse.sparray:
        if a is b:
            return sparse.diags_array(np.bincount(a), dtype=float)
        return sparse.coo_array((np.ones(len(a)), (a, b)))

    return sparse.block_array([[shared(a, b) for b in groups] for a in groups], format="coo")


def _cross_product(overlaps: list[sparse.csr_array]) -> np.ndarray:
    """The sum of overlap' overlap, for matrices with their entries in the same places.

    Firms that enter at about the same time and stay about as long share most of their periods, so
    each block of such firms is multiplied densely, over those periods alone.
    """
    pattern = overlaps[0]
    n_levels, width = pattern.shape
    if 20 * pattern.nnz < n_levels * width:
        return np.sum([(overlap.T @ overlap).toarray() for overlap in overlaps], axis=0)
    entry = np.minimum.reduceat(pattern.indices, pattern.indptr[:-1])
    alike = np.lexsort((np.diff(pattern.indptr), _COHORTS * entry // width))
    total = np.zeros((width, width))
    for overlap, start in product(overlaps, range(0, n_levels, _BLOCK)):
        block = overlap[alike[start : start + _BLOCK]]
        span = slice(block.indices.min(), block.indices.max() + 1)
        dense = block.toarray()[:, span]
        total[span, span] += dense.T @ dense
    return total


def _solve_directly(
    gram: np.ndarray, overlaps: list[sparse.csr_array], right: np.ndarray
) -> tuple[np.ndarray, int]:
    """Pivoted Cholesky factorisation finds the redundant levels, whose effects are set to zero."""
    scale = np.sqrt(np.diag(gram))
    normal = (gram - _cross_product(overlaps)) / np.outer(scale, scale)
    effects = np.zeros_like(right)
    if normal.diagonal().max() < 1e-10:
        return effects, 0
    factor, pivots, rank, _ = lapack.dpstrf(normal, tol=1e-10)
    kept = pivots[:rank] - 1
    solution = cho_solve((factor[:rank, :rank], False), right[kept] / scale[kept, None])
    effects[kept] = solution / scale[kept, None]
    return effects, int(rank)


def _conjugate_gradients(
    gram: sparse.sparray,
    overlaps: list[sparse.csr_array],
    right: np.ndarray,
    columns: np.ndarray,
) -> np.ndarray:
    """All columns at once, which scipy's solver cannot do, with level counts as preconditioner."""
    gram, overlap = gram.tocsr(), sparse.vstack(overlaps, format="csr")
    overlap.sum_duplicates()
    counts = gram.diagonal()[:, None]
    effects, residual = np.zeros_like(right), right.copy()
    direction = residual / counts
    error = (residual * direction).sum(axis=0)
    tolerance = 1e-24 * np.einsum("ij,ij->j", columns, columns)
    for _ in range(10 * len(right)):
        active = error > tolerance
        if not active.any():
            return effects
        image = gram @ direction - overlap.T @ (overlap @ direction)
        step = active * error / np.where(active, (direction * image).sum(axis=0), 1)
        effects += step * direction
        residual -= step * image
        previous, error = error, (residual**2 / counts).sum(axis=0)
        direction = residual / counts + active * error / np.where(active, previous, 1) * direction
    raise SolverError("The fixed effects did not converge. Absorb fewer or coarser effects.")
