"""Names for table 1's calibration, and for the one at which 1.9% of all firms exit."""

from collections.abc import Mapping
from typing import Any

Calibrations = Mapping[str, Any]


def calibration_titles(calibrations: Calibrations) -> dict[str, str]:
    """A panel title for each calibration, in the order in which they are drawn."""
    labels = {"printed": "Table 1", "recalibrated": "Recalibrated"}
    return {
        name: f"{label}, w = {calibrations[name]['parameters']['exit_value']:.4g}"
        for name, label in labels.items()
    }
