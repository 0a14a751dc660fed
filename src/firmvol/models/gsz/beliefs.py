"""The inner loop of appendix B.3: the firm's problem under given forecasting rules."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np

from firmvol.errors import SolverError
from firmvol.models.gsz.credit import Outlook
from firmvol.models.gsz.firm import Plan, firm_value, make_plan
from firmvol.models.gsz.forecasting import N_SHOCKS, Rules
from firmvol.models.gsz.projection import Projection
from firmvol.models.gsz.shocks import drift
from firmvol.models.gsz.stationary import SteadyState
from firmvol.numerics.memory import require_memory

# Two Gauss-Hermite points for each shock, which integrate the quadratic in the state exactly.
QUADRATURE = np.array(list(product((-1.0, 1.0), repeat=N_SHOCKS)))
MAX_SWEEPS = 500


@dataclass(frozen=True)
class Beliefs:
    """Forecasting rules, and the value of a firm that trusts them.

    `coefficients[term, i, k, n]` describe (V − x)/w. Liquid assets x are left out because they
    move a great deal with p⁻, and their expectation needs no approximation.
    """

    steady: SteadyState
    rules: Rules
    coefficients: np.ndarray

    @cached_property
    def projection(self) -> Projection:
        return Projection(*self.rules.long_run(self.steady.parameters))

    def plan(self, state: np.ndarray) -> Plan:
        return self._plan(*self.look_ahead(state), self.coefficients)

    def look_ahead(self, state: np.ndarray) -> tuple[Outlook, np.ndarray]:
        """The outlook at an aggregate state, and the expected basis of next quarter's state."""
        economy, p = self.steady.economy, self.steady.parameters
        shocks = p.persistence * state[:N_SHOCKS] + drift(p) + p.innovation_sd * QUADRATURE
        stocks = np.tile(self.rules.next_stocks(state), (len(shocks), 1))
        states = np.hstack([shocks, stocks])
        wage = np.exp(self.rules.log_wage(states))

        payoffs = np.array([np.exp(shocks[:, 0]) * p.psi(wage), np.exp(shocks[:, 2])])
        payoffs[1] *= p.resale_price
        profitability, resale = np.average(payoffs, axis=1, weights=1 / wage)
        covariance = np.cov(payoffs, aweights=1 / wage, ddof=0)
        # Lenders also allow for the rule's error in forecasting the wage.
        wage_elasticity = p.labor_share / (1 - p.labor_share)
        covariance[0, 0] += (profitability * wage_elasticity) ** 2 * self.rules.wage_variance

        draws, discount = economy.chain.draws(np.exp(state[1])), p.beta * np.mean(1 / wage)
        outlook = Outlook(draws, discount, profitability, resale, covariance)
        return outlook, self.projection.basis(states).mean(axis=0)

    def solved(self, tolerance: float) -> "Beliefs":
        """Iterate on eq. 23 at the projection's nodes.

        The iteration stops when no two firms at one node differ in their change in value by
        more than `tolerance`. A change common to them all affects no choice.
        """
        economy, nodes = self.steady.economy, self.projection.nodes
        futures = [self.look_ahead(node) for node in nodes]
        prices = [economy.prices(node, np.exp(self.rules.log_wage(node))) for node in nodes]
        coefficients = self.coefficients
        for _ in range(MAX_SWEEPS):
            values = [
                firm_value(economy, self._plan(*future, coefficients), today)
                - economy.liquid_assets(today.resale) / today.wage
                for future, today in zip(futures, prices, strict=True)
            ]
            previous, coefficients = coefficients, self.projection.fit(np.array(values))
            change = self.projection.evaluate(coefficients - previous, nodes)
            if np.ptp(change, axis=(1, 2, 3)).max() < tolerance:
                return replace(self, coefficients=coefficients)
        raise SolverError("The firm's value under aggregate risk did not converge. Lower the ω's.")

    def revised(self, steady: SteadyState, rules: Rules) -> "Beliefs":
        """New rules, with today's value function carried over to their nodes as a first guess."""
        if steady.economy.shape != self.steady.economy.shape:
            return steady_beliefs(steady, rules)
        projection = Projection(*rules.long_run(steady.parameters))
        values = self.projection.evaluate(self.coefficients, projection.nodes)
        return Beliefs(steady, rules, projection.fit(values))

    def _plan(self, outlook: Outlook, basis: np.ndarray, coefficients: np.ndarray) -> Plan:
        economy = self.steady.economy
        liquid = economy.liquid_assets(outlook.resale) * outlook.discount / economy.parameters.beta
        return make_plan(economy, outlook, np.tensordot(basis, coefficients, axes=1) + liquid)


def steady_beliefs(steady: SteadyState, rules: Rules) -> Beliefs:
    """A first guess, in which (V − x)/w has its steady-state value at every aggregate state."""
    projection = Projection(*rules.long_run(steady.parameters))
    size = 5 * len(projection.nodes) * steady.value.nbytes
    require_memory(size, "The value function", "Lower capital_density or raise worth_step.")
    value = steady.value - steady.economy.liquid_assets(steady.parameters.resale_price)
    return Beliefs(steady, rules, projection.fit(np.array([value] * len(projection.nodes))))
