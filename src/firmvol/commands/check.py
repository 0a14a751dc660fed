"""`firmvol check`: read every input, and show what came of it. It builds no result."""

from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from textwrap import fill
from typing import Any

from firmvol.data import describe
from firmvol.data.public.failures import by_hand
from firmvol.data.without_snakemake import Inputs
from firmvol.errors import InputError

Period = int | str | None


def check(config: dict[str, Any]) -> None:
    """Go on past a bad input, so that one run shows every problem."""
    # The user's own files come first, since the simulation takes a while.
    names = sorted(config["inputs"], key=lambda name: config["inputs"][name]["source"] != "file")
    problems: list[str] = []
    read: list[str] = []

    def show(describe: Callable[[Inputs, str], str], name: str) -> None:
        try:
            print(describe(inputs, name), flush=True)
            read.append(name)
        except InputError as error:
            print(f"{name}: cannot be read; see the end.\n", flush=True)
            problems.append(str(error))

    with TemporaryDirectory(prefix="firmvol-check-") as scratch:
        inputs = Inputs(config, Path(scratch))
        for name in names:
            if not problems or config["inputs"][name]["source"] != "simulated":
                show(_describe_table, name)
        own = [name for name in read if config["inputs"][name]["source"] == "file"]
        print(_describe_years(config, {name: inputs.record(name)[0] for name in own}), end="")
        print("Macro series")
        for name in config["macro"]:
            show(_describe_series, name)
    problems += filter(None, [by_hand(inputs.not_fetched)])
    if problems:
        raise InputError("\n\n".join(dict.fromkeys(problems)))


def _describe_table(inputs: Inputs, name: str) -> str:
    record, source = inputs.record(name)
    if not record["rows"]:
        return f"{name}: {source.text}\n"
    about = (str(source), describe.coverage(record), describe.columns_note(record))
    lines = [describe.heading(name, record)]
    lines += [fill(text, 100, initial_indent="  ", subsequent_indent="  ") for text in about]
    lines.append(f"  {'Sample construction':<56}{'dropped':>12}{'left':>14}")
    for step, dropped, left in describe.steps(record).itertuples(index=False):
        lines.append(f"    {step:<54}{dropped:>12,}{left:>14,}")
    return "\n".join(lines) + "\n"


def _describe_years(config: dict[str, Any], own: dict[str, describe.Record]) -> str:
    """The years to which each study cuts the user's own files."""
    lines = []
    for setting, (name, first, last) in _study_periods(config).items():
        if name in own:
            start, end = _year(own[name]["first"]), _year(own[name]["last"])
            used = range(max(start, _year(first or start)), min(end, _year(last or end)) + 1)
            wanted = f"{first or 'the start'} to {last or 'the end'}"
            share = f"{len(used) or 'NONE'} of the {end - start + 1} years in {name}"
            lines.append(f"  {setting:<27}{wanted:<22}{share}\n")
    return f"Years that each study keeps, and their setting\n{''.join(lines)}\n" if lines else ""


def _study_periods(config: dict[str, Any]) -> dict[str, tuple[str, Period, Period]]:
    """By setting, the input that it cuts and the first and last period kept."""
    liu, gourio, gsz = config["liu"]["firms"], config["gourio"], config["gsz_firms"]
    periods = {"liu.firms": (liu["input"], liu["first"], liu["last"])}
    for sample in ("balanced", "unbalanced"):
        periods[f"gourio.samples.{sample}"] = (gourio["input"], *gourio["samples"][sample])
    for part, kind in {
        "volatility": "stocks",
        "bonds": "bonds",
        "profit_shocks": "quarterly",
    }.items():
        periods[f"gsz_firms.{part}"] = (gsz["inputs"][kind], gsz[part]["first"], gsz["last"])
    return periods


def _year(period: Period) -> int:
    return int(str(period)[:4])


def _describe_series(inputs: Inputs, name: str) -> str:
    series, source = inputs.series(name)
    if series.empty:
        return f"  {name:<27}not given"
    span = f"{series.index.min()} to {series.index.max()}"
    return f"  {name:<27}{len(series):>5} periods  {span:<20}{source.kind}: {source.text}"
