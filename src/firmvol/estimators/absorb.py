"""Remove fixed effects and group trends from columns without building dummies densely.

The effect with the most levels, or the one with trends, is projected out exactly. The others
then solve their own small normal equations: directly, or by conjugate gradients if there are many.
"""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from scipy import sparse
from scipy.linalg import cho_solve, lapack
from scipy.sparse.csgraph import connected_components

from firmvol.errors import SolverError

MOST_LEVELS_SOLVED_DIRECTLY = 1000
_MOST_CELLS_MADE_DENSE = 50_000_000
Matrix: TypeAlias = np.ndarray | sparse.csr_array


@dataclass(frozen=True)
class Absorbed:
    residuals: np.ndarray
    effects: list[np.ndarray]
    """For each effect after the first, its [level, column] coefficients, up to a normalisation."""
    rank: int
    """Of all dummies and trends. With over two effects of many levels, an upper bound."""
    n_trends: int


def absorb(columns: np.ndarray, groups: list[np.ndarray], time: np.ndarray | None) -> Absorbed:
    """`groups` are codes from 0; with `time` from 0, each level of the first also has a trend."""
    basis, n_trends = _orthonormal_basis(groups[0], time)
    rank = int(groups[0].max()) + 1 + n_trends
    within = np.empty(columns.shape, order="F")
    for column, result in zip(columns.T, within.T, strict=True):
        np.subtract(column, basis @ (basis.T @ column), out=result)
    if len(groups) == 1:
        return Absorbed(within, [], rank, n_trends)

    dummies = indicators(groups[1:])
    overlap = _compact(_cross_products(basis, dummies))
    right = np.column_stack([dummies.T @ column for column in within.T])
    if dummies.shape[1] <= MOST_LEVELS_SOLVED_DIRECTLY:
        effects, added_rank = _solve_directly(dummies, overlap, right)
    else:
        effects = _conjugate_gradients(dummies, overlap, right, within)
        added_rank = pairwise_rank(groups) - (rank - n_trends)
    for column, values, projected in zip(within.T, effects.T, (overlap @ effects).T, strict=True):
        column -= dummies @ values
        column += basis @ projected
    ends = np.cumsum([codes.max() + 1 for codes in groups[1:]])
    return Absorbed(within, np.split(effects, ends[:-1]), rank + added_rank, n_trends)


def indicators(groups: list[np.ndarray], values: np.ndarray | None = None) -> sparse.csr_array:
    """One column for each level of each group, holding ones or `values` [row, group]."""
    starts = np.cumsum([0, *(codes.max() + 1 for codes in groups)])
    places = np.stack(groups, axis=1, dtype=np.int32)
    for column, start in zip(places.T[1:], starts[1:].tolist(), strict=False):
        column += start
    entries = np.ones(places.size) if values is None else values.ravel()
    rows = np.arange(0, places.size + 1, len(groups), dtype=np.int32)
    return sparse.csr_array((entries, places.ravel(), rows), shape=(len(groups[0]), starts[-1]))


def _cross_products(left: sparse.csr_array, dummies: sparse.csr_array) -> sparse.coo_array:
    """left' dummies for two matrices from `indicators`, as a list of terms that is never sorted."""
    n_rows = left.shape[0]
    per_row = dummies.nnz // n_rows
    rows, terms = left.indices, left.data
    if per_row > 1:
        rows, terms = rows.repeat(per_row), terms.repeat(per_row)
    columns = np.tile(dummies.indices.reshape(n_rows, -1), left.nnz // n_rows).ravel()
    return sparse.coo_array((terms, (rows, columns)), shape=(left.shape[1], dummies.shape[1]))


def _compact(terms: sparse.coo_array) -> Matrix:
    """The terms added up, densely if they fill much of the matrix, as firms by periods do."""
    cells = terms.shape[0] * terms.shape[1]
    return terms.toarray() if cells < min(_MOST_CELLS_MADE_DENSE, 10 * terms.nnz) else terms.tocsr()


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


def _orthonormal_basis(codes: np.ndarray, time: np.ndarray | None) -> tuple[sparse.csr_array, int]:
    counts = np.bincount(codes)
    level = (counts**-0.5)[codes]
    if time is None:
        return indicators([codes], level), 0
    slope = time - (np.bincount(codes, time) / counts)[codes]
    spread = np.bincount(codes, slope**2)
    # A group seen at one date has no trend.
    has_trend = spread > 1e-20 * counts * time.max() ** 2
    slope *= (has_trend / np.sqrt(np.where(has_trend, spread, 1)))[codes]
    return indicators([codes, codes], np.column_stack([level, slope])), int(has_trend.sum())


def _solve_directly(
    dummies: sparse.csr_array, overlap: Matrix, right: np.ndarray
) -> tuple[np.ndarray, int]:
    """Pivoted Cholesky factorisation finds the redundant levels, whose effects are set to zero."""
    gram = _cross_products(dummies, dummies).toarray()
    scale = np.sqrt(np.diag(gram))
    normal = (gram - overlap.T @ overlap) / np.outer(scale, scale)
    effects = np.zeros_like(right)
    if normal.diagonal().max() < 1e-10:
        return effects, 0
    factor, pivots, rank, _ = lapack.dpstrf(normal, tol=1e-10)
    kept = pivots[:rank] - 1
    solution = cho_solve((factor[:rank, :rank], False), right[kept] / scale[kept, None])
    effects[kept] = solution / scale[kept, None]
    return effects, int(rank)


def _conjugate_gradients(
    dummies: sparse.csr_array, overlap: Matrix, right: np.ndarray, columns: np.ndarray
) -> np.ndarray:
    """All columns at once, which scipy's solver cannot do, with level counts as preconditioner."""
    gram = _cross_products(dummies, dummies).tocsr()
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
