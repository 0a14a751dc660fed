"""Gourio's estimator recovers known parameters, and its inference is right."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import nnls

from firmvol.errors import InputError
from firmvol.models import gourio
from firmvol.models.gourio.covariances import moments_by_shock
from firmvol.models.gourio.estimation import VARIANTS
from firmvol.models.gourio.monte_carlo import monte_carlo, summarise_monte_carlo
from firmvol.models.gourio.sensitivity import READINGS
from firmvol.models.gourio.yearly import cross_sections, yearly_estimates

TRUTH = {"eta": 3.0, "sigma_p": 0.1, "sigma_t": 0.15, "rho": 0.65, "sigma_m": 0.15, "sigma_ac": 0.1}
DESIGNS = {variant: {name: TRUTH[name] for name in names} for variant, names in VARIANTS.items()}
BALANCED = [0.12, 0.44, 0.32, 0.56, 0.39, 0.35, 0.84, 0.73, 0.66, 0.19]
QUICK = gourio.Estimator(starts=1)


def simulated(variant, firms, years, seed):
    shocks = gourio.draw_shocks(firms, years, np.random.default_rng(seed))
    return gourio.simulate_panel(QUICK.parameters(DESIGNS[variant]), shocks), shocks


@pytest.mark.parametrize(("variant", "reading"), list(product(VARIANTS, READINGS)))
def test_exact_moments_return_the_true_parameters(variant, reading):
    estimator = gourio.Estimator(gourio.Parameters(reading=READINGS[reading]), starts=2)
    data = gourio.moments(estimator.parameters(DESIGNS[variant]))
    fit = gourio.estimate(data, variant, estimator)
    assert dict(fit.params) == pytest.approx(DESIGNS[variant], rel=1e-4)


def test_no_point_of_a_fine_grid_fits_the_printed_moments_better():
    """Variant C is nearly flat where σ_m meets zero, so a search could stall there."""
    data = gourio.as_covariances(BALANCED)
    fit = gourio.estimate(data)
    on_grid = min(
        nnls(moments_by_shock(gourio.Parameters(eta=eta, rho=rho)), data)[1] ** 2
        for eta, rho in product(np.geomspace(1, 20, 100), np.linspace(0.4, 0.9, 51))
    )
    assert fit.distance <= on_grid < 1.01 * fit.distance
    assert list(fit.on_bound[fit.on_bound].index) == ["sigma_m"]
    assert fit.starts_agreeing == fit.starts


def test_the_search_follows_a_ridge_of_tiny_variances_to_its_end():
    """With correlations the fit improves ever more slowly as η rises and two variances fall."""
    fixed = gourio.Parameters(reading=READINGS["Correlations matched"])
    free, held_high = (
        gourio.estimate(
            gourio.as_covariances(BALANCED), "C", gourio.Estimator(fixed, starts=1, eta_bounds=ends)
        )
        for ends in ((0.001, 1000), (999, 1000))
    )
    assert free.on_bound["eta"]
    assert dict(free.params) == pytest.approx(dict(held_high.params), rel=1e-4)


def test_with_the_datas_own_random_numbers_simulation_recovers_the_truth_exactly():
    panel, shocks = simulated("C", 200, 12, seed=0)
    sample = gourio.sample_moments(panel)
    fit = gourio.estimate(sample, "C", QUICK, shocks)
    assert dict(fit.params) == pytest.approx(TRUTH, rel=1e-4)


def test_intervals_cover_and_the_j_test_has_its_size():
    estimator = gourio.Estimator(weights="efficient", starts=1)
    draws = monte_carlo({"A": DESIGNS["A"]}, range(150), estimator, firms=600, years=10, seed=3)
    summary = summarise_monte_carlo(draws)
    # Each bound is three sampling errors from the nominal value.
    assert summary.coverage.between(0.895, 1).all()
    assert (summary.median_std_error / summary.sd).between(0.83, 1.21).all()
    assert 0 < (draws.j_p_value < 0.05).mean() < 0.105


def test_the_j_test_rejects_a_variant_that_omits_a_shock():
    sample = gourio.sample_moments(simulated("C", 1000, 20, seed=1)[0])
    fit = gourio.estimate(sample, "A", gourio.Estimator(weights="efficient"))
    assert fit.overidentification.p_value < 1e-6


def test_table_1_does_not_depend_on_how_replications_are_split():
    whole, odd, even = (
        monte_carlo(DESIGNS, numbers, QUICK, firms=100) for numbers in (range(4), [3, 1], [0, 2])
    )
    split = summarise_monte_carlo(pd.concat([odd, even]))
    pd.testing.assert_frame_equal(summarise_monte_carlo(whole), split, check_exact=True)


def test_moments_of_a_panel_with_holes_are_pairwise_covariances():
    panel, _ = simulated("C", 50, 10, seed=2)
    panel.profit_rate[np.random.default_rng(0).random((10, 50)) < 0.3] = np.nan
    profit = pd.DataFrame(panel.profit_rate)
    pairs = pd.DataFrame({"now": profit.stack(), "later": profit.shift(-2).stack()}).dropna()
    sample = gourio.sample_moments(panel)
    assert sample.values[7] == pytest.approx(pairs.cov(ddof=0).iloc[0, 1])
    assert sample.correlations[7] == pytest.approx(pairs.corr().iloc[0, 1])


def test_each_years_cross_section_recovers_the_truth():
    sections = cross_sections(simulated("A", 5000, 6, seed=4)[0], range(1990, 1996), min_firms=30)
    rows = yearly_estimates(sections, QUICK).query("variant == 'A'")
    assert list(sections) == [1990, 1991, 1992]
    assert ((rows.estimate - rows.parameter.map(TRUTH)).abs() < 4 * rows.std_error).all()


def test_a_panel_too_short_for_the_third_lag_is_refused():
    with pytest.raises(InputError, match="four consecutive years"):
        gourio.sample_moments(simulated("A", 50, 3, seed=0)[0])
