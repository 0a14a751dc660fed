"""The stationary industry under other readings of the paper, and on other grids."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import softmax

from firmvol.models.li_weinberg.appendix_grid import AppendixGrid
from firmvol.models.li_weinberg.cycle import solve_cycle
from firmvol.models.li_weinberg.equilibrium import stationary
from firmvol.models.li_weinberg.grid import GaussianChain, Grid
from firmvol.models.li_weinberg.industry import MIDDLE_AGED_UNTIL, YOUNG_UNTIL, Industry
from firmvol.models.li_weinberg.parameters import APPENDIX_AGE_LIMIT, Parameters, TwoStateShock
from firmvol.models.li_weinberg.simulation import simulate_lives
from firmvol.models.li_weinberg.summaries import counted, moments
from firmvol.models.li_weinberg.switches import Experiment, responses

SEVENTH_BIRTHDAY, TWENTY_FIRST_BIRTHDAY = 28, 84


class _WithPrintedSignal(Grid):
    """Entrants weigh their signal by σ_s²/(σ² + σ_s²), as (3.1) prints it, not by Bayes' rule."""

    def chain(self, p: Parameters) -> GaussianChain:
        chain = super().chain(p)
        variance = p.signal_variance**2 / (p.ability_variance + p.signal_variance)
        chain.entrants = softmax(-((chain.beliefs - p.mean_ability) ** 2) / variance / 2)
        return chain


def readings(p: Parameters, recalibrated: Parameters, grid: Grid) -> pd.DataFrame:
    """The moments with one reading of the paper changed at a time."""
    paid = replace(p, paid_on_death=True)
    cases: dict[str, tuple[Parameters, Grid | AppendixGrid]] = {
        "Table 1": (p, grid),
        "Exit value recalibrated": (recalibrated, grid),
        "Entrants may exit at once": (replace(p, entrants_may_exit=True), grid),
        "Ages pooled at 140": (replace(p, old_firms="pooled"), grid),
        "Firms dropped after 140": (replace(p, old_firms="dropped"), grid),
        "w paid on death": (paid, grid),
        "w paid on death, firms dropped after 140": (replace(paid, old_firms="dropped"), grid),
        "Signal weighted as (3.1) prints it": (p, _WithPrintedSignal(**vars(grid))),
        "Appendix grid, 20 points": (p, AppendixGrid(20)),
        "Appendix grid, 19 points": (p, AppendixGrid(19)),
        "Appendix grid, 21 points": (p, AppendixGrid(21)),
        "Appendix grid, 20 points, midpoint bins": (p, AppendixGrid(20, "midpoint")),
        "Appendix grid, 200 points, midpoint bins": (p, AppendixGrid(200, "midpoint")),
    }
    industries = {name: stationary(*case) for name, case in cases.items()}
    rows = {name: moments(industry) for name, industry in industries.items()}
    rows["Age classes in whole years"] = _with_age_in_whole_years(industries["Table 1"])
    table = pd.DataFrame.from_dict(rows, orient="index")
    as_printed = {name: counted(industry)["exit_rate"] for name, industry in industries.items()}
    table.insert(1, "printed_exit_rate", pd.Series(as_printed))
    return table.rename_axis("reading")


def _with_age_in_whole_years(industry: Industry) -> dict[str, float]:
    """Read "6 years old" as lasting until the seventh birthday, and "20" likewise."""
    return moments(industry) | {
        "young_share": 100 * industry.age_share(0, SEVENTH_BIRTHDAY - 1),
        "middle_aged_share": 100 * industry.age_share(SEVENTH_BIRTHDAY, TWENTY_FIRST_BIRTHDAY - 1),
    }


def convergence(
    p: Parameters, shock: TwoStateShock, grid: Grid, size_cutoff: float
) -> pd.DataFrame:
    """The moments, and small firms' investment in a lasting downturn, on other grids."""
    coarse = grid.halved()
    later = 2 * grid.chain(p).frozen_age
    grids = {
        "Half the points, twice the frozen age": replace(coarse, frozen_age=later),
        "Half the points": coarse,
        "This build": grid,
        "Twice the points": replace(grid, points=2 * grid.points - 1),
    }
    rows = {}
    for name, other in grids.items():
        cycle = solve_cycle(p, shock, other)
        downturn = responses(cycle, size_cutoff, Experiment(horizon=2), ["fixed"])
        small = downturn.investment["fixed", "small"]
        rows[name] = moments(stationary(p, other)) | {"impact": small[0], "next_quarter": small[1]}
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("method")


def simulated_moments(industry: Industry, entrants: int, rng: np.random.Generator) -> pd.DataFrame:
    """The moments from firms drawn one by one, and their standard errors."""
    lives = simulate_lives(industry, entrants, rng)
    quarters, everyone = lives.quarters, np.ones(entrants)
    young = quarters.clip(upper=YOUNG_UNTIL + 1)
    counted_age = quarters * (quarters - 1) / 2
    if industry.parameters.old_firms == "pooled":
        excess = (quarters - 1 - APPENDIX_AGE_LIMIT).clip(lower=0)
        counted_age -= excess * (excess + 1) / 2
    ratios = {
        "exit_rate": (100 * (quarters > 0), quarters),
        "young_share": (100 * young, quarters),
        "middle_aged_share": (100 * (quarters.clip(upper=MIDDLE_AGED_UNTIL + 1) - young), quarters),
        "mean_age": (counted_age / 4, quarters),
        "entry_cost": (lives.value, everyone),
        "capital": (lives.capital, quarters),
    }
    columns = {name: _ratio_of_means(*pair) for name, pair in ratios.items()}
    index = pd.Index(["Simulated firms", "Their standard error"], name="method")
    return pd.DataFrame(columns, index=index)


def _ratio_of_means(top: np.ndarray, bottom: np.ndarray) -> tuple[float, float]:
    """The ratio, and its standard error by the delta method."""
    ratio = top.mean() / bottom.mean()
    return ratio, (top - ratio * bottom).std() / bottom.mean() / np.sqrt(len(top))
