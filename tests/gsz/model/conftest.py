"""Solutions that several test files share, each computed once."""

import pytest

from firmvol.models import gsz


@pytest.fixture(scope="session")
def gsz_steady():
    return gsz.steady_state()


@pytest.fixture(scope="session")
def gsz_coarse_grid():
    return gsz.Grid(worth_step=0.25, capital_range=(0.25, 2.6), smoothing=2e-4)


@pytest.fixture(scope="session")
def gsz_coarse(gsz_coarse_grid):
    return gsz.steady_state(grid=gsz_coarse_grid)


@pytest.fixture(scope="session")
def gsz_coarse_risky(gsz_coarse):
    return gsz.with_aggregate_risk(gsz_coarse)


@pytest.fixture(scope="session")
def gsz_frictionless(gsz_coarse_grid):
    return gsz.steady_state(gsz.Parameters(frictions=False), gsz_coarse_grid)
