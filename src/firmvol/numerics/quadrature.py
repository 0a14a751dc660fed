"""Composite Gauss-Legendre rules."""

import numpy as np

NODES_PER_PANEL = 8


def graded_rule(end: float, first_width: float, width: float) -> tuple[np.ndarray, np.ndarray]:
    """Nodes and weights from zero to at least `end`, for an integrand that is steep near zero.

    Panels double from `first_width` until they are `width` wide.
    """
    edges = [0.0]
    while edges[-1] < end:
        edges.append(edges[-1] + min(max(first_width, edges[-1]), width))
    nodes, weights = np.polynomial.legendre.leggauss(NODES_PER_PANEL)
    starts, halves = np.array(edges[:-1])[:, None], np.diff(edges)[:, None] / 2
    return (starts + halves * (nodes + 1)).ravel(), (halves * weights).ravel()
