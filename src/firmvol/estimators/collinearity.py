"""Tell regressors that others span from those that are merely close, as a year's powers are."""

import numpy as np
from scipy.linalg import solve_triangular

_TOLERANCE = 1e-11
# Whole numbers carry no rounding error, so far less of their own variation is still real.
_TOLERANCE_OF_WHOLE_NUMBERS = 1e-20
# Below this share of its sum of squares, cross products lose too many of a column's digits.
_WELL_CONDITIONED = 1e-7


def independent_columns(
    gram: np.ndarray, scale: np.ndarray, tolerance: float = _TOLERANCE
) -> list[int]:
    """Columns that earlier ones do not span, from their cross products.

    A column is dropped if less than `tolerance` of its sum of squares `scale` is its own.
    """
    kept: list[int] = []
    factor = np.zeros_like(gram)
    for column in range(len(gram)):
        n = len(kept)
        overlap = solve_triangular(factor[:n, :n], gram[kept, column], lower=True)
        own = gram[column, column] - overlap @ overlap
        if own > tolerance * scale[column] > 0:
            factor[n, :n], factor[n, n] = overlap, np.sqrt(own)
            kept.append(column)
    return kept


def is_well_conditioned(gram: np.ndarray, scale: np.ndarray) -> bool:
    """Whether the cross products suffice to keep every column and to solve for it accurately."""
    floor = np.maximum(_WELL_CONDITIONED * np.diag(gram), _TOLERANCE * scale)
    return len(independent_columns(gram, floor, 1)) == len(gram)


def orthonormalising(
    columns: np.ndarray, scale: np.ndarray, is_whole: np.ndarray
) -> tuple[list[int], np.ndarray]:
    """The independent columns, and the T that makes `columns[:, kept] @ T` orthonormal.

    A QR factorisation keeps twice the digits that cross products do, and takes longer.
    """
    small = np.asarray(np.linalg.qr(columns, mode="r"))
    floor = scale * np.where(is_whole, _TOLERANCE_OF_WHOLE_NUMBERS, _TOLERANCE)
    kept, basis = [], np.empty((len(small), 0))
    for position, own in enumerate(small.T):
        for _ in range(2):
            own = own - basis @ (basis.T @ own)
        if own @ own > floor[position] > 0:
            basis = np.column_stack([basis, own / np.linalg.norm(own)])
            kept.append(position)
    return kept, solve_triangular(basis.T @ small[:, kept], np.eye(len(kept)))
