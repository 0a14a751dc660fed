"""The settings under which the firm-level evidence runs on a user's own panel."""

from collections.abc import Mapping
from typing import Any

from firmvol.studies.own_data import Panel, Proposal, YearsKept

_PARTS = {"stocks": "volatility", "bonds": "bonds", "quarterly": "profit_shocks"}


def propose(panel: Panel) -> Proposal | None:
    if panel.kind not in _PARTS:
        return None
    part: dict[str, Any] = {"first": f"{panel.first}Q1"}
    if panel.kind == "quarterly":
        part["countries"] = None
    settings = {"gsz_firms": {"last": f"{panel.last}Q4", _PARTS[panel.kind]: part}}
    if panel.kind == "stocks":
        return Proposal("gsz_firms", settings, ("uncertainty",), inputs=("factors",))
    return Proposal("gsz_firms", settings, ("credit_spread",))


def years_kept(config: Mapping[str, Any]) -> dict[str, YearsKept]:
    settings = config["gsz_firms"]
    return {
        f"gsz_firms.{part}.first with gsz_firms.last": YearsKept(
            "gsz", kind, settings["inputs"][kind], settings[part]["first"], settings["last"]
        )
        for kind, part in _PARTS.items()
    }
