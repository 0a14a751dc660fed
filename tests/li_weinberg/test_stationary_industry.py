"""The stationary equilibrium, against closed forms, identities, finer grids and simulated firms."""

from dataclasses import replace

import numpy as np
import pytest

from firmvol.errors import InputError, SolverError
from firmvol.models import li_weinberg as lw
from firmvol.models.li_weinberg.industry import lowest_mean_age

READINGS = {
    "printed": lw.Parameters(),
    "low exit value": lw.Parameters(exit_value=100),
    "noisy output": lw.Parameters(exit_value=120, noise_variance=0.09),
    "paid and dropped": lw.Parameters(paid_on_death=True, old_firms="dropped"),
    "entrants may exit": lw.Parameters(entrants_may_exit=True),
}


@pytest.fixture(scope="module")
def industry():
    return lw.stationary(READINGS["low exit value"])


def assert_within_sampling_error(draws, expected):
    assert abs(draws.mean() - expected) < 4 * draws.std() / np.sqrt(len(draws))


@pytest.mark.parametrize("reading", READINGS)
def test_simulated_firms_match_the_distribution_and_the_entry_cost(reading):
    solved = lw.stationary(READINGS[reading])
    lives = lw.simulate_lives(solved, 100_000, np.random.default_rng(1))
    quarters = lives.quarters
    assert_within_sampling_error(quarters[quarters > 0], 1 / solved.exit_rate)
    assert_within_sampling_error(lives.capital - solved.capital * quarters, 0)
    assert_within_sampling_error(lives.output - solved.output * quarters, 0)
    assert_within_sampling_error(quarters.clip(upper=25) - solved.age_share(0, 24) * quarters, 0)
    assert_within_sampling_error(quarters * ((quarters - 1) / 8 - solved.mean_age), 0)
    if solved.parameters.old_firms != "dropped":
        assert_within_sampling_error(lives.value, solved.entry_cost)


def test_without_exit_the_industry_has_a_closed_form():
    """With w = 0 age is geometric, and beliefs are normal with variance σ² - σ_a²."""
    p = lw.Parameters(exit_value=0, mean_ability=0.1, noise_variance=0.04)
    solved = lw.stationary(p, lw.Grid(frozen_age=1000))
    ages = np.arange(4000)
    doubt, power = lw.belief_variance(p, ages), 1 / (1 - p.alpha)
    log_mean = p.mean_ability + (doubt + p.noise_variance) / 2
    size = (p.alpha / p.user_cost) ** power * np.exp(
        power * log_mean + power**2 * (p.ability_variance - doubt) / 2
    )
    survival = (1 - p.death_rate) ** ages
    profits = (1 - p.alpha) / p.alpha * p.user_cost * size

    assert solved.exit_rate == pytest.approx(p.death_rate)
    assert solved.mean_age == pytest.approx(99 / 4)
    np.testing.assert_allclose(solved.age_distribution(3999), p.death_rate * survival)
    assert solved.capital == pytest.approx(p.death_rate * survival @ size, rel=1e-6)
    assert solved.entry_cost == pytest.approx(p.beta ** (ages + 1) * survival @ profits, rel=1e-6)


@pytest.mark.parametrize("reading", ["printed", "noisy output"])
def test_a_finer_wider_grid_with_longer_learning_changes_little(reading):
    coarse = lw.stationary(READINGS[reading])
    fine = lw.stationary(READINGS[reading], lw.Grid(points=5001, width=6.5, frozen_age=600))
    for name in ("exit_rate", "entry_cost", "mean_age", "capital"):
        assert getattr(coarse, name) == pytest.approx(getattr(fine, name), rel=2e-3)
    np.testing.assert_allclose(coarse.thresholds[1:100], fine.thresholds[1:100], atol=2e-4)


@pytest.mark.parametrize("seed", range(10))
def test_equilibrium_conditions_hold_at_random_parameters(seed):
    """Entry equals exit, the household's budget balances, and thresholds rise to their limit."""
    rng = np.random.default_rng(seed)
    p = lw.Parameters(
        rng.normal(0, 0.2),
        *rng.uniform(0.005, 0.15, 3),
        death_rate=rng.uniform(0.01, 0.05),
        exit_value=0,
        alpha=rng.uniform(0.2, 0.6),
        beta=rng.uniform(0.95, 0.995),
        paid_on_death=seed % 2 == 0,
        entrants_may_exit=seed % 3 == 0,
    )
    p = replace(p, exit_value=rng.uniform(0.7, 1.5) * lw.stationary(p).entry_cost)
    solved = lw.stationary(p)
    assert solved.mass.min() >= 0
    assert solved.entry_rate == pytest.approx(solved.exit_rate)
    assert abs(solved.budget_residual) < 1e-4
    assert np.all(np.diff(solved.thresholds[1:]) > 0)
    stays = solved.value[-1] > p.exit_value
    np.testing.assert_array_equal(stays, solved.beliefs > solved.thresholds[-1])


