"""The three regressions of Olley and Pakes (1996), on arrays.

Each takes a weight for every row, so that a bootstrap draw is a count of how often each firm
was drawn. Equation numbers are those of Liu (2018).
"""

from itertools import product
from math import comb

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import log_ndtr

from firmvol.errors import InputError, SolverError
from firmvol.estimators.collinearity import independent_columns

CANDIDATES = 0.3 + 0.5 * np.sinh(np.linspace(-5, 5, 301))
"""Capital elasticities to try: 0.02 apart between 0 and 0.6, and reaching far beyond."""
NEWTON_STEPS = 100


def exponents(variables: int, degree: int) -> list[tuple[int, ...]]:
    """The powers in a complete polynomial, starting with the constant."""
    every = product(range(degree + 1), repeat=variables)
    return sorted((powers for powers in every if sum(powers) <= degree), key=sum)


def polynomial(variables: list[np.ndarray], degree: int) -> np.ndarray:
    """The terms of a complete polynomial, [term, row], in the order of `exponents`."""
    listed = exponents(len(variables), degree)
    terms = np.ones((len(listed), len(variables[0])))
    for place, powers in enumerate(listed[1:], start=1):
        raised = int(np.argmax(powers))
        lower = tuple(power - (v == raised) for v, power in enumerate(powers))
        terms[place] = terms[listed.index(lower)] * variables[raised]
    return terms


def standardised(values: np.ndarray) -> np.ndarray:
    """Spans the same polynomials as `values`, without their rounding errors."""
    return (values - values.mean()) / (values.std() or 1.0)


def time_terms(periods: np.ndarray, kind: str | None) -> np.ndarray:
    """The controls for time, [term, row]: none, a "trend", or "effects" for all but one period."""
    if kind == "effects":
        return (periods == np.unique(periods)[1:, None]).astype(float)
    return standardised(periods)[None] if kind == "trend" else np.empty((0, len(periods)))


def first_stage(
    output: np.ndarray, free: np.ndarray, terms: np.ndarray, time: np.ndarray, weights: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The free inputs' elasticities, phi and eta, from y = beta_l l + phi(k, i) + eta (38).

    phi is net of the controls for `time`.
    """
    centre = free.mean(axis=1)
    regressors = np.vstack([terms, time, free - centre[:, None]])
    weighted = regressors * weights
    gram = weighted @ regressors.T
    kept = independent_columns(gram, np.diag(gram))
    if not set(range(len(regressors) - len(free), len(regressors))) <= set(kept):
        raise InputError(
            "A free input is collinear with the others and the polynomial in capital and the "
            "proxy, so it has no elasticity. Leave it out, lower `degrees`, or use more rows."
        )
    coefficients = np.zeros(len(regressors))
    coefficients[kept] = np.linalg.solve(gram[np.ix_(kept, kept)], (weighted @ output)[kept])
    elasticities = coefficients[len(regressors) - len(free) :]
    phi = coefficients[: len(terms)] @ terms - elasticities @ centre
    return elasticities, phi, output - coefficients @ regressors


def survival_index(
    survives: np.ndarray, terms: np.ndarray, weights: np.ndarray, start: np.ndarray
) -> np.ndarray:
    """A probit's fitted index, by Newton's method; statsmodels' is too slow to bootstrap.

    `start` is an index that the terms span, such as zero or that of a similar sample.
    """
    sign, index = np.where(survives, 1.0, -1.0), start.copy()
    for _ in range(NEWTON_STEPS):
        margin = sign * index
        mills = np.exp(-0.5 * margin**2 - log_ndtr(margin)) / np.sqrt(2 * np.pi)
        score = terms @ (weights * sign * mills)
        information = (terms * (weights * mills * (mills + margin))) @ terms.T
        step = np.linalg.lstsq(information, score, rcond=1e-13)[0]
        index += step @ terms
        # The likelihood settles even where the terms predict exit perfectly and the step does not.
        if score @ step < 1e-10 * weights.sum():
            return index
    raise SolverError("The survival probit did not converge. Lower its degree, or leave it out.")


class LastStage:
    """The residual sum of squares of (41) as a function of beta_k.

    It regresses y' - beta_l l' - beta_k k' on a polynomial in omega = phi - beta_k k and the
    chance of survival. That polynomial is a combination of fixed terms in phi, k and the chance,
    so the rows are read once, and each trial of beta_k costs only a small linear solve. The
    controls for `time` are partialled out of all the terms.
    """

    def __init__(
        self,
        next_net_output: np.ndarray,
        next_capital: np.ndarray,
        phi: np.ndarray,
        capital: np.ndarray,
        chance: np.ndarray | None,
        degree: int,
        time: np.ndarray,
        weights: np.ndarray,
    ) -> None:
        # phi and k are nearly collinear, so the terms use the part of phi that k does not explain.
        k = capital - capital.mean()
        self._slope = k @ phi / (k @ k)
        own = phi - phi.mean() - self._slope * k
        variables = [own, k] if chance is None else [own, k, standardised(chance)]
        outcomes = [column - column.mean() for column in (next_net_output, next_capital)]
        columns = np.vstack([polynomial(variables, degree), *outcomes])
        self._gram = (columns * weights) @ columns.T
        if len(time):
            overlap = (time * weights) @ columns.T
            self._gram -= overlap.T @ np.linalg.lstsq((time * weights) @ time.T, overlap)[0]
        self._terms = exponents(len(variables), degree)
        self._regressors = exponents(len(variables) - 1, degree)

    def squared_residuals(self, beta_k: np.ndarray) -> np.ndarray:
        loadings = self._loadings(beta_k)
        gram = loadings @ self._gram @ loadings.mT
        scale = np.sqrt(np.einsum("bii->bi", gram)[:, :-1]).clip(min=1e-150)
        correlation = gram[:, :-1, :-1] / (scale[:, :, None] * scale[:, None, :])
        with_outcome = gram[:, :-1, -1] / scale
        inverse = np.linalg.pinv(correlation, rcond=1e-12, hermitian=True)
        return gram[:, -1, -1] - np.einsum("bi,bij,bj->b", with_outcome, inverse, with_outcome)

    def minimiser(self) -> float:
        """A grid search first, because the criterion can have several local minima."""
        best = int(self.squared_residuals(CANDIDATES).argmin())
        if best in (0, len(CANDIDATES) - 1):
            raise SolverError(
                "The last stage has no minimum at any plausible elasticity of capital. "
                "Check that all variables are in logs and that capital varies within firms."
            )
        refined = minimize_scalar(
            lambda beta_k: self.squared_residuals(np.array([beta_k]))[0],
            bounds=(CANDIDATES[best - 1], CANDIDATES[best + 1]),
            options={"xatol": 1e-8},
        )
        return float(refined.x)

    def _loadings(self, beta_k: np.ndarray) -> np.ndarray:
        """The regressors, then the outcome, on the fixed columns: [trial, variable, column]."""
        loadings = np.zeros((len(beta_k), len(self._regressors) + 1, len(self._gram)))
        for row, (power, *of_chance) in enumerate(self._regressors):
            for of_k in range(power + 1):  # the binomial expansion of omega^power
                column = self._terms.index((power - of_k, of_k, *of_chance))
                loadings[:, row, column] = comb(power, of_k) * (self._slope - beta_k) ** of_k
        loadings[:, -1, -2], loadings[:, -1, -1] = 1, -beta_k
        return loadings
