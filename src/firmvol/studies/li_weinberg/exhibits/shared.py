"""Show and score Table 1's calibration beside the one that meets the exit rate."""

from typing import Any

from firmvol.reporting.findings import Findings


def calibration_titles(calibrations: dict[str, Any]) -> dict[str, str]:
    """A panel title for each calibration, in the order in which they are drawn."""
    labels = {"printed": "Table 1", "recalibrated": "Recalibrated"}
    return {
        name: f"{label}, w = {calibrations[name]['parameters']['exit_value']:.4g}"
        for name, label in labels.items()
    }


def add_with_recalibrated(findings: Findings, results: dict[str, dict[str, float]]) -> None:
    """Score the printed calibration, and give the recalibrated value in each row's note."""
    for name, value in results["printed"].items():
        note = f"With the exit value recalibrated: {results['recalibrated'][name]:.3g}."
        findings.add(f"li_weinberg.{name}", value, note=note)
