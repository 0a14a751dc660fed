"""Hand the setting `recessions` to the rules whose code shades or measures recessions."""

import re
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from firmvol.workflow.digests import CodeDigests
from firmvol.workflow.reruns import script_of

_USES_THEM = re.compile(r"shade_recessions|measures\.recessions|measures import .*recessions")


def give_recessions(
    rules: Iterable[Any], setting: str | list[list[str]] | None, state: Path
) -> None:
    """Call this before `track_changes`. As a param, the dates rerun those rules and no others."""
    if setting == "nber":
        return
    spells = sorted(map(_months, setting)) if isinstance(setting, list) else []
    months = [month for spell in spells for month in spell]
    if months != sorted(set(months)):
        sys.exit(
            "firmvol: under `recessions`, each peak must come before its trough, and each trough "
            "before the next peak. Write them as [[2008-03, 2009-06], [2011Q3, 2013Q1]]."
        )
    digests = CodeDigests(memo=state / "digests.json")
    for rule in (rule for rule in rules if rule.script):
        script = script_of(rule)
        own = [script, *(file for file in digests.closure([script]) if "studies" in file.parts)]
        if any(_USES_THEM.search(file.read_text(encoding="utf-8")) for file in own):
            rule.set_params(recessions=spells)


def _months(spell: list[str]) -> list[str]:
    """A quarter stands for its last month."""
    return [
        f"{period[:4]}-{3 * int(period[5]):02}" if period[4] in "Qq" else period[:7]
        for period in spell
    ]
