"""The switches of the aggregate state that figures 7-10 and their ranges need."""

from collections.abc import Mapping
from typing import Any, get_args

import pandas as pd

from firmvol.models.li_weinberg.cycle import Cycle
from firmvol.models.li_weinberg.switches import GROUPINGS, Design, Event, Experiment, responses

FIRST_YEAR = 3
"""The last quarter that any claim reads."""


def run_experiments(
    cycle: Cycle, size_cutoff: float, chosen: Mapping[str, Any], every_design: bool
) -> pd.DataFrame:
    """`responses` by design and event; `chosen` holds the settings li_weinberg.responses.

    No exhibit draws the other designs' booms, so those stop after a year and allow exit.
    """
    found = {}
    for design in get_args(Design) if every_design else [chosen["design"]]:
        for event in get_args(Event):
            is_drawn = design == chosen["design"] or event == "downturn"
            horizon = chosen["horizon"] if is_drawn else FIRST_YEAR
            groupings = [way for way in GROUPINGS if is_drawn or way != "no_exit"]
            experiment = Experiment(event, design, chosen["spell"], horizon)
            found[design, event] = responses(cycle, size_cutoff, experiment, groupings)
    return pd.concat(found, names=["design", "event"]).sort_index()
