import numpy as np
import pytest

from firmvol.errors import InputError
from firmvol.models.bertola_caballero import Parameters, investment_rule
from firmvol.models.bertola_caballero.rule import drifts


def random_parameters(count):
    rng = np.random.default_rng(0)
    low, high = [0.05, 0.05, 0, -0.1, -0.05, 0.01], [0.7, 0.2, 0.2, 0.1, 0.04, 0.5]
    return [Parameters(*rng.uniform(low, high), allow_infinite_value=True) for _ in range(count)]


def test_the_trigger_satisfies_value_matching_and_smooth_pasting():
    for p in random_parameters(200):
        rule = investment_rule(p)
        markup = rule.root / (rule.root - 1)
        assert rule.trigger == pytest.approx(markup * (p.r + p.alpha * p.delta - p.theta1))


def test_condition_9_holds_exactly_when_the_root_is_large_enough():
    cases = random_parameters(200)
    assert 20 < sum(p.has_finite_value for p in cases) < 180
    for p in cases:
        assert p.has_finite_value == (investment_rule(p).root > 1 / (1 - p.alpha))


def test_a_unit_of_capital_bought_at_the_trigger_earns_its_price_in_simulation():
    """Marginal revenue is capped at c by later purchases, and discounts to exactly P = 1."""
    p = Parameters(theta2=0.0)
    rng, step, units = np.random.default_rng(0), 0.05, 20_000
    drift = p.theta1 + (1 - p.alpha) * p.delta - p.variance / 2
    below_cap, value = np.zeros(units), step / 2
    for t in np.arange(step, 40, step):
        move = drift * step + np.sqrt(p.variance * step) * rng.standard_normal(units)
        peak = (move + np.sqrt(move**2 + 2 * p.variance * step * rng.exponential(size=units))) / 2
        below_cap = np.maximum(below_cap, peak) - move
        value += step * np.exp(-(p.r + p.delta) * t - below_cap).mean()
    assert investment_rule(p).trigger * value == pytest.approx(1, abs=0.01)


def test_without_uncertainty_a_growing_unit_follows_jorgenson():
    rule = investment_rule(Parameters(variance=0.0))
    assert (rule.excess_return, rule.capital_ratio) == pytest.approx((0, 1))


def test_figure_4_splits_the_variance_as_the_papers_vectors_do():
    beta, rho, scale = 0.7, 0.3, 0.4
    z, price = scale * np.array([1, rho]), scale * beta * np.array([rho, 1])
    ours = drifts(0, 0, (z - price) @ (z - price), beta, 2 * rho / (1 + rho**2))
    assert ours == pytest.approx((z @ z / 2, price @ price / 2))


@pytest.mark.parametrize(
    ("values", "message"),
    [({"theta1": 0.2}, r"\(9\) fails"), ({"theta2": 0.3}, "user cost"), ({"alpha": 1}, "alpha")],
)
def test_parameters_without_a_solution_are_refused(values, message):
    with pytest.raises(InputError, match=message):
        Parameters(**values)
