"""`firmvol verify`: compare a default build with the results shipped in resources/reference."""

import json
import math
from collections.abc import Iterator
from pathlib import Path

from firmvol.errors import InputError
from firmvol.reporting.scorecard import Row, read_rows
from firmvol.workflow.config import changes, load_config
from firmvol.workflow.home import HOME

REFERENCE = HOME / "resources" / "reference"
# Processors round differently, and iterative solvers carry that into their last digits.
RELATIVE_TOLERANCE = 1e-3
ABSOLUTE_TOLERANCE = 1e-6
_LISTED_PER_FILE = 10


def verify(directory: Path, reference: Path = REFERENCE) -> int:
    """Print what differs, and return the exit code: 0 if nothing does."""
    results = directory / "results"
    if not (results / "scorecard.csv").is_file():
        raise InputError(f"{results} holds no finished build. Run `firmvol run -d {directory}`.")
    if changed := _changed_settings(results / "manifest.json"):
        print(f"This is not a default build, so expect differences. Changed: {', '.join(changed)}")
    files = sorted(file.relative_to(reference) for file in reference.rglob("*.csv"))
    n_different = 0
    for file in files:
        if found := differences(reference / file, results / file):
            n_different += 1
            more = len(found) - _LISTED_PER_FILE
            lines = found[:_LISTED_PER_FILE] + ([f"and {more} more"] if more > 0 else [])
            print(f"{file}:", *lines, sep="\n  ")
    print(
        f"{len(files) - n_different} of {len(files)} files match the reference, each number within "
        f"{RELATIVE_TOLERANCE:.1%} or {ABSOLUTE_TOLERANCE:g}."
    )
    return int(n_different > 0)


def differences(expected: Path, built: Path) -> list[str]:
    if not built.is_file():
        return ["not built"]
    compare = scorecard_differences if expected.name == "scorecard.csv" else _table_differences
    return list(compare(read_rows([expected]), read_rows([built])))


def scorecard_differences(expected: list[Row], built: list[Row]) -> Iterator[str]:
    """Rows are matched by id. Notes may quote last digits, and are not compared."""
    ours, theirs = ({row["id"]: row for row in rows} for rows in (expected, built))
    for claim in ours | theirs:
        if claim not in ours or claim not in theirs:
            yield f"{claim}: only in the {'reference' if claim in ours else 'build'}"
        else:
            columns = ["published", "value", "data", "verdict"]
            yield from _cell_differences(claim, ours[claim], theirs[claim], columns)


def _table_differences(expected: list[Row], built: list[Row]) -> Iterator[str]:
    shapes = [(len(rows), list(rows[0]) if rows else []) for rows in (expected, built)]
    if shapes[0] != shapes[1]:
        yield "the build has {} rows of {}; the reference, {} of {}".format(*shapes[1], *shapes[0])
        return
    for number, (ours, theirs) in enumerate(zip(expected, built, strict=True), start=1):
        yield from _cell_differences(f"row {number}", ours, theirs, list(ours))


def _cell_differences(place: str, expected: Row, built: Row, columns: list[str]) -> Iterator[str]:
    for column in columns:
        if not _agree(expected[column], built[column]):
            yield f"{place}, {column}: {built[column]!r}, the reference {expected[column]!r}"


def _agree(expected: str, built: str) -> bool:
    try:
        return expected == built or math.isclose(
            float(expected), float(built), rel_tol=RELATIVE_TOLERANCE, abs_tol=ABSOLUTE_TOLERANCE
        )
    except (TypeError, ValueError):
        return False


def _changed_settings(manifest: Path) -> list[str]:
    if not manifest.is_file():
        return []
    config = json.loads(manifest.read_text(encoding="utf-8"))["config"]
    return [key for key, _, _ in changes(config, load_config())]
