"""Annual accounts of simulated firms, who produce, learn and invest each quarter."""

import numpy as np
import pandas as pd

from firmvol.errors import SolverError
from firmvol.models.li_weinberg.beliefs import Belief, belief_variance, entrant_belief, update
from firmvol.models.li_weinberg.equilibrium import stationary
from firmvol.models.li_weinberg.industry import Industry
from firmvol.models.li_weinberg.investment import capital, expected_productivity
from firmvol.models.li_weinberg.parameters import APPENDIX_AGE_LIMIT, Parameters
from firmvol.numerics.accounts import FIRST_YEAR, require_panel

Firms = dict[str, np.ndarray]
FLOWS = ("sales", "investment", "depreciation", "log_productivity", "quarters")


def simulate_accounts(
    parameters: Parameters | None = None, firms: int = 2000, years: int = 30, seed: int = 0
) -> pd.DataFrame:
    """Annual accounts of firms in the stationary industry of section 3.

    A firm reports a year if it produced in the last quarter and stays for the next. One that exits
    is replaced by a new firm that has lasted its first quarter, so the rows are a sample of the
    firms aged 1 or more. A firm's first year can have fewer than four `quarters`.

    Args:
        parameters: By default those of table 1.
        firms: The number of firms in each year.
        years: The number of years, which are numbered from 2001.
        seed: The seed of the random numbers.

    Returns:
        An `annual` table, in goods: `firm`, `year`, `sales`, `operating_income` (the same, as
        capital is the only input), `investment` (purchases of capital), `depreciation`,
        `net_capital` (chosen for the next quarter), `age` in years, `quarters`, the true `ability`
        θ, and `log_productivity`, the year's mean of θ + ε.
    """
    require_panel(firms, years, seed)
    industry, rng = stationary(parameters), np.random.default_rng(seed)
    panel, number, rows = _incumbents(industry, firms, rng), np.arange(1, firms + 1), []
    for year in range(years):
        panel |= {name: np.zeros(firms) for name in FLOWS}
        for _ in range(4):
            exits = np.flatnonzero(~_produce(industry, panel, rng))
            for name, values in _survivors(industry, len(exits), rng).items():
                panel[name][exits] = values
            number[exits] = number.max() + 1 + np.arange(len(exits))
        accounts = {
            "firm": number,
            "year": FIRST_YEAR + year,
            "sales": panel["sales"],
            "operating_income": panel["sales"],
            "investment": panel["investment"],
            "net_capital": panel["capital"],
            "depreciation": panel["depreciation"],
            "age": panel["age"] / 4,
            "quarters": panel["quarters"].astype(int),
            "ability": panel["ability"],
            "log_productivity": panel["log_productivity"] / panel["quarters"],
        }
        rows.append(pd.DataFrame(accounts))
    return pd.concat(rows).sort_values(["firm", "year"], ignore_index=True)


def _incumbents(industry: Industry, count: int, rng: np.random.Generator) -> Firms:
    """Draws from the solved distribution. Exit depends on beliefs alone, so they stay unbiased."""
    p, mass = industry.parameters, industry.mass[1:]
    cells = rng.choice(mass.size, count, p=mass.ravel() / mass.sum())
    age, node = np.unravel_index(cells, mass.shape)
    age = 1 + age + (age == len(mass) - 1) * (rng.geometric(p.death_rate, count) - 1)
    belief = industry.beliefs[node]
    ability = rng.normal(belief, np.sqrt(belief_variance(p, age)))
    return {"age": age, "belief": belief, "ability": ability, "capital": _chosen(p, belief, age)}


def _survivors(industry: Industry, count: int, rng: np.random.Generator) -> Firms:
    """Entrants that have produced once and stay, with that quarter's accounts."""
    p = industry.parameters
    staying = industry.mass[1].sum() / (industry.entry_rate + industry.quits[0])
    if staying < 1e-3:
        raise SolverError("Li and Weinberg: almost no entrant stays a quarter. Lower exit_value.")
    while True:
        tried = int((1.2 * count + 20) / staying)
        ability = rng.normal(p.mean_ability, np.sqrt(p.ability_variance), tried)
        belief = np.asarray(entrant_belief(p, rng.normal(ability, p.signal_variance**0.5)).mean)
        age = np.zeros(tried, dtype=int)
        size, produces = _chosen(p, belief, age), belief >= industry.thresholds[0]
        new = {"age": age, "belief": belief, "ability": ability, "capital": size}
        new |= {name: np.zeros(tried) for name in FLOWS} | {"investment": size.copy()}
        stay = np.flatnonzero(produces & _produce(industry, new, rng))[:count]
        if len(stay) == count:
            return {name: values[stay] for name, values in new.items()}


def _produce(industry: Industry, firms: Firms, rng: np.random.Generator) -> np.ndarray:
    """One quarter: produce (2.1), learn (2.2) and invest (2.13). Returns who stays."""
    p, k = industry.parameters, firms["capital"]
    m = rng.normal(firms["ability"], np.sqrt(p.noise_variance))
    prior = Belief(firms["belief"], belief_variance(p, firms["age"]))
    belief, age = np.asarray(update(p, prior, m).mean), firms["age"] + 1
    firms.update(belief=belief, age=age, capital=_chosen(p, belief, age))
    firms["sales"] += np.exp(m) * k**p.alpha
    firms["investment"] += firms["capital"] - (1 - p.delta) * k
    firms["depreciation"] += p.delta * k
    firms["log_productivity"] += m
    firms["quarters"] += 1
    stays = (belief >= industry.thresholds.take(age, mode="clip")) & (
        rng.random(len(k)) > p.death_rate
    )
    return stays & (age <= APPENDIX_AGE_LIMIT) if p.old_firms == "dropped" else stays


def _chosen(p: Parameters, belief: np.ndarray, age: np.ndarray) -> np.ndarray:
    return capital(p, expected_productivity(p, Belief(belief, belief_variance(p, age))))
