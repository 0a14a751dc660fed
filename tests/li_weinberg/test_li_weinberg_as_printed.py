"""What the equations that we correct give as printed. The table `readings` has (3.1)."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm

from firmvol.models import li_weinberg as lw
from firmvol.models.li_weinberg.beliefs import Belief, belief_variance, interim_update, update

P, SHOCK = lw.Parameters(), lw.TwoStateShock()
PRINTED = replace(P, printed_update=True)
BELIEFS, STEP = np.linspace(-6, 6, 24001, retstep=True)


def test_equation_2_10_as_printed_disagrees_with_equation_2_2():
    prior, m = Belief(0.0, belief_variance(P, 0)), 0.1
    ours, printed = (lw.two_state_update(p, SHOCK, prior, m, 1).ability.mean for p in (P, PRINTED))
    assert ours == pytest.approx(update(P, prior, m, SHOCK.states).mean)
    assert printed / ours == pytest.approx(9 / 13)


def test_equation_2_11_as_printed_makes_old_firms_mistake_noise_for_a_switch():
    rng, variance = np.random.default_rng(0), belief_variance(P, 140)
    is_low = rng.random(100_000) < 1 - SHOCK.stay_high
    m = rng.normal(np.where(is_low, SHOCK.low, SHOCK.high), np.sqrt(variance + P.noise_variance))
    ours, printed = (
        lw.two_state_update(p, SHOCK, Belief(0.0, variance), m, 1).probability[:, 0].mean()
        for p in (P, PRINTED)
    )
    assert ours == pytest.approx(is_low.mean(), rel=0.05)
    assert printed == pytest.approx(0.4, abs=0.02)


def test_equation_2_14_as_printed_misses_capital_by_under_a_thousandth_of_a_percent():
    shock = SHOCK.as_continuous()
    belief = interim_update(P, shock, Belief(0.0, belief_variance(P, 0)), 0.1, 0.0)
    ours, printed = (
        lw.capital(P, lw.interim_productivity(P, shock, each))
        for each in (belief, belief._replace(covariance=0.0))
    )
    assert 0 < printed / ours - 1 < 1e-5


def test_lemma_2_1_fails_for_z_under_the_continuous_process_too():
    """Far from exit, value is the sum of profits, whose logs move with E(θ + z) at each date."""
    shock, quarters = SHOCK.as_continuous(), np.arange(1, 2000)
    weights = (P.beta * (1 - P.death_rate)) ** quarters

    def gain_from_higher_z(age):
        belief = interim_update(P, shock, Belief(0.0, belief_variance(P, age)), m=0.0, last_z=1.0)
        return weights @ (belief.ability.mean + shock.rho**quarters * belief.aggregate.mean)

    assert gain_from_higher_z(0) < 0 < gain_from_higher_z(140)


def test_the_budget_3_4_as_printed_spends_several_times_the_goods_that_are_left():
    industry = lw.stationary(P, lw.Grid(points=301))
    assert industry.budget_residual == pytest.approx(0, abs=1e-3)
    as_printed = industry.consumption + industry.entry_cost * industry.entry_rate
    assert as_printed / industry.consumption == pytest.approx(7, abs=0.3)


@pytest.mark.parametrize(("age", "left"), [(0, 4 / 9), (24, 1 / 26.25)])
def test_equation_3_5_as_printed_loses_firms_that_neither_exit_nor_die(age, left):
    variance = belief_variance(P, age)
    total = variance + P.noise_variance
    density = norm.pdf(BELIEFS * total / variance, scale=np.sqrt(total))
    assert density.sum() * STEP == pytest.approx(left)


def test_the_entrants_of_equations_3_6_and_3_14_as_printed_do_not_sum_to_one():
    signal = P.ability_variance + P.signal_variance
    stretch = (P.ability_variance + P.noise_variance) / P.ability_variance
    in_3_6 = norm.pdf(BELIEFS * stretch, scale=np.sqrt(belief_variance(P, 0) + P.noise_variance))
    in_3_14 = norm.pdf(BELIEFS * P.signal_variance / signal, scale=np.sqrt(signal))
    assert [in_3_6.sum() * STEP, in_3_14.sum() * STEP] == pytest.approx([0.8, 5])
