"""Firms drawn one by one, as a check on the distribution that uses no grid."""

import numpy as np
import pandas as pd

from firmvol.models.li_weinberg.beliefs import Belief, entrant_belief, update
from firmvol.models.li_weinberg.industry import Industry
from firmvol.models.li_weinberg.investment import capital, expected_productivity
from firmvol.models.li_weinberg.parameters import APPENDIX_AGE_LIMIT
from firmvol.numerics.checks import require_number
from firmvol.numerics.memory import require_memory


def simulate_lives(industry: Industry, entrants: int, rng: np.random.Generator) -> pd.DataFrame:
    """Follow entrants with known abilities until they exit, under the industry's thresholds.

    One row a firm: its `quarters` of production, its `capital` and `output` summed over them, and
    the present `value` at entry of all it pays out. A stationary industry is one such cohort at
    each age, so 1 / mean quarters is its exit rate, and the mean value is its entry cost.
    There are `entrants` firms, with draws from the generator `rng`.
    """
    require_number("entrants", entrants, at_least=1, whole=True)
    require_memory(160 * entrants, "The simulated cohort", "Use fewer entrants.")
    p, thresholds = industry.parameters, industry.thresholds
    ability = rng.normal(p.mean_ability, np.sqrt(p.ability_variance), entrants)
    belief = entrant_belief(p, rng.normal(ability, np.sqrt(p.signal_variance)))
    mean, variance = np.asarray(belief.mean), belief.variance
    lives = {name: np.zeros(entrants) for name in ("quarters", "capital", "output", "value")}

    alive, age = np.arange(entrants), 0
    while alive.size and not (p.old_firms == "dropped" and age > APPENDIX_AGE_LIMIT):
        quitting = mean[alive] < thresholds[min(age, len(thresholds) - 1)]
        lives["value"][alive[quitting]] += p.beta**age * p.exit_value
        alive = alive[~quitting]

        prior = Belief(mean[alive], variance)
        k = capital(p, expected_productivity(p, prior))
        m = rng.normal(ability[alive], np.sqrt(p.noise_variance))
        output = np.exp(m) * k**p.alpha
        dying = rng.random(alive.size) < p.death_rate
        payout = output - p.user_cost * k + dying * p.death_payment
        age += 1
        lives["quarters"][alive] += 1
        lives["capital"][alive] += k
        lives["output"][alive] += output
        lives["value"][alive] += p.beta**age * payout

        mean[alive], variance = update(p, prior, m)
        alive = alive[~dying]
    return pd.DataFrame(lives)
