"""The tables behind the exhibits, against the solution they summarise."""

import numpy as np
import pytest

from firmvol.models import li_weinberg as lw
from firmvol.models.li_weinberg import sensitivity, summaries
from firmvol.studies.li_weinberg import claims_industry


@pytest.fixture(scope="module")
def industry():
    return lw.stationary(lw.Parameters(exit_value=100, old_firms="pooled"), lw.Grid(points=1001))


def test_the_joint_density_has_the_age_shares_and_mean_sizes_as_its_margins(industry):
    edges = np.linspace(0, 250, 1001)
    firms = summaries.size_density(industry, edges) * (edges[1] - edges[0])
    ages, joint = summaries.by_age(industry), firms.drop(columns="all")
    assert firms["all"].sum() == pytest.approx(100, rel=1e-5)
    np.testing.assert_allclose(joint.sum(), ages.firms, rtol=1e-5)
    np.testing.assert_allclose(
        joint.index.to_numpy() @ joint / joint.sum(), ages.capital, rtol=1e-4
    )


def test_simulated_moments_lie_within_four_of_their_standard_errors(industry):
    table = sensitivity.simulated_moments(industry, 50_000, np.random.default_rng(3))
    for name, solved in summaries.moments(industry).items():
        estimate, error = table[name]
        assert abs(estimate - solved) < 4 * error < 0.05 * solved


def test_the_young_shares_of_small_and_large_firms_are_those_of_the_distribution(industry):
    small = industry.size < 40
    shares = [
        (industry.mass * kept)[:25].sum() / industry.mass[kept].sum() for kept in (small, ~small)
    ]
    found = claims_industry.about_industry(industry, 40)["li_weinberg.figure_1.small_firms_younger"]
    assert found == pytest.approx(100 * (shares[0] - shares[1]), abs=0.1)
