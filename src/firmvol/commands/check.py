"""`firmvol check`: read every input, and show what came of it. It builds no result."""

from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from textwrap import fill
from typing import Any

from firmvol.data import records
from firmvol.data.in_process import Inputs
from firmvol.errors import InputError


def check(config: dict[str, Any]) -> None:
    """Go on past a bad input, so that one run shows every problem."""
    # The user's own files come first, since the simulation takes a while.
    names = sorted(config["inputs"], key=lambda name: config["inputs"][name]["source"] != "file")
    problems: list[str] = []

    def show(describe: Callable[[Inputs, str], str], name: str) -> None:
        try:
            print(describe(inputs, name), flush=True)
        except InputError as error:
            print(f"{name}: cannot be read; see the end.\n", flush=True)
            problems.append(str(error))

    with TemporaryDirectory(prefix="firmvol-check-") as scratch:
        inputs = Inputs(config, Path(scratch))
        for name in names:
            if not problems or config["inputs"][name]["source"] != "simulated":
                show(_describe_table, name)
        print("Macro series")
        for name in config["macro"]:
            show(_describe_series, name)
    if problems:
        raise InputError("\n\n".join(dict.fromkeys(problems)))


def _describe_table(inputs: Inputs, name: str) -> str:
    record, source = inputs.record(name)
    about = (str(source), records.coverage(record), records.columns_note(record))
    lines = [records.heading(name, record)]
    lines += [fill(text, 100, initial_indent="  ", subsequent_indent="  ") for text in about]
    lines.append(f"  {'Sample construction':<56}{'dropped':>12}{'left':>14}")
    for step, dropped, left in records.steps(record).itertuples(index=False):
        lines.append(f"    {step:<54}{dropped:>12,}{left:>14,}")
    return "\n".join(lines) + "\n"


def _describe_series(inputs: Inputs, name: str) -> str:
    series, source = inputs.series(name)
    if series.empty:
        return f"  {name:<27}not given"
    span = f"{series.index.min()} to {series.index.max()}"
    return f"  {name:<27}{len(series):>5} periods  {span:<20}{source.kind}: {source.text}"
