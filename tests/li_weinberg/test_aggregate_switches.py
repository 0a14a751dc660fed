"""The two-state economy, against the stationary model, long iteration and simulated firms."""

from itertools import pairwise

import numpy as np
import pytest

from firmvol.errors import InputError
from firmvol.models import li_weinberg as lw
from firmvol.models.li_weinberg.population import Quarter, recurring_population

GRID = lw.Grid(points=601)
# Large shocks and short lives, so that simulated firms resolve the responses.
STORMY = lw.Parameters(exit_value=35, death_rate=0.05)
STORM = lw.TwoStateShock(low=-0.06, high=0.04, stay_low=0.8, stay_high=0.9)
CUTOFF = 38.0


@pytest.fixture(scope="module")
def stormy():
    return lw.solve_cycle(STORMY, STORM, GRID)


@pytest.fixture(scope="module")
def calm():
    return lw.solve_cycle(lw.Parameters(exit_value=100), grid=lw.Grid(points=1001))


@pytest.fixture(scope="module")
def downturn(calm):
    return lw.responses(calm, 40.0, lw.Experiment(horizon=3))


@pytest.mark.parametrize(
    "reading",
    [{}, {"paid_on_death": True, "old_firms": "dropped"}, {"entrants_may_exit": True}],
    ids=str,
)
def test_without_aggregate_shocks_the_economy_is_the_stationary_one(reading):
    """The two solvers share neither their integration nor their forward step."""
    p, grid = lw.Parameters(exit_value=120, **reading), lw.Grid(points=1001)
    cycle = lw.solve_cycle(p, lw.TwoStateShock(0.0, 0.0), grid)
    industry = lw.stationary(p, grid)
    half_a_cell = cycle.economy.chain.spacing / 2
    np.testing.assert_allclose(
        cycle.thresholds_by_age(lw.LOW), industry.thresholds[1:], atol=half_a_cell
    )
    mass = recurring_population(cycle, [lw.HIGH])
    mass /= mass.sum()
    np.testing.assert_allclose(mass.sum(axis=1), industry.mass.sum(axis=1), rtol=3e-3)
    assert (mass * industry.size).sum() == pytest.approx(industry.capital, rel=1e-3)


