"""What a rise in sigma does to the steady state, and why, under each reading of the paper."""

from dataclasses import replace
from functools import lru_cache

import pandas as pd

from firmvol.models.liu.geometric import closed_form
from firmvol.models.liu.parameters import Grid, Parameters
from firmvol.models.liu.stationary import SteadyState, steady_state


def capital_parts(steady: SteadyState) -> pd.Series:
    """Three parts that sum to the capital stock.

    `productivity` is the frictionless stock, which moves only with E[Z]. `threshold` is the mean
    of b(Z) less that stock, and `overhang` is what firms hold above b(Z).
    """
    frictionless = steady.parameters.frictionless_ratio * steady.mean_productivity
    return _parts(frictionless, steady.mean_threshold, steady.capital)


def split_change(before: pd.Series, after: pd.Series) -> pd.Series:
    """The change in each of `capital_parts`, and in their sum, in percent of the old stock."""
    change = 100 * (after - before) / before.sum()
    return pd.concat([change, pd.Series({"capital": change.sum()})])


def split_by_sigma(p: Parameters, sigmas: list[float], grid: Grid) -> pd.DataFrame:
    """`split_change` from the sigma of `p` to each of `sigmas`."""
    before = _solved_parts(p, grid)
    rows = {s: split_change(before, _solved_parts(replace(p, sigma=s), grid)) for s in sigmas}
    return pd.DataFrame(rows).T.rename_axis("sigma")


def other_processes(p: Parameters) -> dict[str, Parameters]:
    """Other values for what the paper leaves unsaid about (33): the mean and the bounds of Z."""
    return {
        "Mean of Z 0.5": replace(p, mean=0.5, bounds=None),
        "Mean of Z 2": replace(p, mean=2.0, bounds=None),
        "Z between 0.5 and 1.5": replace(p, mean=1.0, bounds=(0.5, 1.5)),
    }


def split_by_reading(p: Parameters, sigma: float, grid: Grid) -> pd.DataFrame:
    """`split_change` from the sigma of `p` to `sigma`, changing one choice at a time."""
    readings = {
        "As configured": p,
        **other_processes(p),
        "Z between 0.8 and 1.2": replace(p, mean=1.0, bounds=(0.8, 1.2)),
        "Mean reversion in log Z": replace(p, process="logs", bounds=None),
        "More persistent, θ = 0.1": replace(p, theta=0.1),
        "Less persistent, θ = 1": replace(p, theta=1.0),
        "Slower depreciation, δ = 0.025": replace(p, delta=0.025),
        "Faster depreciation, δ = 0.2": replace(p, delta=0.2),
        "More capital in output, α = 0.6": replace(p, alpha=0.6),
        "σ read as the shock to log TFP": replace(p, sigma=p.sigma / p.tfp_shock_per_sigma),
        "Table 2's ρ and δ per quarter, as its note says": replace(
            p, rho=4 * p.rho, delta=4 * p.delta
        ),
        "Geometric Brownian motion, exact": as_geometric(p),
    }
    rows = {}
    for name, before in readings.items():
        after = replace(before, sigma=before.sigma * sigma / p.sigma)
        rows[name] = split_change(_solved_parts(before, grid), _solved_parts(after, grid))
    return pd.DataFrame(rows).T.rename_axis("reading")


def as_geometric(p: Parameters) -> Parameters:
    return replace(p, process="geometric", bounds=None)


@lru_cache(maxsize=8)
def _solved_parts(p: Parameters, grid: Grid) -> pd.Series:
    if p.process == "geometric":
        exact = closed_form(p)
        return _parts(p.frictionless_ratio, exact.threshold, exact.capital)
    return capital_parts(steady_state(p, grid))


def _parts(frictionless: float, mean_threshold: float, capital: float) -> pd.Series:
    return pd.Series(
        {
            "productivity": frictionless,
            "threshold": mean_threshold - frictionless,
            "overhang": capital - mean_threshold,
        }
    )
