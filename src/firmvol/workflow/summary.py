"""The lines that end a run."""

import csv
from collections import Counter
from pathlib import Path

from firmvol.reporting.verdicts import VERDICTS

PRINTED_BY_CALLER = "FIRMVOL_CALLER_PRINTS_SUMMARY"
"""Set by `firmvol run`, which also prints when Snakemake has nothing to do and calls no hook."""


def summary(folder: Path) -> str:
    """Verdict counts over the steps built so far in `folder`, and where to read more."""
    results = folder.resolve() / "results"
    scorecards = sorted(results.glob("*/scorecard_*.csv"))
    counts: Counter[str] = Counter()
    for scorecard in scorecards:
        with scorecard.open(encoding="utf-8", newline="") as file:
            counts.update(row["verdict"] for row in csv.DictReader(file))
    tally = ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS)
    report = results / "report.html"
    newest = max((scorecard.stat().st_mtime for scorecard in scorecards), default=0)
    if report.is_file() and report.stat().st_mtime >= newest:
        place = f"Report: {report}"
    else:
        place = f"Results: {results}\nThe target `all` brings {report} up to date."
    return f"{counts.total()} published results scored: {tally}.\n{place}" if counts else place
