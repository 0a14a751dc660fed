"""Responses of groups of firms to a switch of the aggregate state (figures 7-10).

A response compares the path with the switch against the path without it, from the same firms.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, repeat
from typing import Literal, get_args

import numpy as np
import pandas as pd

from firmvol.models.li_weinberg.cycle import Cycle
from firmvol.models.li_weinberg.industry import YOUNG_UNTIL
from firmvol.models.li_weinberg.parameters import HIGH, LOW
from firmvol.models.li_weinberg.population import Plans, Quarter, recurring_population
from firmvol.numerics.checks import require_choice, require_numbers, require_that

Event = Literal["downturn", "boom"]
Design = Literal["lasting", "appendix", "alternating"]
Grouping = Literal["fixed", "no_exit", "resorted"]
GROUPINGS: tuple[Grouping, ...] = get_args(Grouping)


@dataclass(frozen=True)
class Experiment:
    """A switch of the aggregate state in quarter 0, and the history that leads up to it."""

    event: Event = "downturn"
    design: Design = "lasting"
    """lasting: for good, after a long spell. appendix: for one quarter in every `spell`, as the
    appendix reads. alternating: every `spell` quarters, its other possible meaning."""
    spell: int = 20
    horizon: int = 12

    def __post_init__(self) -> None:
        require_choice("event", self.event, get_args(Event))
        require_choice("design", self.design, get_args(Design))
        require_numbers(self, "spell", at_least=3, whole=True)
        require_numbers(self, "horizon", at_least=2, whole=True)

    @property
    def origin(self) -> int:
        """The state before the switch."""
        return HIGH if self.event == "downturn" else LOW

    @property
    def history(self) -> list[int]:
        """The sequence of states that has repeated for ever by quarter -1."""
        old, new = self.origin, 1 - self.origin
        return {
            "lasting": [old],
            "appendix": [new] + [old] * (self.spell - 1),
            "alternating": [new] * self.spell + [old] * self.spell,
        }[self.design]

    @property
    def path(self) -> list[int]:
        """The states of quarters 0 to `horizon`."""
        ahead = [1 - self.origin] if self.design == "lasting" else self.history
        return [ahead[quarter % len(ahead)] for quarter in range(self.horizon + 1)]


def responses(
    cycle: Cycle,
    size_cutoff: float,
    experiment: Experiment | None = None,
    groupings: Sequence[Grouping] = GROUPINGS,
) -> pd.DataFrame:
    """Percent responses of `investment` (next quarter's capital), `output` and `firms`.

    Rows are indexed by grouping, group and quarter. Small firms have less capital than
    `size_cutoff`, and young ones are at most six years old. The groupings are

    - fixed: the firms that produce in quarter 0, in the classes they then belong to;
    - no_exit: the same, but none exits by choice from quarter 0 on, which leaves learning alone;
    - resorted: all firms, entrants too, classed anew each quarter.

    Args:
        cycle: From `solve_cycle`.
        size_cutoff: Units of capital, as from `Industry.size_cutoff`.
        experiment: The switch and its history; by default a lasting downturn.
        groupings: Those wanted.

    Returns:
        The table. Each variable also has a `_growth` column, for its quarterly log growth.
    """
    experiment = experiment or Experiment()
    for grouping in groupings:
        require_choice("grouping", grouping, GROUPINGS)
    origin = experiment.origin
    before = recurring_population(cycle, experiment.history)
    everyone, large = _all_plans(cycle, before, origin, origin, size_cutoff)

    def levels(path: Sequence[int]) -> pd.DataFrame:
        states = [origin, *path]
        plans = {
            "fixed": _fixed_groups(cycle, everyone, large, states, quitting=True),
            "no_exit": _fixed_groups(cycle, everyone, large, states, quitting=False),
            "resorted": _resorted_groups(cycle, everyone, large, states, size_cutoff),
        }
        if set(path) == set(experiment.history) == {origin}:
            # Nothing has ever changed, so all firms together stay as they are.
            plans["resorted"] = repeat(_groups(everyone, large, YOUNG_UNTIL), len(states))
        z = cycle.economy.shock.states[list(path)]
        frames = {name: _totals(list(plans[name]), z) for name in groupings}
        return pd.concat(frames, names=["grouping"])

    switching, staying = levels(experiment.path), levels([origin] * len(experiment.path))
    ratio = switching / staying.where(staying > 0)
    log_ratio = np.log(ratio.where(ratio > 0))
    growth = log_ratio - log_ratio.groupby(["grouping", "group"]).shift(fill_value=0.0)
    return (100 * (ratio - 1)).join(100 * growth.add_suffix("_growth")).sort_index()


def small_firm_share(cycle: Cycle, size_cutoff: float, state: int) -> float:
    """The share of firms below the size cutoff after a long spell in `state`."""
    population = recurring_population(cycle, [state])
    everyone, large = _all_plans(cycle, population, state, state, size_cutoff)
    return float(1 - large.mass.sum() / everyone.mass.sum())


Groups = dict[str, np.ndarray]
"""For each group, the capital, output and number of the firms that will produce next quarter."""


def _all_plans(
    cycle: Cycle, mass: np.ndarray, last: int, now: int, size_cutoff: float
) -> tuple[Plans, Plans]:
    """The plans of all incumbents and entrants, and of those that will be large."""
    everyone, large = (Quarter(cycle, last, now, larger_than=size) for size in (0.0, size_cutoff))
    return (
        everyone.incumbents(mass).joined(everyone.entrants()),
        large.incumbents(mass).joined(large.entrants()),
    )


def _groups(everyone: Plans, large: Plans, young_until: int) -> Groups:
    by_age, large_by_age = (
        np.array([plans.capital, plans.output, plans.mass.sum(axis=1)])
        for plans in (everyone, large)
    )
    return {
        "all": by_age.sum(axis=1),
        "small": (by_age - large_by_age).sum(axis=1),
        "large": large_by_age.sum(axis=1),
        "young": by_age[:, : young_until + 1].sum(axis=1),
        "old": by_age[:, young_until + 1 :].sum(axis=1),
    }


def _fixed_groups(
    cycle: Cycle, everyone: Plans, large: Plans, states: Sequence[int], quitting: bool
) -> Iterator[Groups]:
    # Beyond this the young would merge with the old in the grid's last age.
    longest = cycle.economy.chain.frozen_age - YOUNG_UNTIL - 2
    horizon = len(states) - 2
    require_that(horizon <= longest, "horizon", horizon, f"at most {longest}, or frozen_age higher")
    yield _groups(everyone, large, YOUNG_UNTIL)
    for elapsed, (last, now) in enumerate(pairwise(states), start=1):
        quarter = Quarter(cycle, last, now, quitting)
        everyone, large = quarter.incumbents(everyone.mass), quarter.incumbents(large.mass)
        yield _groups(everyone, large, YOUNG_UNTIL + elapsed)


def _resorted_groups(
    cycle: Cycle, everyone: Plans, large: Plans, states: Sequence[int], size_cutoff: float
) -> Iterator[Groups]:
    yield _groups(everyone, large, YOUNG_UNTIL)
    for last, now in pairwise(states):
        everyone, large = _all_plans(cycle, everyone.mass, last, now, size_cutoff)
        yield _groups(everyone, large, YOUNG_UNTIL)


def _totals(plans: list[Groups], z: np.ndarray) -> pd.DataFrame:
    """Date the plans of quarters -1, 0, ...: output comes a quarter after its capital is chosen."""
    frames = {}
    for group in plans[0]:
        capital, output, firms = np.array([quarter[group] for quarter in plans]).T
        columns = {"investment": capital[1:], "output": output[:-1] * np.exp(z), "firms": firms[1:]}
        frames[group] = pd.DataFrame(columns).rename_axis("quarter")
    return pd.concat(frames, names=["group"])


def size_gap(response: pd.DataFrame, variable: str = "investment") -> pd.DataFrame:
    """Small firms' response less large firms', by quarter, split into learning and exit.

    `response` is from `responses`, and `variable` names its column. The gap is in percentage
    points.
    """
    by_group = response[variable].unstack("group")
    gap = by_group["small"] - by_group["large"]
    total, learning = gap["fixed"], gap["no_exit"]
    return pd.DataFrame({"total": total, "learning": learning, "exit": total - learning})
