"""What `firmvol check` asks the user to look at before building."""

from collections.abc import Iterator

import pandas as pd

from firmvol.commands.outlook import Outlook
from firmvol.data.locations import SIMULATED_CREDIT
from firmvol.data.without_snakemake import Inputs
from firmvol.studies.own_data import years_kept
from firmvol.workflow.config import Config

_FIRMS = ("annual", "quarterly", "stocks", "bonds")


def cautions(config: Config, inputs: Inputs, own: list[str], outlook: Outlook) -> Iterator[str]:
    """`own` names the inputs that were read from the user's files."""
    for name in own:
        record, source = inputs.record(name)
        if not outlook.papers_using[name]:
            yield _unused(name, record["kind"], config)
        elif record["kind"] in _FIRMS and source.kind != "simulated":
            years = range(_year(record["first"]), _year(record["last"]) + 1)
            yield from _cut_by_settings(name, years, config, outlook)
            series = sorted(outlook.series_beside[name])
            yield from _cut_by_series(name, years, series, inputs)
            yield from _ill_matched(name, series, config, inputs)


def _unused(name: str, kind: str, config: Config) -> str:
    picks = [setting for setting, kept in years_kept(config).items() if kept.kind == kind]
    if name == kind:
        remedy = "Add a step that reads it to `steps`, and see that no study picks another input."
    else:
        papers = ", ".join(dict.fromkeys(setting.partition(".")[0] for setting in picks))
        remedy = f"Rename it to {kind}" + (
            f", or name it as the input of {papers}." if picks else "."
        )
    return f"No study uses the input {name}. {remedy}"


def _cut_by_settings(name: str, years: range, config: Config, outlook: Outlook) -> Iterator[str]:
    cuts = []
    for setting, kept in years_kept(config).items():
        if kept.input == name and kept.paper in outlook.papers_using[name]:
            first, last = _year(kept.first or years[0]), _year(kept.last or years[-1])
            count = sum(first <= year <= last for year in years)
            if count < len(years) and not (kept.is_window and count):
                cuts.append(f"{setting} keeps {count or 'none'} ({first} to {last})")
    if cuts:
        yield f"Of the {len(years)} years in {name}, {'; '.join(cuts)}. Widen them for more."


def _cut_by_series(name: str, years: range, series: list[str], inputs: Inputs) -> Iterator[str]:
    cuts = []
    for each in series:
        covered = set(pd.PeriodIndex(inputs.series(each)[0].index).year)
        if covered and (count := len(covered & set(years))) < len(years):
            cuts.append(f"{each} covers {count or 'none'} ({min(covered)} to {max(covered)})")
    if cuts:
        yield (
            f"Macro series cut the sample short. Of the {len(years)} years in {name}, "
            f"{'; '.join(cuts)}. Give longer ones under `macro`."
        )


def _ill_matched(name: str, series: list[str], config: Config, inputs: Inputs) -> Iterator[str]:
    def having(*sources: str) -> str:
        return ", ".join(each for each in series if config["macro"][each]["source"] in sources)

    if simulated := having("simulated"):
        yield (
            f"The real firms of {name} are mixed with series from {SIMULATED_CREDIT} "
            f"({simulated}), so their exhibits are labelled SIMULATED. Give real ones under "
            "`macro`, or for the US set `preset: [public]`."
        )
    if constant := having("constant"):
        yield f"Held constant, so money is at current prices: {constant}. Give yours under `macro`."
    american = {
        f"US series ({having('bundled', 'download')})": having("bundled", "download"),
        "US recessions": config["recessions"] == "nber",
    }
    if any(american.values()) and not inputs.is_american(name):
        against = " and ".join(what for what, is_used in american.items() if is_used)
        yield (
            f"The firms of {name} are set against {against}. "
            "If they are not US firms, set your own `macro` and `recessions`."
        )


def _year(period: int | str) -> int:
    return int(str(period)[:4])
