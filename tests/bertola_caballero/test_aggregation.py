import numpy as np
import pytest

from firmvol.errors import InputError
from firmvol.models.bertola_caballero import aggregate_investment, matching_sigma
from firmvol.models.bertola_caballero.aggregation import investment_on_paths

CYCLE = np.array([0.16, 0.24, 0.08, 0.05, 0.2, 0.12])
SLUMP = np.array([0.16, -0.05, -0.2, 0.0, 0.3, 0.1])


def simulated_investment(desired, sigma, start, units=400_000):
    """Each unit buys what keeps its gap from going below zero, by the Brownian bridge's minimum."""
    rng = np.random.default_rng(0)
    gaps, rates = rng.exponential(sigma**2 / (2 * start), units), []
    for rate in desired:
        move = -rate + sigma * rng.standard_normal(units)
        lowest = (move - np.sqrt(move**2 + 2 * sigma**2 * rng.exponential(size=units))) / 2
        bought = np.maximum(0, -(gaps + lowest))
        gaps += move + bought
        rates.append(bought.mean())
    return rates


@pytest.mark.parametrize("sigma", [0.001, 0.1, 0.6, 2.0])
@pytest.mark.parametrize("rate", [0.05, 0.16, 0.5])
def test_a_stationary_cross_section_passes_desired_investment_through(sigma, rate):
    assert aggregate_investment([rate] * 4, sigma, start=rate) == pytest.approx(rate, abs=1e-7)


@pytest.mark.parametrize("sigma", [0.05, 0.6, 1.0])
@pytest.mark.parametrize("desired", [CYCLE, SLUMP])
def test_simulated_units_invest_the_same(desired, sigma):
    expected = simulated_investment(desired, sigma, 0.16)
    assert aggregate_investment(desired, sigma, 0.16) == pytest.approx(expected, abs=0.003 * sigma)


@pytest.mark.parametrize("sigma", [0.4, 0.6, 0.8])
def test_appendix_b_agrees_with_the_exact_density(sigma):
    exact = aggregate_investment(CYCLE, sigma, 0.16)
    assert aggregate_investment(CYCLE, sigma, 0.16, "appendix_b") == pytest.approx(exact, abs=1e-6)


@pytest.mark.parametrize("sigma", [0.1, 0.6])
def test_many_paths_at_once_give_what_each_gives_alone(sigma):
    paths = np.random.default_rng(0).normal(0.16, 0.08, (3, 8))
    alone = np.array([aggregate_investment(path, sigma) for path in paths])
    assert investment_on_paths(paths, sigma) == pytest.approx(alone, abs=1e-7)


def test_small_shocks_approach_a_single_unit():
    assert aggregate_investment(CYCLE, 0.0) == pytest.approx(CYCLE)
    assert aggregate_investment(SLUMP, 0.0) == pytest.approx([0.16, 0, 0, 0, 0.05, 0.1])
    assert aggregate_investment(SLUMP, 0.002) == pytest.approx([0.16, 0, 0, 0, 0.05, 0.1], abs=1e-4)


def test_investment_stays_positive_through_a_long_slump():
    path = aggregate_investment([-0.1] * 30, 0.6, start=0.16)
    assert (path > 0).all()
    assert (np.diff(path) < 0).all()


def test_matching_recovers_the_sigma_that_made_the_data():
    target = aggregate_investment(CYCLE, 0.45).std(ddof=1)
    assert matching_sigma(CYCLE, target) == pytest.approx(0.45, abs=1e-5)
    assert np.isnan(matching_sigma(CYCLE, 1.0))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"desired": SLUMP, "method": "appendix_b"}, "positive desired investment"),
        ({"desired": CYCLE, "start": -0.1}, "start .* above 0"),
        ({"desired": [0.1, np.nan]}, "no gaps"),
        ({"desired": ["a"]}, "finite yearly rates"),
        ({"desired": CYCLE, "start": 1e-7}, "GB"),
    ],
)
def test_cases_without_a_solution_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        aggregate_investment(**arguments)
