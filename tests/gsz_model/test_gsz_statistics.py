import numpy as np
import pandas as pd
import pytest

from firmvol.models.gsz import statistics

ANGLE = np.linspace(0, 2 * np.pi, 400, endpoint=False)
CYCLE, NOISE = np.sin(ANGLE), np.cos(ANGLE)  # uncorrelated, with equal variances


def history(scale):
    logs = {
        "output": CYCLE,
        "investment": 3 * CYCLE + 4 * NOISE,
        "consumption": CYCLE / 2,
        "hours": -NOISE,
    }
    levels = pd.DataFrame(logs).mul(scale).apply(np.exp)
    return levels.assign(
        spread_bp=160 - CYCLE,
        spread_sd_bp=190 + NOISE,
        uncertainty=np.log(1 + CYCLE / 10),
        investor_share=0.07 - CYCLE / 100,
        lumpy_share=0.07 + NOISE / 100,
        mean_purchase=0.4 + CYCLE / 100,
    )


def test_the_moments_of_known_cycles():
    series = statistics.percent_deviations(history(0.01))
    expected = [5, 0.5, 1, CYCLE.std(ddof=1), 0.6, 1, 0, 0.6]
    assert statistics.business_cycle_moments(series).tolist() == pytest.approx(expected, abs=1e-9)
    assert statistics.spread_cyclicality(series).tolist() == pytest.approx([-1, -0.6, -1, 0])
    margins = statistics.adjustment_margins(history(0.01), "uncertainty")
    assert margins.tolist() == pytest.approx([-1, 0, 1])


def test_rounding_noise_is_not_reported_as_a_business_cycle():
    moments = statistics.business_cycle_moments(statistics.percent_deviations(history(1e-7)))
    assert moments.dropna().index.tolist() == ["STD(Y)"]
    assert statistics.adjustment_margins(history(1e-7), "uncertainty").isna().all()


def test_lenders_earn_the_safe_rate_when_the_spread_just_covers_their_losses():
    history = pd.DataFrame(
        {
            "bond_proceeds": [100.0, 200.0, 50.0],
            "risk_free_rate": [0.04, 0.08, 0.0],
            "debt_repaid": [0.0, 102.0, 204.0],
            "bankruptcy_costs": [0.0, 1.0, 1.0],
        }
    )
    assert statistics.lenders_excess_return(history).tolist() == pytest.approx([0, -200])
