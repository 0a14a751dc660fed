"""What the equations that we correct give as printed. The table paper_scheme has the rest."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import root
from scipy.sparse.linalg import splu

from firmvol.models import liu
from firmvol.models.liu import finite_differences as scheme
from firmvol.models.liu import firm
from firmvol.models.liu.sweeps import targets_backward
from firmvol.models.liu.transitions import VolatilityShock

P, PSI = liu.Parameters(), 1.4


@pytest.fixture(scope="module")
def shock():
    return VolatilityShock(replace(P, bounds=(0.5, 1.5)), 0.2, liu.Grid(dt=1, spacing=0.5), 25)


def share_undone(aggregates, old_investment, new_consumption, steps):
    """Of the first year's fall in investment; `aggregates` gives it and output for a path of r."""

    def surplus(rates):
        investment, output = aggregates(rates)
        growth_to_come = ((rates - P.rho) / PSI)[::-1].cumsum()[::-1]
        return output - investment - new_consumption * np.exp(-growth_to_come)

    fixed = np.full(steps, P.rho)
    cleared = root(surplus, fixed, tol=1e-5)
    assert abs(cleared.fun).max() < 1e-4
    at_fixed, in_equilibrium = (aggregates(r)[0][0] - old_investment for r in (fixed, cleared.x))
    assert at_fixed < 0
    return 1 - in_equilibrium / at_fixed


def test_the_sum_in_equation_2_triples_the_volatility():
    shocks = np.random.default_rng(0).standard_normal((5000, 10))
    as_printed = np.mean((shocks - shocks.sum(axis=1, keepdims=True)) ** 2)
    assert np.sqrt(as_printed) == pytest.approx(3, rel=0.03)


def iterate_with_the_plus_sign(sigma, step_size):
    """(30), with (9) as printed after each step: thresholds, values and the last change."""
    p, z, k = replace(P, sigma=sigma), np.linspace(0.5, 1.5, 15), 0.2 * np.arange(1, 61)
    wear = np.broadcast_to(p.delta * k / 0.2 * (k > 0.2), (len(z), len(k)))
    generator = scheme._along_capital(wear, 0 * wear)
    generator += scheme._along_productivity(p, z, len(k), "reflecting")
    system = splu(((1 / step_size + p.rho) * sparse.eye_array(wear.size) - generator).tocsc())
    profit = k**p.alpha * z[:, None] ** (1 - p.alpha)
    value = profit / p.rho
    for _ in range(60):
        waiting = system.solve((profit + value / step_size).ravel()).reshape(value.shape)
        b = np.array([[scheme._crossing(k[1:], slope)] for slope in np.diff(waiting) / 0.2])
        at_b = np.array([np.interp(x, k, row) for x, row in zip(b, waiting, strict=True)])
        last, value = value, np.where(k < b, at_b + b - k, waiting)
    return b, value, abs(value - last).max()


def test_the_plus_sign_of_equation_9_gives_a_kink_but_no_fall_in_the_threshold():
    (old, _, _), (new, value, change) = (iterate_with_the_plus_sign(s, 1000) for s in (0.1, 0.2))
    assert change < 1e-8
    assert new.mean() == pytest.approx(old.mean(), rel=0.01)
    slope = np.diff(value[7]) / 0.2
    assert slope[0] == pytest.approx(-1) and slope.max() > 0.9


def test_with_short_steps_the_plus_sign_of_equation_9_never_settles():
    assert iterate_with_the_plus_sign(0.2, step_size=5)[2] > 0.5


def test_without_the_time_derivative_in_equation_10_the_rate_still_undoes_the_fall(shock):
    """Firms then take today's interest rate to last for ever."""
    lattice, levels = shock.lattice, np.linspace(0.04, 0.055, 16)
    moves = shock.after.chain.moves
    targets = [firm.target_position(firm.stationary_waiting(lattice, moves, r)) for r in levels]

    def aggregates(rates):
        positions = np.transpose([np.interp(rates, levels, each) for each in np.transpose(targets)])
        path = shock.path_given(positions, shock.after)
        return path["investment"].to_numpy(), path["output"].to_numpy()

    undone = share_undone(aggregates, shock.before.investment, shock.after.consumption, shock.steps)
    assert undone == pytest.approx(1, abs=0.1)


def test_with_purchases_as_the_rate_of_equation_13_the_rate_still_undoes_most_of_the_fall(shock):
    lattice, k = shock.lattice, np.linspace(0.5, 6, 56)[:, None]
    output = k**P.alpha * lattice.productivity ** (1 - P.alpha)

    def simulate(firms, positions, moves):
        totals, columns = [], np.arange(len(moves))
        for position in positions:
            bought = (lattice.capital_at(position) - k).clip(min=0) * -np.expm1(-1)
            totals.append([np.vdot(firms, bought), np.vdot(firms, output)])
            node, share = np.divmod(((k * np.exp(-P.delta) + bought - 0.5) / 0.1).clip(0, 54.9), 1)
            moved = np.zeros_like(firms)
            np.add.at(moved, (node.astype(int), columns), firms * (1 - share))
            np.add.at(moved, (node.astype(int) + 1, columns), firms * share)
            firms = moved @ moves
        return firms, np.transpose(totals)

    (firms, old), (_, new) = (
        simulate(np.full_like(output, 1 / output.size), [s.position] * 100, s.chain.moves)
        for s in (shock.before, shock.after)
    )

    def aggregates(rates):
        return simulate(firms, targets_backward(shock.after, rates), shock.after.chain.moves)[1]

    assert 0.8 < share_undone(aggregates, old[0, -1], new[1, -1] - new[0, -1], shock.steps) < 1


@pytest.mark.parametrize("xi", [1e-4, 1e-3])
def test_the_update_of_step_6_moves_away_from_equilibrium(shock, xi):
    def largest_surplus_after(xi):
        rates = np.full(shock.steps, P.rho)
        for _ in range(8):
            path = shock.firms_path(rates)
            surplus = path["output"] - path["investment"] - shock.consumption(rates, PSI)
            rates = rates - xi * np.diff(surplus, append=0)
        return surplus.abs().max()

    assert largest_surplus_after(-xi) < largest_surplus_after(0) < largest_surplus_after(xi)


def test_the_m_of_proposition_3_gives_a_root_that_does_not_solve_its_quadratic():
    p = liu.Parameters(sigma=0.2, process="geometric")
    m = p.sigma + p.sigma**2 / 2
    as_printed = (m - np.sqrt(m**2 + 2 * p.sigma**2 * p.rho)) / p.sigma**2

    def quadratic(r):
        return p.rho + p.delta * r - p.sigma**2 * r * (r - 1) / 2

    assert quadratic(liu.closed_form(p).root) == pytest.approx(0, abs=1e-12)
    assert quadratic(as_printed) > 0.02
