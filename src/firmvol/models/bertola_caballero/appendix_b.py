"""The paper's own solution for the moving cross-section, kept as a cross-check."""

import numpy as np

from firmvol.errors import InputError
from firmvol.models.bertola_caballero.cross_section import Grid, stationary_density
from firmvol.numerics.quadrature import graded_rule


def advance_by_appendix_b(
    density: np.ndarray, grid: Grid, desired: float, sigma: float
) -> np.ndarray:
    """The density a year later by (B12) and (B13), with xi = +2 Gamma* / sigma_I^2."""
    if desired <= 0:
        raise InputError(
            f"Appendix B needs positive desired investment, not {desired:.4f}: there is no "
            "stationary density to expand around. Use the exact method."
        )
    s, xi = grid.gaps, 2 * desired / sigma**2
    beta, weights = graded_rule(7 / sigma, first_width=xi / 4, width=3 / s[-1])
    phase = np.outer(beta, s)
    modes = np.cos(phase) - (xi / (2 * beta))[:, None] * np.sin(phase)
    tilt = np.exp(xi * s / 2)
    amplitude = (
        2 / (np.pi * (1 + xi**2 / (4 * beta**2))) * (modes @ (grid.weights * density * tilt))
    )
    decay = np.exp(-(sigma**2) * (beta**2 + xi**2 / 4) / 2)
    return stationary_density(s, desired, sigma) + (weights * amplitude * decay) @ modes / tilt
