"""The steady state against closed forms, brute force, simulated firms and identities."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from firmvol.errors import InputError, SolverError
from firmvol.models import bertola_caballero, liu
from firmvol.models.liu import accuracy, long_run, productivity
from firmvol.models.liu.lattice import lattice_for
from firmvol.models.liu.stationary import solve_on

COARSE = liu.Grid(dt=0.1)
VOLATILE = liu.Parameters(sigma=0.2)
GEOMETRIC = liu.Parameters(sigma=0.2, process="geometric", drift=0.01)


@pytest.fixture(scope="module")
def steady():
    return liu.steady_state(VOLATILE)


def random_economy(seed):
    rng = np.random.default_rng(seed)
    return liu.Parameters(
        sigma=rng.uniform(0.05, 0.35),
        theta=rng.uniform(0.15, 1),
        mean=rng.uniform(0.7, 2),
        alpha=rng.uniform(0.2, 0.7),
        delta=rng.uniform(0.05, 0.2),
        rho=rng.uniform(0.02, 0.1),
        process=("levels", "logs")[seed % 2],
    )


def test_the_closed_form_solves_equation_49_and_pastes_smoothly():
    p, exact, h = GEOMETRIC, liu.closed_form(GEOMETRIC), 1e-3
    k = exact.threshold * np.array([1 + 1e-3, 1.5, 4])
    below, v, above = exact.value([k - h, k, k + h])
    slope, curvature = (above - below) / (2 * h), (above - 2 * v + below) / h**2
    flow = k**p.alpha - (p.delta + p.drift) * k * slope + p.sigma**2 * k**2 * curvature / 2
    assert flow == pytest.approx((p.rho - p.drift) * v, rel=1e-6)
    assert (slope[0], curvature[0]) == pytest.approx((1, 0), abs=2e-3)
    assert exact.value(exact.threshold) - exact.value(1.0) == pytest.approx(exact.threshold - 1)


def test_the_closed_form_threshold_is_bertola_and_caballeros():
    p, share = GEOMETRIC, 1 - GEOMETRIC.alpha
    theirs = bertola_caballero.Parameters(
        alpha=p.alpha,
        r=p.rho,
        delta=p.delta,
        theta1=share * (p.drift - p.alpha * p.sigma**2 / 2),
        theta2=0.0,
        variance=(share * p.sigma) ** 2,
    )
    trigger = bertola_caballero.investment_rule(theirs).trigger
    assert liu.closed_form(p).threshold == pytest.approx((p.alpha / trigger) ** (1 / share))


def test_the_gaps_density_is_that_of_a_reflected_random_walk():
    p, rng, dt = GEOMETRIC, np.random.default_rng(0), 0.01
    gap = np.zeros(4000)
    for _ in range(3000):
        log_growth = rng.normal((p.drift - p.sigma**2 / 2) * dt, p.sigma * dt**0.5, len(gap))
        gap = np.abs(gap - p.delta * dt - log_growth)
    s = np.linspace(0, 6, 6001)
    density = liu.closed_form(p).density(s)
    assert np.trapezoid(density, s) == pytest.approx(1, abs=1e-4)
    assert np.trapezoid(s * density, s) == pytest.approx(gap.mean(), abs=0.012)


@pytest.mark.parametrize("sigma", [0.1, 0.2])
def test_the_solver_matches_the_closed_forms_threshold_and_aggregates(sigma):
    table = accuracy.against_closed_form(liu.Parameters(sigma=sigma), liu.Grid())
    assert table["solver"].tolist() == pytest.approx(table["check"].tolist(), rel=1e-3)


def test_the_solvers_value_tends_to_the_closed_forms_as_the_time_step_shrinks():
    # Value counts rare, very productive futures, so it feels a much more distant upper bound.
    wide, ratios = replace(GEOMETRIC, bounds=(np.exp(-4), np.exp(10))), np.array([1.0, 3.0, 8.0])

    def value(dt):
        solved = liu.steady_state(wide, liu.Grid(dt=dt, spacing=1))
        middle = np.searchsorted(solved.productivity_grid, 1.0)
        z = solved.productivity_grid[middle]
        return np.interp(ratios * z, solved.capital_grid, solved.value[:, middle]) / z

    limit = 2 * value(0.1) - value(0.2)
    assert limit == pytest.approx(liu.closed_form(GEOMETRIC).value(ratios), rel=1e-3)


def test_value_iteration_over_every_purchase_gives_the_same_value_and_targets():
    p, dt = replace(VOLATILE, bounds=(0.5, 1.5)), 0.25
    solved = liu.steady_state(p, liu.Grid(dt=dt))
    k, z = solved.capital_grid[:, None], solved.productivity_grid
    annuity = -np.expm1(-(p.rho + p.delta) * dt) / (p.rho + p.delta)
    profit, kept = annuity * k**p.alpha * z ** (1 - p.alpha), np.exp(-p.delta * dt)
    value = np.zeros(profit.shape)
    for _ in range(1500):
        depreciated = np.vstack([value[0] - (1 - kept) * k[0], value[:-1]])
        holding = profit + np.exp(-p.rho * dt) * depreciated @ solved.chain.moves.T - k
        value = k + np.maximum.accumulate(holding[::-1])[::-1]
    assert solved.value == pytest.approx(value, rel=1e-3)
    assert np.abs(holding.argmax(axis=0) - solved.position).max() < 1


@pytest.mark.parametrize("changes", [{}, {"process": "logs"}, {"bounds": (0.5, 1.5)}])
def test_simulated_firms_have_the_solvers_aggregates(changes):
    solved = liu.steady_state(replace(VOLATILE, **changes), liu.Grid(dt=0.05))
    table = accuracy.against_simulation(solved, 4000, np.random.default_rng(1))
    assert ((table["solver"] - table["check"]).abs() < 4 * table["std_error"]).all()
    assert (table["std_error"] < 2e-3 * table["solver"]).all()


def test_capital_is_settled_to_two_hundredths_of_a_percent(steady):
    finer = liu.steady_state(VOLATILE, liu.Grid(dt=0.005, spacing=0.7))
    assert steady.capital == pytest.approx(finer.capital, rel=2e-4)
    assert steady.threshold_at(1.0) == pytest.approx(finer.threshold_at(1.0), rel=2e-3)


@pytest.mark.parametrize("seed", range(6))
def test_identities_hold_in_any_economy(seed):
    p = random_economy(seed)
    solved = liu.steady_state(p, liu.Grid(dt=0.04))
    shares, k = solved.distribution, solved.capital_grid[:, None]
    assert shares.sum() == pytest.approx(1)
    assert shares.sum(axis=0) == pytest.approx(solved.chain.stationary)
    worth = (shares * solved.marginal_value * k).sum()
    assert p.alpha * solved.output == pytest.approx(solved.investment + p.rho * worth, rel=2e-4)
    assert (shares * solved.value).sum() == pytest.approx(solved.consumption / p.rho, rel=5e-3)
    assert (np.diff(solved.threshold) >= 0).all()
    assert (solved.threshold <= 1.001 * p.frictionless_ratio * solved.productivity_grid).all()
    assert long_run.capital_parts(solved).sum() == pytest.approx(solved.capital)


def test_scaling_productivity_scales_the_economy(steady):
    tripled = liu.steady_state(replace(VOLATILE, mean=3.0, sigma=0.6))
    assert tripled.capital == pytest.approx(3 * steady.capital, rel=1e-8)
    assert tripled.threshold == pytest.approx(3 * steady.threshold, rel=1e-8)


@pytest.mark.parametrize("sigma", [0, 1e-6, 0.01])
def test_without_risk_capital_is_the_frictionless_stock(sigma):
    solved = liu.steady_state(liu.Parameters(sigma=sigma, mean=2.0))
    assert solved.capital == pytest.approx(2 * (0.33 / 0.15) ** (1 / 0.67), rel=1e-5)


def test_the_chain_has_the_variance_and_persistence_of_equation_33():
    p = liu.Parameters()
    z = lattice_for(liu.Grid(), p).state
    moves, shares = productivity.chain(p, z, dt=1.0)
    variance = shares @ (z - 1) ** 2
    assert variance == pytest.approx(p.sigma**2 / (2 * p.theta), rel=1e-4)
    autocorrelation = (shares * (z - 1)) @ moves @ (z - 1) / variance
    assert autocorrelation == pytest.approx(np.exp(-p.theta), rel=1e-3)


def test_a_lower_threshold_and_a_larger_overhang_nearly_cancel_under_every_reading():
    table = long_run.split_by_reading(liu.Parameters(), 0.2, COARSE)
    assert (table["threshold"] < -2).all()
    assert (table["threshold"] + table["overhang"]).abs().max() < 1
    by_sigma = long_run.split_by_sigma(liu.Parameters(), [0.1, 0.2], COARSE)
    assert (by_sigma.loc[0.1] == 0).all()
    pd.testing.assert_series_equal(by_sigma.loc[0.2], table.iloc[0], check_names=False)


def test_a_distribution_at_the_edge_of_its_grid_raises():
    lattice = lattice_for(COARSE, VOLATILE)
    with pytest.raises(SolverError, match="edge"):
        solve_on(lattice.cut_to(lattice.capital < 3), VOLATILE)


@pytest.mark.parametrize(
    "changes",
    [
        {"sigma": -0.1},
        {"sigma": np.nan},
        {"theta": 0},
        {"alpha": 1},
        {"delta": 0},
        {"rho": 0},
        {"psi": -1},
        {"process": "ou"},
        {"drift": 0.01},
        {"process": "geometric", "drift": 0.06},
        {"bounds": (1.2, 2)},
        {"process": "logs", "bounds": (0, 2)},
    ],
)
def test_values_without_a_solution_are_refused(changes):
    with pytest.raises(InputError):
        liu.Parameters(**changes)


def test_impossible_requests_name_a_remedy():
    with pytest.raises(InputError, match="closed_form"):
        liu.steady_state(GEOMETRIC)
    with pytest.raises(InputError, match="geometric"):
        liu.closed_form(VOLATILE)
    with pytest.raises(InputError, match="Lower sigma"):
        liu.closed_form(replace(GEOMETRIC, sigma=0.6)).density(0.1)
    with pytest.raises(InputError, match="dt or spacing"):
        liu.steady_state(VOLATILE, liu.Grid(dt=1e-7))
