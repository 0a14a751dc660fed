"""The lines that end a run."""

import json
import textwrap
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from itertools import groupby
from pathlib import Path

from firmvol.reporting.headlines import Headline, headlines
from firmvol.reporting.scorecard import Row, read_rows
from firmvol.reporting.text import NOT_BUILT, show_cell, show_published
from firmvol.reporting.verdicts import COMPARED, VERDICTS, is_number
from firmvol.workflow.catalogue import Catalogue, files_of, scorecards_of


def summary(catalogue: Catalogue, built: Collection[str], report: str) -> str:
    """The findings and counts in the files that this run `built`, and where to read on."""
    steps = catalogue.steps.values()
    rows = read_rows(file for file in scorecards_of(steps) if file in built)
    lines = []
    for paper, claims in groupby(headlines(rows), key=lambda claim: claim.row["paper"]):
        lines += [f"Headline claims of {paper}:", *map(_finding, claims)]
    lines += _not_built(file for file in files_of(steps, "captions/") if file in built)
    lines += _counts(rows) if rows else []
    place = (
        f"Report: {Path(report).resolve()}" if report else f"Results: {Path('results').resolve()}"
    )
    return "\n".join([*lines, place])


def _finding(claim: Headline) -> str:
    row, text = claim.row, claim.statement
    if claim.answer != "untested":
        text += f" Published {show_published(row['published'])}, ours {show_cell(row['value'], 2)}"
        if claim.demonstration:
            own = show_cell(claim.demonstration["value"], 2)
            text += " as recorded on public data" + f" ({own} on this build's data)" * bool(own)
        elif row["data"] == "stand-in":
            text += " on stand-in data"
        text += "." + f" It depends on {claim.cause}." * (claim.answer == "depends")
    return textwrap.fill(
        text, 100, initial_indent=f"  {claim.answer:<10}", subsequent_indent=" " * 12
    )


def _counts(rows: list[Row]) -> list[str]:
    def tally(rows: Iterable[Row], verdicts: Iterable[str]) -> str:
        counts = Counter(row["verdict"] for row in rows)
        return ", ".join(f"{counts[word]} {word}" for word in verdicts if counts[word]) or "none"

    tests = [row for row in rows if row["standing"] == "test"]
    numbers = tally((row for row in tests if is_number(row["published"])), COMPARED)
    signs = tally((row for row in tests if not is_number(row["published"])), COMPARED)
    return [
        f"Tests of numbers: {numbers}. Tests of signs and ranges: {signs}.",
        f"{len(rows)} published results scored: {tally(rows, VERDICTS)}.",
    ]


def _not_built(captions: Iterable[str]) -> list[str]:
    """A line for each reason why an exhibit could not be computed, since the build goes on."""
    exhibits = defaultdict(list)
    for caption in map(Path, captions):
        note = json.loads(caption.read_text(encoding="utf-8"))["note"]
        if note.startswith(NOT_BUILT):
            exhibits[caption.parts[-3], note.removeprefix(NOT_BUILT)].append(caption.stem)
    return [
        f"Not built from these data: {paper} {', '.join(names)}.\n  {reason}"
        for (paper, reason), names in exhibits.items()
    ]
