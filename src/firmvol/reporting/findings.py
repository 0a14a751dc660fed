"""Our values of a paper's results. Scripts record them without seeing the published ones."""

import math
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any, SupportsFloat

from firmvol.provenance import MODEL, Source
from firmvol.workflow.store import File, save_json


class Findings:
    """Values by scorecard id. `source` is the data behind each, unless `add` names another."""

    def __init__(self, source: Source = MODEL) -> None:
        self._source = source
        self._found: dict[str, dict[str, Any]] = {}

    def add(
        self,
        claim: str,
        value: SupportsFloat,
        *,
        source: Source | None = None,
        note: str = "",
        calibrated: bool = False,
    ) -> None:
        """Record a value; for a sign, ordering or range, the number that decides it.

        Use NaN, with a note, where the data lack what the result needs. `calibrated` marks a
        number that a parameter was set to hit.
        """
        if claim in self._found:
            raise ValueError(f"{claim} is recorded twice")
        number = float(value)
        self._found[claim] = {
            "value": None if math.isnan(number) else number,
            "source": asdict(source or self._source),
            "note": note,
            "calibrated": calibrated,
        }

    def add_all(
        self,
        prefix: str,
        values: Mapping[str, SupportsFloat],
        *,
        source: Source | None = None,
        if_missing: str = "",
    ) -> None:
        """Record each value as `prefix.name`. One that is NaN gets the note `if_missing`."""
        for name, value in values.items():
            note = if_missing if math.isnan(value) else ""
            self.add(f"{prefix}.{name}", value, source=source, note=note)

    def add_absent(self, prefix: str, source: Source, reason: str) -> None:
        """Say why the data cannot give those results under `prefix` that `add` does not record."""
        self.add(f"{prefix}.*", math.nan, source=source, note=reason)

    def save(self, path: File) -> None:
        save_json(self._found, path, self._source)
