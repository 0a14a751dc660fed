"""The settings under which figures 5 and 6 are built from a user's own panel."""

from collections.abc import Mapping
from typing import Any

from firmvol.studies.own_data import Panel, Proposal, YearsKept


def propose(panel: Panel) -> Proposal | None:
    if panel.kind != "quarterly":
        return None
    if "sales" not in panel.columns:
        return Proposal("li_weinberg", cannot="Needs sales.")
    settings = {} if "sic" in panel.columns else {"li_weinberg": {"panel": {"sic": None}}}
    return Proposal("li_weinberg", settings, ("gdp_deflator",), ("gdp_deflator",))


def years_kept(config: Mapping[str, Any]) -> dict[str, YearsKept]:
    name = config["li_weinberg"]["panel"]["input"]
    return {"li_weinberg.panel": YearsKept("li_weinberg", "quarterly", name, None, None)}
