"""What the equations that we correct give as printed, and footnote 16's standard errors."""

import numpy as np
import pytest
from scipy.optimize import minimize

from firmvol.errors import InputError
from firmvol.models import gourio
from firmvol.models.gourio.sample import Panel, covariance_if_perfectly_correlated, sample_moments

P = gourio.Parameters()
UNBALANCED = [0.19, 0.61, 0.25, 0.45, 0.23, 0.11, 0.72, 0.56, 0.48, 0.26]


def steady_profit_rate(psi, centre, years=70):
    """Maximise (6) without shocks over the whole path of capital, and look at its middle."""
    discount = P.beta ** np.arange(years - 1)

    def loss(scaled):
        k = np.exp(np.append(1.5, scaled / np.sqrt(discount)))
        rate = k[1:] / k[:-1] - 1 + P.delta
        payout = k[:-1] ** P.alpha - (rate + psi / 2 * (rate - centre) ** 2) * k[:-1]
        return -discount @ payout - P.beta ** (years - 1) * k[-1]

    best = minimize(loss, 1.5 * np.sqrt(discount), method="L-BFGS-B", options={"ftol": 1e-13}).x
    return np.exp((P.alpha - 1) * (best / np.sqrt(discount))[years // 2])


def test_a_cost_centred_on_zero_misses_the_steady_state_of_section_4_5():
    """There q is one, and so the profit rate is r / α. As in section 4.2, q is 1 + ψδ."""
    psi, r = 1.0, P.user_cost
    assert steady_profit_rate(psi, centre=P.delta) == pytest.approx(r / P.alpha, rel=0.005)
    marginal_product = r * (1 + psi * P.delta) - psi * P.delta**2 / 2
    assert steady_profit_rate(psi, centre=0) == pytest.approx(marginal_product / P.alpha, rel=0.005)
    assert marginal_product > 1.1 * r


def test_equation_9_as_printed_contradicts_equation_8_and_moves_away_from_table_4():
    years = np.arange(1, 200)
    q = P.user_cost * ((P.beta * (1 - P.delta)) ** years).sum()
    assert q == pytest.approx(1 - P.delta)
    # To make q one, the model's profit rate and all its deviations must be 1 / q times as large.
    scaled = np.multiply(UNBALANCED, [1, q, *[1] * 8])
    ours, as_printed = (
        gourio.estimate(gourio.as_covariances(table), "C").params for table in (UNBALANCED, scaled)
    )
    for name, published in {"sigma_p": 0.203, "sigma_t": 0.782}.items():
        assert abs(as_printed[name] - published) > abs(ours[name] - published)


def test_equation_14_as_printed_is_not_what_households_earn():
    solved = gourio.equilibrium(gourio.Economy().without_mean_growth(), gourio.Grid(0.2, 1.0))
    assert 1.01 < solved.household_income / solved.consumption < 1.1


def panel_of(firms, years, lasting):
    """Independent rates, drawn once for each firm if `lasting`, and otherwise every year."""
    draws = np.random.default_rng(0).standard_normal((3, 1 if lasting else years, firms))
    return Panel(*np.broadcast_to(draws, (3, years, firms)).copy())


def test_perfect_correlation_gives_the_clustered_covariance_where_it_is_true():
    panel = panel_of(300, 8, lasting=True)
    clustered = sample_moments(panel).covariance * 299 / 300
    assert covariance_if_perfectly_correlated(panel) == pytest.approx(clustered)


def test_perfect_correlation_weights_firms_by_their_years():
    panel = panel_of(20_000, 12, lasting=True)
    for rate in panel:
        rate[4:, 2000:] = np.nan
    ratio = np.diag(covariance_if_perfectly_correlated(panel) / sample_moments(panel).covariance)
    assert ratio == pytest.approx(1, abs=0.1)


def test_perfect_correlation_overstates_the_variance_by_the_years_where_there_is_none():
    panel = panel_of(3000, 8, lasting=False)
    ratio = np.diag(covariance_if_perfectly_correlated(panel) / sample_moments(panel).covariance)
    assert ratio == pytest.approx([8, 8, 8, 7, 6, 5, 7, 6, 5, 8], rel=0.1)


def test_perfect_correlation_needs_years_with_all_ten_moments():
    panel = panel_of(50, 4, lasting=False)
    panel.investment_rate[1, :25] = panel.investment_rate[2, 25:] = np.nan
    with pytest.raises(InputError, match="four consecutive years"):
        covariance_if_perfectly_correlated(panel)