@pytest.mark.parametrize(
    "states", [[lw.HIGH], [lw.LOW, lw.HIGH, lw.HIGH, lw.LOW, lw.HIGH]], ids=str
)
def test_the_recurring_population_is_where_a_long_simulation_ends(stormy, states):
    quarters = {(i, j): Quarter(stormy, i, j) for i in (0, 1) for j in (0, 1)}
    direct = recurring_population(stormy, states)
    mass = np.zeros_like(direct)
    for transition in pairwise([states[-1], *(states * (550 // len(states)))[:-1]]):
        mass = quarters[transition].incumbents(mass).mass + quarters[transition].entrants().mass
    np.testing.assert_allclose(direct.sum(axis=1), mass.sum(axis=1), rtol=1e-4)
    np.testing.assert_allclose(direct, mass, atol=1e-10)


class Firms:
    """Firms with true abilities, which use the belief formulas and the solved exit rule."""

    def __init__(self, cycle, rng, count):
        self.cycle, self.rng, self.age = cycle, rng, 0
        self.ability = rng.normal(0, np.sqrt(STORMY.ability_variance), count)
        signal = rng.normal(self.ability, np.sqrt(STORMY.signal_variance))
        self.mean = lw.entrant_belief(STORMY, signal).mean
        self.alive = np.ones(count, bool)

    def live(self, last, now):
        """Produce for a quarter; return m, the capital chosen, and who chose to exit."""
        nodes = self.cycle.economy.nodes
        m = self.rng.normal(self.ability + STORM.states[now], np.sqrt(STORMY.noise_variance))
        prior = lw.Belief(self.mean, lw.belief_variance(STORMY, self.age))
        belief = lw.two_state_update(STORMY, STORM, prior, m, last)
        here = nodes.of_age(self.age)
        rules = self.cycle.thresholds[:, here].clip(-5, 5)
        low, high = (np.interp(m - self.mean, nodes.surprise[here], rule) for rule in rules)
        quitting = self.mean < np.where(last == lw.LOW, low, high)
        quit_now = self.alive & quitting
        self.alive &= ~quitting
        self.mean, self.age = lw.update(STORMY, prior, m, STORM.states[now]).mean, self.age + 1
        return m, lw.capital(STORMY, lw.two_state_productivity(STORMY, STORM, belief)), quit_now


def test_a_simulated_cohort_has_the_capital_output_and_size_classes_of_the_distribution(stormy):
    count = 300_000
    firms = Firms(stormy, np.random.default_rng(0), count)
    mass = Quarter(stormy, lw.HIGH, lw.HIGH).entrants().mass
    chosen = plans = None
    for age, (last, now) in enumerate(pairwise([1, 1, 0, 0, 1, 0, 1, 1]), start=1):
        producing = firms.alive * (1 - STORMY.death_rate) ** (age - 1)
        m, capital, _ = firms.live(last, now)
        checks = []
        if plans is not None:
            output = plans.output.sum() * np.exp(STORM.states[now])
            checks.append((producing * np.exp(m) * chosen**STORMY.alpha, output))
        large = Quarter(stormy, last, now, larger_than=CUTOFF).incumbents(mass)
        plans = Quarter(stormy, last, now).incumbents(mass)
        staying = firms.alive * (1 - STORMY.death_rate) ** age
        checks += [
            (staying, plans.mass.sum()),
            (staying * capital, plans.capital[age]),
            (staying * (capital > CUTOFF), large.mass.sum()),
        ]
        for draws, expected in checks:
            assert abs(draws.mean() - expected) < 4 * draws.std() / np.sqrt(count)
        mass, chosen = plans.mass, capital


def test_the_value_of_entrants_is_the_present_value_of_simulated_payouts(stormy):
    """Each firm draws its own aggregate history, so the mean is over both kinds of risk."""
    p, count, rng = STORMY, 30_000, np.random.default_rng(1)
    firms = Firms(stormy, rng, count)
    state, value, capital = np.full(count, lw.HIGH), np.zeros(count), np.zeros(count)
    for quarter in range(130):
        last, state = state, (rng.random(count) < STORM.transition[state, lw.HIGH]).astype(int)
        weight = firms.alive * (p.beta * (1 - p.death_rate)) ** quarter
        m, chosen, quit_now = firms.live(last, state)
        value += (
            weight * (np.exp(m) * capital**p.alpha - p.user_cost * capital) / (1 - p.death_rate)
        )
        value += weight * quit_now * p.exit_value
        capital = chosen
    expected = stormy.economy.chain.entrants @ stormy.worth[0, lw.HIGH]
    assert abs(value.mean() - expected) < 4 * value.std() / np.sqrt(count)


def test_output_first_moves_with_the_shock_alone(downturn):
    on_impact = downturn.output.xs(0, level="quarter")
    np.testing.assert_allclose(on_impact, 100 * np.expm1(-0.014))


def test_once_the_state_is_known_stayers_of_every_class_respond_alike(downturn):
    """The change in log capital is close to Δz ρ²/(1 - α), whatever the firm's age or size."""
    closed_form = -0.014 * lw.informed_response(lw.Parameters(), lw.ContinuousShock(), 1)
    stayers = downturn.investment["no_exit"].xs(1, level="quarter")
    np.testing.assert_allclose(stayers, 100 * np.expm1(closed_form), atol=0.02)
    np.testing.assert_allclose(downturn.firms["no_exit"], 0, atol=1e-3)


def test_growth_adds_up_to_levels_and_learning_and_exit_to_the_size_gap(downturn):
    small = downturn.loc["fixed", "small"]
    np.testing.assert_allclose(100 * np.expm1(small.output_growth.cumsum() / 100), small.output)
    gap = lw.size_gap(downturn)
    large = downturn.loc["fixed", "large"]
    np.testing.assert_allclose(gap.learning + gap.exit, small.investment - large.investment)


def test_responses_hold_on_a_grid_twice_as_fine(calm, downturn):
    fine = lw.responses(lw.solve_cycle(calm.economy.parameters), 40.0, lw.Experiment(horizon=3))
    np.testing.assert_allclose(downturn.investment, fine.investment, rtol=0.025)


def test_each_design_has_its_sequence_of_states():
    def sequences(design):
        experiment = lw.Experiment("boom", design, spell=3, horizon=6)
        return experiment.history, experiment.path

    assert sequences("lasting") == ([0], [1] * 7)
    assert sequences("appendix") == ([1, 0, 0], [1, 0, 0, 1, 0, 0, 1])
    assert sequences("alternating") == ([1, 1, 1, 0, 0, 0], [1, 1, 1, 0, 0, 0, 1])


def test_a_horizon_past_the_frozen_age_is_refused(stormy):
    with pytest.raises(InputError, match="horizon"):
        lw.responses(stormy, CUTOFF, lw.Experiment(horizon=500))
