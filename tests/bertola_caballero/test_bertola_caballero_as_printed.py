"""What the equations that we correct give as printed. The scorecard's misprints have the rest."""

from dataclasses import replace

import numpy as np
import pytest

from firmvol.models.bertola_caballero import Parameters, investment_rule
from firmvol.models.bertola_caballero.cross_section import grid_for, stationary_density
from firmvol.numerics.quadrature import graded_rule

P, SIGMA, DESIRED = Parameters(), 0.6, 0.16
XI = 2 * DESIRED / SIGMA**2


def test_condition_9_as_printed_admits_revenue_that_outgrows_the_discount_rate():
    p = replace(P, variance=0.9, price_share=0, allow_infinite_value=True)
    as_printed = (p.theta1 - p.alpha * p.theta2) / (1 - p.alpha) - p.alpha * p.sigma**2 / 2
    shocks, weights = np.polynomial.hermite_e.hermegauss(30)
    z = np.exp(p.theta1 - p.variance / 2 + np.sqrt(p.variance) * shocks)
    capital = (z / np.exp(p.theta2)) ** (1 / (1 - p.alpha))
    growth = np.log(np.average(capital**p.alpha * z, weights=weights))
    assert growth == pytest.approx(p.revenue_growth)
    assert as_printed < p.r < growth


def test_the_variance_of_section_4_as_printed_is_zero_although_z_over_p_varies():
    of_z, of_p = np.array([1, 0.3]), np.array([0.3, 1])  # figure 4's vectors at β = 1
    growth = np.random.default_rng(0).standard_normal((20_000, 2)) @ (of_z - of_p)
    assert growth.var() == pytest.approx((of_z - of_p) @ (of_z - of_p), rel=0.03)
    assert (of_z - of_p) @ (of_z + of_p) == pytest.approx(0)


def test_the_line_after_a9_as_printed_doubles_the_excess_return_of_equation_11():
    rule = investment_rule(P)
    from_a9 = rule.root / (rule.root - 1) * (P.r + P.alpha * P.delta - P.theta1)
    as_printed = P.user_cost + P.variance * rule.root
    assert from_a9 == pytest.approx(rule.trigger)
    assert as_printed - P.user_cost == pytest.approx(2 * (from_a9 - P.user_cost))


def test_the_last_condition_of_appendix_a_as_printed_is_not_needed():
    certain = replace(P, variance=0)
    assert certain.theta1 - (1 - P.alpha) * P.delta - certain.theta2 < 0
    assert investment_rule(certain).trigger == pytest.approx(certain.user_cost)


def test_the_density_of_equation_19_meets_b2_only_with_a_first_derivative():
    step = 1e-4
    f = stationary_density(step * np.arange(3), DESIRED, SIGMA)
    first, second = (SIGMA**2 / 2 * np.diff(f, n)[0] / step**n for n in (1, 2))
    assert first == pytest.approx(-DESIRED * f[0], rel=1e-3)
    assert second > 0


def test_a_of_beta_as_printed_does_not_return_the_initial_mean_gap():
    grid = grid_for(np.array([DESIRED]), SIGMA, 0.24)
    s, initial = grid.gaps, stationary_density(grid.gaps, 0.24, SIGMA)
    beta, weights = graded_rule(12, first_width=XI / 4, width=3 / s[-1])
    modes = np.cos(np.outer(beta, s)) - XI / (2 * beta[:, None]) * np.sin(np.outer(beta, s))
    norm = 1 + XI**2 / (4 * beta**2)

    def mean_gap(sign):
        a = 2 / (np.pi * norm) * (modes @ (grid.weights * initial * np.exp(sign * XI * s / 2)))
        return 1 / XI - weights @ (a / (beta**2 * norm))

    assert mean_gap(+1) == pytest.approx(grid.mean(initial), rel=0.002)
    assert mean_gap(-1) == pytest.approx(0.96 * grid.mean(initial), rel=0.002)
