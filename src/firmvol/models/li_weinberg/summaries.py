"""Solutions as tables: moments, and firms by age and size (figures 1-4)."""

import numpy as np
import pandas as pd

from firmvol.models.li_weinberg.beliefs import belief_variance
from firmvol.models.li_weinberg.cycle import Cycle
from firmvol.models.li_weinberg.industry import MIDDLE_AGED_UNTIL, YOUNG_UNTIL, Industry
from firmvol.models.li_weinberg.investment import impact_response, informed_response
from firmvol.models.li_weinberg.parameters import APPENDIX_AGE_LIMIT, HIGH, LOW

AGES = pd.RangeIndex(APPENDIX_AGE_LIMIT + 1, name="age")


def moments(industry: Industry) -> dict[str, float]:
    """The four targets of section 3.4 among all firms, in percent or years, and two others."""
    return {
        "exit_rate": 100 * industry.exit_rate,
        "young_share": 100 * industry.age_share(0, YOUNG_UNTIL),
        "middle_aged_share": 100 * industry.age_share(YOUNG_UNTIL + 1, MIDDLE_AGED_UNTIL),
        "mean_age": industry.mean_age,
        "entry_cost": industry.entry_cost,
        "capital": industry.capital,
    }


def counted(
    industry: Industry, first_age: int = 1, last_age: int | None = APPENDIX_AGE_LIMIT
) -> dict[str, float]:
    """The four targets among the firms of these ages; by default, as the paper counts them.

    The sum in (3.9) starts at age 1, and the appendix keeps ages up to 140. The exits of those
    ages are divided by all firms up to `last_age`, whose measure the appendix sets to one.
    `incumbent_exit_rate` divides them by the firms from `first_age` on.
    """
    p = industry.parameters
    oldest = last_age or len(industry.mass) + round(40 / p.death_rate)
    ages, firms = np.arange(oldest + 1), industry.age_distribution(oldest)
    exits = (
        p.death_rate * firms[first_age:].sum() + industry.quits[first_age + 1 : oldest + 2].sum()
    )
    shares = firms * (ages >= first_age) / firms[first_age:].sum()
    if p.old_firms == "pooled":
        ages = ages.clip(max=APPENDIX_AGE_LIMIT)
    return {
        "exit_rate": 100 * exits / firms.sum(),
        "incumbent_exit_rate": 100 * exits / firms[first_age:].sum(),
        "young_share": 100 * shares[: YOUNG_UNTIL + 1].sum(),
        "middle_aged_share": 100 * shares[YOUNG_UNTIL + 1 : MIDDLE_AGED_UNTIL + 1].sum(),
        "mean_age": shares @ ages / 4,
    }


def skewness_of_plans(industry: Industry, with_quitters: bool) -> float:
    """The skewness of the capital chosen by firms that have produced, up to the age of 140 (3.8).

    As printed, (3.8) counts what a firm would choose even if it then quits; (3.10) does not.
    """
    p, mass = industry.parameters, industry.mass[AGES[1:]]
    size, news = industry.size[AGES[1:]], np.zeros((APPENDIX_AGE_LIMIT, 1))
    if with_quitters:
        # Given last quarter's belief, log capital is normal with this variance.
        mass = industry.mass[AGES[:-1]]
        news = -np.diff(belief_variance(p, AGES.to_numpy()))[:, None] / (1 - p.alpha) ** 2
    mean, second, third = (
        np.average(size**n * np.exp(n**2 * news / 2), weights=mass) for n in (1, 2, 3)
    )
    return float((third - 3 * mean * second + 2 * mean**3) / (second - mean**2) ** 1.5)


def aggregates(industry: Industry) -> dict[str, float]:
    """The rest of the equilibrium of section 3.3, for a unit mass of firms."""
    return {
        "entry_rate": 100 * industry.entry_rate,
        "output": industry.output,
        "consumption": industry.consumption,
        "budget_residual": industry.budget_residual,
    }


def by_age(industry: Industry) -> pd.DataFrame:
    """Each age's percent of firms, exit hazard, threshold, belief variance and mean capital."""
    p, mass = industry.parameters, industry.mass[AGES]
    firms = industry.age_distribution(AGES.stop)
    columns = {
        "firms": 100 * firms[:-1],
        "hazard": 100 * (1 - firms[1:] / firms[:-1]),
        "threshold": industry.thresholds[AGES],
        "belief_variance": belief_variance(p, AGES.to_numpy()),
        "capital": (mass * industry.size[AGES]).sum(axis=1) / mass.sum(axis=1),
    }
    return pd.DataFrame(columns, index=AGES).replace([-np.inf, np.inf], np.nan)


def size_bins(industries: list[Industry], count: int = 120) -> np.ndarray:
    """Edges of equal bins of capital that hold nearly all the output of every industry."""
    return np.linspace(0, max(industry.size_cutoff(0.998) for industry in industries), count + 1)


def size_density(industry: Industry, edges: np.ndarray) -> pd.DataFrame:
    """Percent of all firms per unit of capital (3.7-3.8): a column for each age, and `all`."""
    density = 100 * np.diff(industry.mass_below(edges)) / np.diff(edges)
    centres = pd.Index((edges[:-1] + edges[1:]) / 2, name="capital")
    table = pd.DataFrame(density[AGES].T, index=centres, columns=AGES.astype(str))
    return table.assign(all=density.sum(axis=0))


def cycle_by_age(cycle: Cycle) -> pd.DataFrame:
    """Each age's exit threshold in the two states, and d log k/dz under a matching Gaussian z."""
    p, shock = cycle.economy.parameters, cycle.economy.shock.as_continuous()
    columns = {
        "threshold_low": np.r_[cycle.entry_thresholds[LOW], cycle.thresholds_by_age(LOW)][AGES],
        "threshold_high": np.r_[cycle.entry_thresholds[HIGH], cycle.thresholds_by_age(HIGH)][AGES],
        "impact_response": impact_response(p, shock, AGES.to_numpy()),
        "informed_response": informed_response(p, shock),
    }
    return pd.DataFrame(columns, index=AGES).replace([-np.inf, np.inf], np.nan)
