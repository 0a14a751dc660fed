"""For each of the paper's statements about its model, the number that decides it."""

from dataclasses import replace

import numpy as np
import pandas as pd

from firmvol.models.li_weinberg.beliefs import Belief, belief_variance, interim_update
from firmvol.models.li_weinberg.cycle import Cycle
from firmvol.models.li_weinberg.equilibrium import stationary
from firmvol.models.li_weinberg.grid import Grid
from firmvol.models.li_weinberg.industry import YOUNG_UNTIL, Industry, lowest_mean_age
from firmvol.models.li_weinberg.investment import equal_investment_surprise, impact_response
from firmvol.models.li_weinberg.parameters import (
    APPENDIX_AGE_LIMIT,
    HIGH,
    LOW,
    ContinuousShock,
    Parameters,
)
from firmvol.models.li_weinberg.summaries import by_age, moments
from firmvol.models.li_weinberg.switches import size_gap, small_firm_share

TARGETS = ("exit_rate", "young_share", "middle_aged_share", "mean_age")


def about_learning(p: Parameters, shock: ContinuousShock) -> dict[str, float]:
    """Section 2 and the appendix. An entrant is compared with a firm of 140 quarters."""
    ages = np.array([0, APPENDIX_AGE_LIMIT])
    variance = np.asarray(belief_variance(p, ages))
    response = np.asarray(impact_response(p, shock, ages))
    read_as_aggregate = np.asarray(
        interim_update(p, shock, Belief(0, variance), 1, 0).aggregate.mean
    )
    return {
        "variance_at_age_140": variance[1],
        "young_react_more": response[0] - response[1],
        "mature_revise_z_more": read_as_aggregate[1] / read_as_aggregate[0],
        "equal_investment_surprise": equal_investment_surprise(p, shock),
    }


def about_targets(p: Parameters, targets: dict[str, float]) -> dict[str, float]:
    """The arithmetic of section 3.4, which needs no solution of the model."""
    return {
        "five_year_exit_rate": 100 * (1 - (1 - targets["exit_rate"]) ** 20),
        "five_year_death_rate": 100 * (1 - (1 - p.death_rate) ** 20),
        "lowest_mean_age": lowest_mean_age(targets["young_share"], targets["middle_aged_share"]),
    }


def about_industry(industry: Industry, size_cutoff: float) -> dict[str, float]:
    """The stationary economy: the targets, the value function and figures 1-4."""
    p, ages, targets = industry.parameters, by_age(industry), moments(industry)
    value_of_doubt = industry.value[0] - industry.value[APPENDIX_AGE_LIMIT]
    far_above = p.mean_ability + 4 * np.sqrt(p.ability_variance)
    near_exit, far_from_exit = np.interp(
        [industry.thresholds[1], far_above], industry.beliefs, value_of_doubt
    )
    small = industry.mass_below(np.array([size_cutoff]))[:, 0]
    large = industry.mass.sum(axis=1) - small
    young_among_small, young_among_large = (
        100 * firms[: YOUNG_UNTIL + 1].sum() / firms.sum() for firms in (small, large)
    )
    return {name: targets[name] for name in TARGETS} | {
        "mature_hazard": ages.hazard[APPENDIX_AGE_LIMIT - 1],
        "value_rises_with_belief": np.diff(industry.value[:, industry.beliefs < far_above]).min(),
        "value_of_doubt_near_exit": near_exit,
        "value_of_doubt_far_from_exit": far_from_exit,
        "thresholds_rise": ages.threshold.diff().min(),
        "figure_1.small_firms_younger": young_among_small - young_among_large,
        "figure_2.density_declines": ages.firms.diff().max(),
        "figure_3.skewness": industry.size_skewness,
        "figure_4.size_rises_with_age": ages.capital.iloc[-1] - ages.capital.iloc[0],
    }


def about_interest(industry: Industry, grid: Grid) -> dict[str, float]:
    """Lemma 2.1's claim about r = 1/β, raised by a tenth of a point."""
    p, ages = industry.parameters, slice(YOUNG_UNTIL + 1)
    dearer = stationary(replace(p, beta=1 / (1 / p.beta + 0.001)), grid)
    return {"value_falls_with_rate": (dearer.value[ages] - industry.value[ages]).max()}


def about_cycle(cycle: Cycle, size_cutoff: float) -> dict[str, float]:
    """Lemma 2.1's claims about z and m, and section 4's about exit in the two states."""
    p, beliefs = cycle.economy.parameters, cycle.economy.chain.beliefs
    populated = np.abs(beliefs - p.mean_ability) < 3 * np.sqrt(p.ability_variance)
    gains = np.array(
        [
            [(value[HIGH] - value[LOW]).min(), np.diff(value, axis=1).min()]
            for value in (cycle.value(age)[..., populated] for age in range(YOUNG_UNTIL + 1))
        ]
    )
    low, high = (cycle.thresholds_by_age(state)[:APPENDIX_AGE_LIMIT] for state in (LOW, HIGH))
    small = [100 * small_firm_share(cycle, size_cutoff, state) for state in (LOW, HIGH)]
    return {
        "value_rises_with_z": gains[:, 0].min(),
        "value_rises_with_output": gains[:, 1].min(),
        "low_z_flattens_thresholds": (low[-1] - low[0]) / (high[-1] - high[0]),
        "fewer_small_firms_at_low_z": small[LOW] - small[HIGH],
    }


def about_responses(downturn: pd.DataFrame, boom: pd.DataFrame, grouping: str) -> dict[str, float]:
    """Figures 7-10. Growth is compared in the first quarter that can differ, levels one later."""
    fall, rise = (response.loc[grouping].unstack("group") for response in (downturn, boom))

    def gap(response: pd.DataFrame, variable: str, quarter: int) -> float:
        return response[variable, "small"][quarter] - response[variable, "large"][quarter]

    investment = fall["investment"]
    first_year = size_gap(downturn).loc[:3].sum()
    return {
        "figure_7.investment_gap": gap(fall, "investment_growth", 0),
        "figure_7.output_gap": gap(fall, "output_growth", 1),
        "figure_8.investment_gap": gap(fall, "investment", 1),
        "figure_8.output_gap": gap(fall, "output", 2),
        "figure_9.investment_gap": gap(rise, "investment_growth", 0),
        "figure_9.output_gap": gap(rise, "output_growth", 1),
        "figure_10.investment_gap": gap(rise, "investment", 1),
        "figure_10.output_gap": gap(rise, "output", 2),
        "young_cut_more": investment["young"][0] - investment["old"][0],
        "mature_cut_investment": investment["old"][0],
        "investment_rebounds": investment["all"][1] - investment["all"][0],
        "learning_share_of_gap": 100 * first_year["learning"] / first_year["total"],
        "symmetry": -investment["small"][1] / rise["investment", "small"][1],
    }
