"""The settings under which the empirical part runs on a user's own panel."""

from collections.abc import Mapping
from typing import Any

from firmvol.errors import InputError
from firmvol.studies.liu.needs import RATE_SERIES, choose_recipes, series_needed
from firmvol.studies.own_data import Panel, Proposal, YearsKept


def propose(panel: Panel) -> Proposal | None:
    if panel.kind != "annual":
        return None
    try:
        chosen = choose_recipes(panel.columns)
    except InputError as error:
        return Proposal("liu_firms", cannot=str(error))
    prices = series_needed(chosen)
    # Where it builds value added, the level of the wage matters, and a constant will not do.
    deflators = [n for n in prices if n != "wage_index" or chosen["output"] != "average_wage"]
    settings = {"liu": {"firms": {"first": panel.first, "last": panel.last}}}
    return Proposal("liu_firms", settings, (*prices, *RATE_SERIES), tuple(deflators))


def years_kept(config: Mapping[str, Any]) -> dict[str, YearsKept]:
    firms = config["liu"]["firms"]
    return {"liu.firms": YearsKept("liu", "annual", firms["input"], firms["first"], firms["last"])}