def test_paying_on_death_only_rescales_the_exit_value():
    """The two readings share their exit rules when w(1 - β(1 - ξ)) = w_paid (1 - β)."""
    p = lw.Parameters(exit_value=100)
    equivalent = 100 * (1 - p.beta * (1 - p.death_rate)) / (1 - p.beta)
    paid = lw.stationary(replace(p, exit_value=equivalent, paid_on_death=True))
    np.testing.assert_allclose(paid.thresholds, lw.stationary(p).thresholds, atol=1e-9)


def test_the_hazard_of_exit_falls_to_the_death_rate(industry):
    by_age = industry.age_distribution(400)
    hazard = 1 - by_age[1:] / by_age[:-1]
    # Neighbouring old ages differ by less than the grid's error, so compare ages that double.
    assert np.all(np.diff(hazard[[0, 1, 2, 4, 8, 16, 32, 64, 128]]) < 0)
    assert hazard[100:].max() < 1.05 * industry.parameters.death_rate
    assert hazard[-1] == pytest.approx(industry.parameters.death_rate)


def test_pooling_old_firms_caps_their_age_and_changes_nothing_else(industry):
    pooled = lw.stationary(replace(industry.parameters, old_firms="pooled"))
    capped = np.minimum(np.arange(5001), 140) @ industry.age_distribution(5000) / 4
    assert pooled.mean_age == pytest.approx(capped)
    assert pooled.exit_rate == industry.exit_rate


def test_firms_below_the_size_cutoff_make_the_asked_share_of_output(industry):
    small = industry.size < industry.size_cutoff(0.38)
    output = industry.mass * industry.size
    assert output[small].sum() / output.sum() == pytest.approx(0.38, abs=1e-3)


@pytest.mark.parametrize("target", [0.012, 0.019, 0.2])
def test_the_calibrated_exit_value_gives_the_target_exit_rate(target):
    grid = lw.Grid(points=501)
    calibrated = lw.calibrate_exit_value(lw.Parameters(), target, grid)
    assert lw.stationary(calibrated, grid).exit_rate == pytest.approx(target)


def test_an_exit_rate_below_the_death_rate_is_refused():
    with pytest.raises(InputError, match="target exit rate"):
        lw.calibrate_exit_value(lw.Parameters(), 0.005)


def test_the_lowest_mean_age_is_that_of_a_uniform_density_when_the_shares_allow_it():
    assert lowest_mean_age(25 / 200, 56 / 200) == pytest.approx(99.5 / 4)
    with pytest.raises(InputError, match="does not rise"):
        lowest_mean_age(0.1, 0.8)


def test_the_appendix_method_approaches_the_solution_as_its_grid_is_refined(industry):
    rounded = lw.stationary(industry.parameters, lw.AppendixGrid(points=300, bins="midpoint"))
    assert rounded.entry_cost == pytest.approx(industry.entry_cost, rel=1e-3)
    assert rounded.exit_rate == pytest.approx(industry.exit_rate, rel=0.05)


def test_the_printed_bins_round_every_draw_up_by_half_a_cell():
    nodes = np.linspace(-6, 6, 25)
    assert lw.AppendixGrid().probabilities(nodes, 0.0, 1.0) @ nodes == pytest.approx(0.25)


def test_a_distribution_at_the_edge_of_its_grid_raises():
    with pytest.raises(SolverError, match="Raise the grid's width"):
        lw.stationary(grid=lw.Grid(width=2))


def test_an_industry_in_which_nobody_produces_raises():
    with pytest.raises(SolverError, match="every entrant exits"):
        lw.stationary(lw.Parameters(exit_value=5000, entrants_may_exit=True))


def test_a_grid_too_large_for_memory_is_refused():
    with pytest.raises(InputError, match="GB"):
        lw.stationary(grid=lw.Grid(points=10**9))
