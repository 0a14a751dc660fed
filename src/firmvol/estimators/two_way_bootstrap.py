"""Two-way fixed effects refitted exactly on many resamples of firms at once.

A firm drawn twice counts twice, and its own effect is the same in every draw. So each firm's share
of the normal equations is computed once, and a draw only adds the shares up and solves for the
time effects.
"""

import numpy as np
import pandas as pd

_RIDGE = 1e-9


def firm_weights(n_firms: int, draws: int, rng: np.random.Generator) -> np.ndarray:
    """[draw, firm]: how often each firm is drawn, with replacement."""
    return rng.multinomial(n_firms, np.full(n_firms, 1 / n_firms), draws).astype(float)


def within_cross_products(
    columns: np.ndarray, firms: np.ndarray, periods: np.ndarray, weights: np.ndarray
) -> np.ndarray:
    """[draw, column, column] cross products, net of firm and period effects.

    `firms` are positions in the rows of `weights`; a firm has at most one row in a period.
    """
    firm, present = pd.factorize(firms)
    period, dates = pd.factorize(periods)
    n_periods = len(dates)
    rows = np.zeros((len(present), n_periods, n_periods + columns.shape[1]))
    rows[firm, period, period] = 1
    rows[firm, period, n_periods:] = columns
    means = rows.sum(axis=1) / np.bincount(firm)[:, None]
    rows[firm, period] -= means[firm]

    shares = rows.transpose(0, 2, 1) @ rows
    gram = np.tensordot(weights[:, present], shares, axes=1)
    # Some period effects are redundant; a ridge this small picks one solution and moves no slope.
    np.einsum("dii->di", gram)[:] += _RIDGE
    # The corner of the Cholesky factor is that of the cross products net of the period effects.
    corner = np.linalg.cholesky(gram)[:, n_periods:, n_periods:]
    return corner @ corner.transpose(0, 2, 1) - _RIDGE * np.eye(columns.shape[1])
